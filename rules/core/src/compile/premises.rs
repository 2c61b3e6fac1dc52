//! Puts the premises of a rule in an order in which they can run, and compiles each.

use super::code::{Mode, Op, Reg, Walk};
use super::flow::sides;
use super::rule::{Compiled, RuleCompiler};
use super::{Purpose, declared_mode};
use crate::language::{Class, Part, SortKind};
use crate::model::{Fault, Operation, Pattern, Premise, PremiseKind, Reach, RelationId, Test};
use crate::name::Name;
use crate::term::head;

#[derive(Clone, Copy)]
pub enum Task<'m> {
    /// With its number, unless it is within another premise.
    Premise(&'m Premise, Option<usize>),
    /// Computes a pattern, and compares it with the term that was found in its place, in this premise.
    Compare(&'m Pattern, Reg, Option<usize>),
}

impl<'m> Task<'m> {
    fn kind(&self) -> Option<&'m PremiseKind> {
        match self {
            Task::Premise(premise, _) => Some(&premise.kind),
            Task::Compare(..) => None,
        }
    }
}

fn inner(premises: &[Premise]) -> Vec<Task<'_>> {
    premises.iter().map(|premise| Task::Premise(premise, None)).collect()
}

impl<'m> RuleCompiler<'_, 'm> {
    pub fn schedule(&mut self, mut tasks: Vec<Task<'m>>) -> Compiled {
        for task in &tasks {
            if let Task::Premise(premise, _) = task {
                for variable in premise.outer_variables() {
                    self.scope.flow.is_shared[variable] = true;
                }
            }
        }
        while !tasks.is_empty() {
            let new = match tasks.remove(self.next_task(&tasks)) {
                Task::Premise(premise, number) => self.premise(premise, number)?,
                Task::Compare(pattern, right, number) => {
                    self.reach(number, None);
                    let left = self.build(pattern)?;
                    self.reach_comparison(number, &[right, left]);
                    self.ops.push(Op::Same { left, right });
                    Vec::new()
                }
            };
            tasks.splice(0..0, new);
        }
        Ok(())
    }

    /// The first that is ready; else `fresh`; else the judgment of which most is known.
    fn next_task(&self, tasks: &[Task<'m>]) -> usize {
        let find = |is_it: &dyn Fn(&PremiseKind) -> bool| {
            tasks.iter().position(|task| task.kind().is_some_and(is_it))
        };
        let has_firm_place = |kind: &PremiseKind| match kind {
            PremiseKind::Holds(_, places) => places.iter().any(|place| !self.is_open(place)),
            _ => false,
        };
        (tasks.iter().position(|task| self.is_ready(task)))
            .or_else(|| find(&|kind| matches!(kind, PremiseKind::Fresh(_))))
            .or_else(|| find(&has_firm_place))
            .or_else(|| {
                find(&|kind| matches!(kind, PremiseKind::Holds(..) | PremiseKind::Repeat(_)))
            })
            .unwrap_or(0)
    }

    fn is_ready(&self, task: &Task<'m>) -> bool {
        let is_firm = |pattern: &Pattern| {
            let mut variables = pattern.occurrences().into_iter();
            self.scope.flow.can_build(pattern)
                && !variables.any(|it| self.scope.states[it.0].is_open)
        };
        match task {
            Task::Compare(pattern, ..) => is_firm(pattern),
            Task::Premise(premise, _) => match &premise.kind {
                PremiseKind::Fresh(_) => false,
                PremiseKind::Equal(left, right) => is_firm(left) || is_firm(right),
                PremiseKind::Not(_) | PremiseKind::ForEach(..) => {
                    let mut variables = premise.occurrences().into_iter();
                    self.scope.flow.needs(premise).is_empty()
                        && !variables.any(|it| self.scope.states[it.0].is_open)
                }
                PremiseKind::Repeat(_) => self.scope.flow.needs(premise).is_empty(),
                _ => sides(self.compiler.model, premise).0.into_iter().all(is_firm),
            },
        }
    }

    /// Whether the callee would have to find a part of this input.
    fn is_open(&self, pattern: &Pattern) -> bool {
        let mut variables = Vec::new();
        pattern.matched_variables(&mut variables);
        variables.iter().any(|&it| !self.is_known(it) || self.scope.states[it].is_open)
            || !pattern.is_computed() && pattern.any(|part| *part == Pattern::Anything)
    }

    fn premise(&mut self, premise: &'m Premise, number: Option<usize>) -> Compiled<Vec<Task<'m>>> {
        self.reach(number, None);
        let tasks = match &premise.kind {
            PremiseKind::Holds(relation, places) => self.holds(*relation, places, number)?,
            PremiseKind::Steps(relation, reach, places) => {
                self.steps(*relation, *reach, places, number)?
            }
            PremiseKind::Equal(left, right) => {
                let flow = &self.scope.flow;
                let is_left_built =
                    flow.can_build(left) || !flow.can_build(right) && left.is_computed();
                let (built, matched) = if is_left_built { (left, right) } else { (right, left) };
                let reg = self.build(built)?;
                if built.any(Pattern::is_computed) {
                    self.reach_comparison(number, &[reg]);
                }
                self.match_all(&[(matched, reg)])?
            }
            PremiseKind::Member(key, map) => self.member(key, map)?,
            kind => {
                self.side_condition(premise, kind)?;
                return Ok(Vec::new());
            }
        };
        for variable in premise.outer_variables() {
            self.scope.states[variable].is_open = false;
        }
        let of_this = |task| match task {
            Task::Compare(pattern, reg, _) => Task::Compare(pattern, reg, number),
            task => task,
        };
        Ok(tasks.into_iter().map(of_this).collect())
    }

    fn side_condition(&mut self, premise: &'m Premise, kind: &'m PremiseKind) -> Compiled {
        match kind {
            PremiseKind::Test(test, left, right) => {
                for variable in self.scope.flow.needs(premise) {
                    if !self.is_known(variable) {
                        self.leave_open(variable, *test != Test::Differ)?;
                    }
                }
                let (left, right) = (self.build(left)?, self.build(right)?);
                self.ops.push(Op::Test { test: *test, left, right });
            }
            PremiseKind::Fresh(variable) => self.fresh(premise, *variable)?,
            PremiseKind::Not(premises) => {
                self.refute(premise, |this| this.schedule(inner(premises)))?
            }
            PremiseKind::ForEach(guard, body) => self.refute(premise, |this| {
                this.schedule(inner(guard))?;
                let block = this.nested(|this| this.schedule(inner(body)).map(|()| Vec::new()))?;
                this.ops.push(Op::Not(Box::new(block)));
                Ok(())
            })?,
            PremiseKind::Repeat(premises) => {
                let occurrences: Vec<_> = premises.iter().flat_map(Premise::occurrences).collect();
                self.repeat(&occurrences, None, |this, _| {
                    this.schedule(inner(premises)).map(|()| None)
                })?;
            }
            _ => {}
        }
        Ok(())
    }

    fn refute(&mut self, premise: &Premise, body: impl FnOnce(&mut Self) -> Compiled) -> Compiled {
        for variable in self.scope.flow.needs(premise) {
            if !self.is_known(variable) {
                self.leave_open(variable, true)?;
            }
        }
        let block = self.nested(|this| body(this).map(|()| Vec::new()))?;
        self.ops.push(Op::Not(Box::new(block)));
        Ok(())
    }

    fn build_inputs(
        &mut self,
        id: RelationId,
        mode: Mode,
        places: &'m [Pattern],
    ) -> Compiled<Box<[Reg]>> {
        let declared = &self.compiler.model.relations[id].places;
        let inputs = (0..places.len()).filter(|&place| !mode.is_output(place));
        inputs.map(|place| self.build_as(&places[place], declared[place].class)).collect()
    }

    fn holds(
        &mut self,
        id: RelationId,
        places: &'m [Pattern],
        number: Option<usize>,
    ) -> Compiled<Vec<Task<'m>>> {
        let relation = &self.compiler.model.relations[id];
        let mut mode = declared_mode(relation);
        let mut tasks = Vec::new();
        if relation.inputs().any(|place| self.is_open(&places[place])) {
            let open = (0..places.len()).filter(|&place| self.is_open(&places[place]));
            mode = Mode { outputs: 0, open: open.fold(0, |bits, place| bits | 1 << place) };
            // What the judgment is declared to compute is no slip, whatever the mode.
            for place in relation.outputs() {
                let mut variables = Vec::new();
                places[place].matched_variables(&mut variables);
                for variable in variables {
                    if !self.is_known(variable) {
                        self.make_unknown(variable);
                    }
                }
            }
        }
        let inputs = self.build_inputs(id, mode, places)?;
        let procedure = self.compiler.procedure(id, mode);
        self.reach(number, Some((procedure, inputs.clone())));
        self.ops.push(Op::Call { procedure, inputs, to: self.classes.len() });
        let outputs = (0..places.len()).filter(|&place| mode.is_output(place));
        tasks.extend(self.match_outputs(id, outputs.collect(), places)?);
        Ok(tasks)
    }

    /// Matches the registers that the last operation fills, of which the last is any proof.
    fn match_outputs(
        &mut self,
        id: RelationId,
        outputs: Vec<usize>,
        places: &'m [Pattern],
    ) -> Compiled<Vec<Task<'m>>> {
        let declared = &self.compiler.model.relations[id].places;
        let mut pairs = Vec::new();
        for place in outputs {
            pairs.push((
                &places[place],
                self.register(self.language.supersets(declared[place].class)),
            ));
        }
        if self.compiler.purpose == Purpose::Proofs {
            let proof = self.register(0);
            self.scope.proofs.push(proof);
        }
        self.match_all(&pairs)
    }

    fn steps(
        &mut self,
        id: RelationId,
        reach: Reach,
        places: &'m [Pattern],
        number: Option<usize>,
    ) -> Compiled<Vec<Task<'m>>> {
        let Some(stepping) = &self.compiler.model.relations[id].stepping else {
            return Ok(Vec::new());
        };
        let outputs =
            stepping.after.iter().chain(&stepping.labels).fold(0, |bits, place| bits | 1 << place);
        let mode = Mode { outputs, open: 0 };
        for place in (0..places.len()).filter(|&place| !mode.is_output(place)) {
            if let Some(&variable) = self.scope.flow.unknown_in(&places[place]).first() {
                self.leave_open(variable, true)?;
            }
        }
        let rank = |place: usize| {
            (0..place).filter(|&other| mode.is_output(other) == mode.is_output(place)).count()
        };
        let is_ignored = |pattern: &Pattern| match pattern {
            Pattern::Sequence(items) => items.len() == 1 && items[0].pattern == Pattern::Anything,
            _ => false,
        };
        let labels: Vec<_> =
            stepping.labels.iter().copied().filter(|&at| !is_ignored(&places[at])).collect();
        let inputs = self.build_inputs(id, mode, places)?;
        let procedure = self.compiler.procedure(id, mode);
        self.reach(number, Some((procedure, inputs.clone())));
        self.ops.push(Op::Walk(Box::new(Walk {
            procedure,
            reach,
            inputs,
            state: stepping
                .before
                .iter()
                .zip(&stepping.after)
                .map(|(&b, &a)| (rank(b), rank(a)))
                .collect(),
            labels: labels.iter().map(|&place| rank(place)).collect(),
            to: self.classes.len(),
        })));
        // With no step, the first state is the last, and it need not be in the class of an output.
        let declared = &self.compiler.model.relations[id].places;
        let classes = |place: usize| self.language.supersets(declared[place].class);
        let states = stepping
            .before
            .iter()
            .zip(&stepping.after)
            .map(|(&b, &a)| (a, classes(a) & classes(b)));
        let results: Vec<_> =
            states.chain(labels.iter().map(|&place| (place, classes(place)))).collect();
        let pairs: Vec<_> =
            results.into_iter().map(|(at, sure)| (&places[at], self.register(sure))).collect();
        self.match_outputs(id, Vec::new(), places)?;
        self.match_all(&pairs)
    }

    fn member(&mut self, key: &'m Pattern, map: &'m Pattern) -> Compiled<Vec<Task<'m>>> {
        if let Some(&variable) = self.scope.flow.unknown_in(map).first() {
            self.leave_open(variable, true)?;
        }
        let map = self.build(map)?;
        if self.scope.flow.can_build(key) {
            let given = [map, self.build(key)?].into();
            self.emit(0, |to| Op::Compute { operation: Operation::Lookup, given, to });
            return Ok(Vec::new());
        }
        let classes = self.part_classes(map, head::ENTRY, 0).unwrap_or(0);
        let each = self.emit(classes, |to| Op::EachKey { map, to });
        self.match_all(&[(key, each)])
    }

    fn fresh(&mut self, premise: &Premise, variable: usize) -> Compiled {
        let all = &self.rule.variables;
        if self.is_known(variable) {
            // A matched binder has a new name already.
            if self.scope.states[variable].is_binder || self.mode.open != 0 {
                return Ok(());
            }
            let message = format!("`{}` is known before `fresh` can give it", all[variable].name);
            return Err(Fault::new(&premise.span, message)
                .help("use another metavariable for the new name"));
        }
        let sort = all[variable].class;
        let known: Vec<_> = (0..all.len()).filter(|&other| self.is_known(other)).collect();
        let sees_store = known.iter().any(|&other| self.has_store(all[other].class, sort));
        let inputs = 0..self.relation.places.len() - self.mode.outputs.count_ones() as usize;
        let mut regs: Vec<_> = known.iter().map(|&other| self.scope.states[other].reg).collect();
        regs.extend(inputs);
        regs.sort_unstable();
        regs.dedup();
        let first = Name::new(sort, self.language.sort_name(sort));
        let classes = self.language.supersets(sort);
        let reg = self.emit(classes, |to| Op::Fresh { first, known: regs.into(), sees_store, to });
        self.bind(variable, reg);
        Ok(())
    }

    /// Whether a term of `class` is a map from names of `sort`, or has one as a part.
    fn has_store(&self, class: Class, sort: Class) -> bool {
        let language = self.language;
        let is_store =
            |class: Class| matches!(language.kind(class), SortKind::Map { key, .. } if key == sort);
        let own: Vec<_> =
            language.productions.iter().flatten().filter(|it| it.owner == class).collect();
        let has_one = |parts: &[Part]| {
            parts.iter().any(|it| matches!(it, Part::One(class) if is_store(*class)))
        };
        is_store(class)
            || !own.is_empty() && own.iter().all(|production| has_one(&production.parts))
    }
}
