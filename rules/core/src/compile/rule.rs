//! Compiles one rule: match the inputs, run the premises, build the outputs.

use super::code::{Block, Each, End, Mode, Op, Probe, ProcedureId, Reg, Stage};
use super::flow::Flow;
use super::premises::Task;
use super::{Compiler, Purpose};
use crate::language::{Class, Classes, Language, SortKind};
use crate::model::{
    Fault, Pattern, Premise, PremiseKind, Relation, RelationId, RelationKind, Rule, Test,
};

pub type Compiled<T = ()> = Result<T, Fault>;

pub struct RuleCompiler<'c, 'm> {
    pub compiler: &'c mut Compiler<'m>,
    pub language: &'m Language,
    pub relation: &'m Relation,
    pub rule: &'m Rule,
    pub mode: Mode,
    pub ops: Vec<Op>,
    /// By register: the classes that its term is sure to be in.
    pub classes: Vec<Classes>,
    pub scope: Scope<'m>,
    stages: Vec<Stage>,
    /// Whether the inputs of the conclusion have been matched.
    pub has_matched: bool,
    /// How many blocks of `not` and of repeats are open.
    nesting: usize,
}

/// What holds at one point of a rule, and ends with the block that it is in.
#[derive(Clone)]
pub struct Scope<'m> {
    pub flow: Flow<'m>,
    pub states: Vec<State>,
    /// Patterns whose term is at hand, so that it need not be built again.
    pub matched: Vec<(&'m Pattern, Reg)>,
    pub proofs: Vec<Reg>,
}

/// Of one metavariable.
#[derive(Clone, Copy, Default)]
pub struct State {
    pub reg: Reg,
    /// How many levels of sequence it is here.
    pub depth: usize,
    /// Whether it is a context, and is held as a path.
    pub is_path: bool,
    /// Whether it is likely to be an unknown still.
    pub is_open: bool,
    pub is_binder: bool,
}

impl<'c, 'm> RuleCompiler<'c, 'm> {
    pub fn new(compiler: &'c mut Compiler<'m>, id: RelationId, rule: &'m Rule, mode: Mode) -> Self {
        let model = compiler.model;
        let count = rule.variables.len();
        let mut is_shared = vec![false; count];
        for (variable, _) in rule.conclusion.iter().flat_map(Pattern::occurrences) {
            is_shared[variable] = true;
        }
        let flow =
            Flow { model, variables: &rule.variables, is_known: vec![false; count], is_shared };
        let states = rule.variables.iter().map(|it| State { depth: it.depth, ..State::default() });
        RuleCompiler {
            compiler,
            language: &model.language,
            relation: &model.relations[id],
            rule,
            mode,
            ops: Vec::new(),
            classes: Vec::new(),
            scope: Scope {
                flow,
                states: states.collect(),
                matched: Vec::new(),
                proofs: Vec::new(),
            },
            stages: Vec::new(),
            has_matched: false,
            nesting: 0,
        }
    }

    /// Gives the rule's code, and how many registers it uses. `proof` is its number, if it gives one.
    pub fn finish(mut self, proof: Option<usize>, slot: usize) -> Compiled<(Probe, usize)> {
        let (rule, places, mode) = (self.rule, &self.relation.places, self.mode);
        let inputs: Vec<_> = (0..places.len()).filter(|&place| !mode.is_output(place)).collect();
        let mut regs = vec![0; places.len()];
        for &place in &inputs {
            regs[place] = self.register(self.language.supersets(places[place].class));
        }
        let pairs: Vec<_> = inputs.iter().map(|&at| (&rule.conclusion[at], regs[at])).collect();
        let mut tasks = self.match_all(&pairs)?;
        self.has_matched = true;
        self.mark_open(&inputs);
        tasks.extend(rule.premises.iter().enumerate().map(|(at, it)| Task::Premise(it, Some(at))));
        self.schedule(tasks)?;

        self.reach(None, None);
        let mut outputs = Vec::new();
        for place in (0..places.len()).filter(|&place| mode.is_output(place)) {
            regs[place] = self.build_as(&rule.conclusion[place], places[place].class)?;
            outputs.push(regs[place]);
        }
        if let Some(rule) = proof {
            let to = self.register(0);
            let premises = self.scope.proofs.as_slice().into();
            self.ops.push(Op::Prove { rule, places: regs.into(), premises, to });
            outputs.push(to);
        }
        let block = Block { ops: self.ops, end: End::Yield { outputs: outputs.into(), slot } };
        Ok((Probe { block, stages: self.stages }, self.classes.len()))
    }

    /// Notes the metavariables that occur only in inputs which are given as unknowns.
    fn mark_open(&mut self, inputs: &[usize]) {
        for is_open in [true, false] {
            for &place in inputs.iter().filter(|&&at| (self.mode.open >> at & 1 == 1) == is_open) {
                let mut variables = Vec::new();
                self.rule.conclusion[place].matched_variables(&mut variables);
                for variable in variables {
                    self.scope.states[variable].is_open = is_open;
                }
            }
        }
    }

    pub fn register(&mut self, classes: Classes) -> Reg {
        self.classes.push(classes | 1);
        self.classes.len() - 1
    }

    /// Adds an operation that fills one new register.
    pub fn emit(&mut self, classes: Classes, op: impl FnOnce(Reg) -> Op) -> Reg {
        let to = self.register(classes);
        self.ops.push(op(to));
        to
    }

    pub fn is_known(&self, variable: usize) -> bool {
        self.scope.flow.is_known[variable]
    }

    pub fn bind(&mut self, variable: usize, reg: Reg) {
        self.scope.flow.is_known[variable] = true;
        self.scope.states[variable].reg = reg;
        self.scope.states[variable].is_path = false;
    }

    /// Fails unless the term in `reg` is in `class`.
    pub fn require(&mut self, reg: Reg, class: Class) {
        if self.classes[reg] >> class & 1 == 0 {
            self.ops.push(Op::Is { subject: reg, class });
            self.classes[reg] |= self.language.supersets(class);
        }
    }

    pub fn reach(&mut self, premise: Option<usize>, call: Option<(ProcedureId, Box<[Reg]>)>) {
        if self.nesting == 0 && self.compiler.purpose == Purpose::Proofs {
            let known = (0..self.rule.variables.len()).filter(|&variable| self.is_known(variable));
            let known = known.map(|variable| (variable, self.scope.states[variable].reg)).collect();
            self.ops.push(Op::Reach(self.stages.len()));
            self.stages.push(Stage {
                has_matched: self.has_matched,
                premise,
                known,
                call,
                compared: Vec::new(),
            });
        }
    }

    pub fn reach_comparison(&mut self, premise: Option<usize>, compared: &[Reg]) {
        let stage = self.stages.len();
        self.reach(premise, None);
        if let Some(stage) = self.stages.get_mut(stage) {
            stage.compared = compared.to_vec();
        }
    }

    /// Compiles a block of its own, whose answer is the registers that `body` gives.
    pub fn nested(
        &mut self,
        body: impl FnOnce(&mut Self) -> Compiled<Vec<Reg>>,
    ) -> Compiled<Block> {
        let outer_ops = std::mem::take(&mut self.ops);
        let outer_scope = self.scope.clone();
        let outer_classes = self.classes.clone();
        self.scope.matched.clear();
        self.scope.proofs.clear();
        self.nesting += 1;
        let outputs = body(self)?.into();
        self.nesting -= 1;
        self.scope = outer_scope;
        self.classes[..outer_classes.len()].copy_from_slice(&outer_classes);
        let ops = std::mem::replace(&mut self.ops, outer_ops);
        Ok(Block { ops, end: End::Yield { outputs, slot: 0 } })
    }

    /// Runs `body` for each item of `subject` and of the known sequences among `occurrences`. The
    /// other sequences there become known. Gives the sequence of the terms that `body` gives.
    pub fn repeat(
        &mut self,
        occurrences: &[(usize, usize)],
        subject: Option<Reg>,
        body: impl FnOnce(&mut Self, Reg) -> Compiled<Option<Reg>>,
    ) -> Compiled<Reg> {
        let mut repeated: Vec<usize> = Vec::new();
        for &(variable, depth) in occurrences {
            if self.scope.states[variable].depth > depth && !repeated.contains(&variable) {
                repeated.push(variable);
            }
        }
        // One term for all items is found by unification.
        for &(variable, _) in occurrences {
            let is_wanted = self.scope.flow.is_shared[variable] || subject.is_some();
            if is_wanted && !repeated.contains(&variable) && !self.is_known(variable) {
                self.make_unknown(variable);
            }
        }
        let (driving, found): (Vec<usize>, Vec<usize>) =
            repeated.iter().partition(|&&v| self.is_known(v));
        let driving_regs = driving.iter().map(|&variable| self.scope.states[variable].reg);
        let sequences: Box<[Reg]> = subject.into_iter().chain(driving_regs).collect();
        if sequences.is_empty() {
            return Err(self.no_length(found.first().or(occurrences.first().map(|it| &it.0))));
        }
        let items = self.classes.len();
        for &sequence in &sequences {
            self.register(self.classes[sequence]);
        }
        let mut collected = Vec::new();
        let mut outputs = Vec::new();
        let mut has_proofs = false;
        let body = self.nested(|this| {
            for &variable in &repeated {
                this.scope.states[variable].depth -= 1;
            }
            for (index, &variable) in driving.iter().enumerate() {
                this.bind(variable, items + usize::from(subject.is_some()) + index);
            }
            let result = body(this, items)?;
            collected = found.iter().copied().filter(|&variable| this.is_known(variable)).collect();
            outputs = collected.iter().map(|&variable| this.term_of(variable)).collect();
            outputs.extend(result);
            has_proofs = !this.scope.proofs.is_empty();
            if has_proofs {
                let pieces = this.scope.proofs.iter().map(|&proof| (proof, false)).collect();
                outputs.push(this.emit(0, |to| Op::Join { pieces, to }));
            }
            Ok(outputs.clone())
        })?;
        let to = self.classes.len();
        for &output in &outputs {
            self.register(self.classes[output]);
        }
        for (index, &variable) in collected.iter().enumerate() {
            self.bind(variable, to + index);
        }
        self.scope.proofs.extend(has_proofs.then(|| to + outputs.len() - 1));
        let each = Each { sequences, items, body, outputs: outputs.len(), to };
        self.ops.push(Op::Each(Box::new(each)));
        Ok(to + collected.len())
    }

    fn no_length(&self, variable: Option<&usize>) -> Fault {
        let span =
            variable.map_or(&self.rule.span, |&variable| &self.rule.variables[variable].span);
        Fault::new(span, "nothing determines how often this `…` repeats").help(
            "what is repeated needs a metavariable that is matched under `…`, and never used without",
        )
    }

    pub fn make_unknown(&mut self, variable: usize) {
        let class = self.rule.variables[variable].class;
        let is_sequence = self.scope.states[variable].depth > 0;
        let reg =
            self.emit(self.language.supersets(class), |to| Op::Unknown { class, is_sequence, to });
        self.bind(variable, reg);
    }

    /// Leaves a metavariable that nothing determines to unification, if the rule can be run so.
    pub fn leave_open(&mut self, variable: usize, is_computed_with: bool) -> Compiled {
        let is_declared_mode = self.mode.open == 0;
        if is_declared_mode && (is_computed_with || !self.may_be_open(variable)) {
            return Err(self.undetermined(variable));
        }
        self.make_unknown(variable);
        Ok(())
    }

    fn may_be_open(&self, variable: usize) -> bool {
        let class = self.rule.variables[variable].class;
        let carrier = self.language.carrier(class);
        let of_premises = self.rule.premises.iter().flat_map(Premise::occurrences);
        let in_premises = of_premises.filter(|(other, _)| *other == variable).count();
        let program = self.compiler.model.program.as_ref().map(|it| it.variables[0].class);
        let is_type_like = self.language.kind(carrier) == SortKind::Syntax
            && program.is_none_or(|program| !self.language.is_within(class, program));
        let is_in_conclusion = self
            .rule
            .conclusion
            .iter()
            .any(|place| place.any(|it| it.variable() == Some(variable)));
        match self.relation.kind {
            _ if matches!(self.language.kind(class), SortKind::Context { .. }) => false,
            _ if self.scope.states[variable].depth > 0 => false,
            RelationKind::Goal => true,
            RelationKind::Function | RelationKind::Machine if in_premises == 0 => false,
            // A term that only one premise mentions is far more often a slip than an existential.
            _ if in_premises > 0 => in_premises > 1 || is_in_conclusion,
            _ => is_type_like && !self.relation.is_evaluation,
        }
    }

    pub fn undetermined(&self, variable: usize) -> Fault {
        let all = &self.rule.variables;
        let it = &all[variable];
        let mut counts = vec![0; all.len()];
        self.rule.visit(&mut |pattern, _| {
            if let Some(other) = pattern.variable() {
                counts[other] += 1;
            }
        });
        let is_only_compared = counts[variable] == 1
            && self.rule.premises.iter().any(|premise| {
                matches!(&premise.kind, PremiseKind::Test(Test::Differ, _, right) if right.variable() == Some(variable))
            });
        let rivals =
            (0..all.len()).filter(|&other| all[other].class == it.class && self.is_known(other));
        let help = match rivals.min_by_key(|&other| counts[other]) {
            _ if self.relation.kind == RelationKind::Goal => {
                format!("to mean every one, write `for all {}` among the hypotheses", it.name)
            }
            _ if is_only_compared => {
                format!("to say that a term is no `{0}`, write `not (… = {0})`", it.name)
            }
            Some(other) => format!("did you mean `{}`?", all[other].name),
            None if self.language.kind(it.class) == SortKind::Name => {
                format!("for a new name, add the premise `fresh {}`", it.name)
            }
            None => {
                "match it in an input, or compute it in a premise; `@out` names the outputs".into()
            }
        };
        Fault::new(&it.span, format!("nothing determines `{}`", it.name)).help(help)
    }

    pub fn cannot_fire(&mut self) {
        let message = "this rule cannot fire: one of its patterns fits no term";
        let fault =
            Fault::new(&self.rule.span, message).help("compare it with the subsets that it uses");
        let is_rule = matches!(self.relation.kind, RelationKind::Judgment | RelationKind::Function);
        if is_rule && self.nesting == 0 && !self.compiler.faults.warnings.contains(&fault) {
            self.compiler.faults.warnings.push(fault);
        }
    }
}
