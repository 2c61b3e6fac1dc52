//! Compiles a pattern to code that takes a term apart.
//!
//! Shapes are tested first, then classes, and only then comes what allocates. So rules that match
//! alike start alike, and a rule that does not apply costs little.

use std::collections::VecDeque;

use super::code::{Op, Reg};
use super::premises::Task;
use super::rule::{Compiled, RuleCompiler};
use crate::language::{ANYTHING, Class, Classes, Form, SortKind, members};
use crate::model::{Fault, Item, Operation, Pattern, Premise, RelationKind};
use crate::term::{Head, head};

/// What is put off while the shapes of some patterns are tested.
#[derive(Default)]
struct Later<'m> {
    classes: Vec<(Reg, Class)>,
    same: Vec<(&'m Pattern, Reg)>,
    costly: VecDeque<Costly<'m>>,
    /// What is computed, and so may have to wait for premises.
    tasks: Vec<Task<'m>>,
}

enum Costly<'m> {
    Binder { head: Head, parts: &'m [Pattern], term: Reg },
    Repeat { pattern: &'m Pattern, sequence: Reg, bounds: Option<Reg> },
}

fn is_affected(form: &Form, part: usize) -> bool {
    form.cells.iter().any(|cell| cell.part == part && (cell.binds.is_some() || cell.within != 0))
}

impl<'m> RuleCompiler<'_, 'm> {
    pub fn match_all(&mut self, pairs: &[(&'m Pattern, Reg)]) -> Compiled<Vec<Task<'m>>> {
        let mut later = Later::default();
        for &(pattern, reg) in pairs {
            self.match_shape(pattern, reg, &mut later)?;
        }
        loop {
            for (reg, class) in std::mem::take(&mut later.classes) {
                if members(self.classes[reg]).any(|known| self.excludes(known, class)) {
                    self.cannot_fire();
                }
                self.require(reg, class);
            }
            for (pattern, right) in std::mem::take(&mut later.same) {
                let left = self.build(pattern)?;
                self.ops.push(Op::Same { left, right });
            }
            match later.costly.pop_front() {
                Some(Costly::Binder { head, parts, term }) => {
                    self.match_binder(head, parts, term, &mut later)?;
                }
                Some(Costly::Repeat { pattern, sequence, bounds }) => {
                    self.match_repeat(pattern, sequence, bounds, &mut later)?;
                }
                None => return Ok(later.tasks),
            }
        }
    }

    fn excludes(&self, known: Class, class: Class) -> bool {
        known < self.language.sorts.len() && !self.language.may_overlap(known, class)
    }

    fn match_shape(&mut self, pattern: &'m Pattern, reg: Reg, later: &mut Later<'m>) -> Compiled {
        let is_whole = self.scope.flow.can_build(pattern);
        match pattern {
            Pattern::Anything => return Ok(()),
            Pattern::Variable(variable) if !is_whole => {
                later.classes.push((reg, self.rule.variables[*variable].class));
                self.bind(*variable, reg);
                return Ok(());
            }
            Pattern::Compute(..) | Pattern::Call(..) => {
                later.tasks.push(Task::Compare(pattern, reg, None))
            }
            _ if is_whole && self.is_best_built(pattern) => {
                later.same.push((pattern, reg));
                return Ok(());
            }
            Pattern::Variable(_) | Pattern::Atom(_) => {}
            Pattern::Form(head, parts) => {
                let first = self.unpack(reg, *head, parts.len());
                let form = &self.language.forms[*head as usize];
                let is_renamed = !form.cells.is_empty() && !self.is_name_kept_in(*head, parts);
                for (index, part) in parts.iter().enumerate() {
                    if !(is_renamed && is_affected(form, index)) {
                        self.match_shape(part, first + index, later)?;
                    }
                }
                later.costly.extend(is_renamed.then_some(Costly::Binder {
                    head: *head,
                    parts,
                    term: reg,
                }));
            }
            Pattern::Sequence(items) => self.match_sequence(items, reg, later)?,
            Pattern::Plug(context, filling) => self.match_plug(context, filling, reg, later)?,
        }
        // A term that is compared later is not yet known to be that of its pattern.
        if !pattern
            .any(|part| part.is_computed() || matches!(part, Pattern::Anything | Pattern::Plug(..)))
            && !later.same.iter().any(|(waiting, _)| *waiting == pattern)
        {
            self.scope.matched.push((pattern, reg));
        }
        Ok(())
    }

    /// Whether to compare with a term that is known whole, and not to take the other apart.
    fn is_best_built(&self, pattern: &Pattern) -> bool {
        let has_any_length = |item: &Item| {
            item.is_repeated
                && item
                    .pattern
                    .occurrences()
                    .iter()
                    .all(|&(it, depth)| self.scope.states[it].depth <= depth)
        };
        match pattern {
            _ if pattern.any(
                |it| matches!(it, Pattern::Sequence(items) if items.iter().any(has_any_length)),
            ) =>
            {
                false
            }
            _ if self.relation.kind == RelationKind::Goal => true,
            Pattern::Form(head, _) => !self.language.forms[*head as usize].cells.is_empty(),
            _ => true,
        }
    }

    /// What a part of the term in `reg` is sure to be in. `None` if it cannot have this head.
    pub fn part_classes(&self, reg: Reg, head: Head, part: usize) -> Option<Classes> {
        let language = self.language;
        let mut sure = 0;
        let known = members(self.classes[reg]).take_while(|&class| class < language.sorts.len());
        for class in known.filter(|&class| class != ANYTHING) {
            let of_way = |way: &crate::language::Production| {
                way.parts.get(part).map_or(0, |part| language.sure_classes(part))
            };
            sure |= language.ways(class, head).map(of_way).reduce(|one, other| one & other)?;
        }
        Some(sure)
    }

    fn unpack(&mut self, from: Reg, head: Head, count: usize) -> Reg {
        if head != head::HOLE && self.part_classes(from, head, 0).is_none() {
            self.cannot_fire();
        }
        let to = self.classes.len();
        for part in 0..count {
            self.register(self.part_classes(from, head, part).unwrap_or(0));
        }
        self.ops.push(Op::Unpack { from, head, to });
        if !self.has_matched {
            self.reach(None, None);
        }
        to
    }

    fn match_binder(
        &mut self,
        head: Head,
        parts: &'m [Pattern],
        from: Reg,
        later: &mut Later<'m>,
    ) -> Compiled {
        let form = &self.language.forms[head as usize];
        let mut names = vec![None; form.binders.len()];
        for cell in &form.cells {
            let (Some(binder), part) = (cell.binds, &parts[cell.part]) else { continue };
            if cell.column.is_none() && self.scope.flow.can_build(part) {
                names[binder] = Some(self.build(part)?);
            } else if let Some(variable) = part.variable() {
                self.scope.states[variable].is_binder = true;
            }
        }
        let renamed =
            self.emit(self.classes[from], |to| Op::Rename { from, names: names.into(), to });
        let first = self.unpack(renamed, head, parts.len());
        for index in (0..parts.len()).filter(|&index| is_affected(form, index)) {
            self.match_shape(&parts[index], first + index, later)?;
        }
        Ok(())
    }

    /// Whether the rule only substitutes for the names that this pattern binds, or binds them again
    /// over the same scope. Then nobody can tell whether they were renamed.
    fn is_name_kept_in(&self, head: Head, parts: &[Pattern]) -> bool {
        let form = &self.language.forms[head as usize];
        let affected = || (0..parts.len()).filter(|&part| is_affected(form, part));
        let is_new = |part: usize| parts[part].variable().is_some_and(|it| !self.is_known(it));
        let is_simple = |cell: &crate::language::Cell| {
            cell.column.is_none() && cell.within.count_ones() + u32::from(cell.binds.is_some()) <= 1
        };
        if !affected().all(is_new) || !form.cells.iter().all(is_simple) {
            return false;
        }
        // By metavariable: its occurrences, less those that keep the name in.
        let mut escapes = vec![0i32; self.rule.variables.len()];
        let in_conclusion = self.rule.conclusion.iter().flat_map(Pattern::occurrences);
        for (variable, _) in
            in_conclusion.chain(self.rule.premises.iter().flat_map(Premise::occurrences))
        {
            escapes[variable] += 1;
        }
        let binds_over = |name: &Pattern, scope: &Pattern| {
            let binder =
                form.cells.iter().find(|cell| parts[cell.part] == *name).and_then(|it| it.binds);
            let within =
                form.cells.iter().find(|cell| parts[cell.part] == *scope).map(|it| it.within);
            binder.is_some_and(|binder| within == Some(1 << binder))
        };
        self.rule.visit(&mut |pattern, _| {
            let kept: Vec<&Pattern> = match pattern {
                Pattern::Form(other, copy)
                    if *other == head && affected().all(|part| copy[part] == parts[part]) =>
                {
                    affected().map(|part| &parts[part]).collect()
                }
                Pattern::Compute(Operation::Substitute, given)
                    if binds_over(&given[1], &given[0]) =>
                {
                    vec![&given[0], &given[1]]
                }
                _ => Vec::new(),
            };
            for variable in kept.into_iter().filter_map(Pattern::variable) {
                escapes[variable] -= 1;
            }
        });
        let mut variables: Vec<_> = affected().filter_map(|part| parts[part].variable()).collect();
        variables.sort_unstable();
        variables.windows(2).all(|pair| pair[0] != pair[1])
            && variables.iter().all(|&it| escapes[it] == 0)
    }

    fn match_plug(
        &mut self,
        context: &'m Pattern,
        filling: &'m Pattern,
        from: Reg,
        later: &mut Later<'m>,
    ) -> Compiled {
        let kind = |variable: usize| self.language.kind(self.rule.variables[variable].class);
        let Some((variable, SortKind::Context { id, .. })) =
            context.variable().map(|it| (it, kind(it)))
        else {
            let message =
                "only a metavariable of a context can be matched with something in its hole";
            return Err(Fault::new(&self.rule.span, message));
        };
        let path = self.register(0);
        let inner = self.register(0);
        self.ops.push(Op::Split { from, context: id, to: path });
        if self.is_known(variable) {
            let known = self.term_of(variable);
            self.bind(variable, path);
            self.scope.states[variable].is_path = true;
            let found = self.term_of(variable);
            self.ops.push(Op::Same { left: known, right: found });
        } else {
            self.bind(variable, path);
            self.scope.states[variable].is_path = true;
        }
        self.match_shape(filling, inner, later)
    }

    fn match_sequence(&mut self, items: &'m [Item], from: Reg, later: &mut Later<'m>) -> Compiled {
        if let [Item { pattern, is_repeated: true }] = items {
            return self.match_repeat_or_wait(pattern, from, later);
        }
        let to = self.classes.len();
        self.ops.push(Op::Cut {
            from,
            repeats: items.iter().map(|it| it.is_repeated).collect(),
            to,
        });
        let mut regs = Vec::new();
        for item in items {
            regs.push(self.register(if item.is_repeated { 0 } else { self.classes[from] }));
            if item.is_repeated {
                self.register(0);
            }
        }
        for (Item { pattern, is_repeated }, reg) in items.iter().zip(regs) {
            match is_repeated {
                true => later.costly.push_back(Costly::Repeat {
                    pattern,
                    sequence: from,
                    bounds: Some(reg),
                }),
                false => self.match_shape(pattern, reg, later)?,
            }
        }
        Ok(())
    }

    fn is_whole_sequence(&self, pattern: &Pattern) -> bool {
        pattern.variable().is_some_and(|variable| self.scope.states[variable].depth == 1)
    }

    fn match_repeat_or_wait(
        &mut self,
        pattern: &'m Pattern,
        sequence: Reg,
        later: &mut Later<'m>,
    ) -> Compiled {
        if self.is_whole_sequence(pattern) {
            return self.match_shape(pattern, sequence, later);
        }
        later.costly.push_back(Costly::Repeat { pattern, sequence, bounds: None });
        Ok(())
    }

    fn match_repeat(
        &mut self,
        pattern: &'m Pattern,
        from: Reg,
        bounds: Option<Reg>,
        later: &mut Later<'m>,
    ) -> Compiled {
        let mut is_used = false;
        if let Some(variable) = pattern.variable() {
            let mut count = 0;
            self.rule
                .visit(&mut |other, _| count += usize::from(other.variable() == Some(variable)));
            let class = self.rule.variables[variable].class;
            is_used = count > 1
                || self.classes[from] >> class & 1 == 0
                || self.relation.kind == RelationKind::Goal;
        }
        if *pattern == Pattern::Anything || self.is_whole_sequence(pattern) && !is_used {
            return Ok(());
        }
        let sequence = match bounds {
            Some(bounds) => self.emit(self.classes[from], |to| Op::Slice { from, bounds, to }),
            None => from,
        };
        if self.is_whole_sequence(pattern) {
            return self.match_shape(pattern, sequence, later);
        }
        self.repeat(&pattern.occurrences(), Some(sequence), |this, item| {
            let tasks = this.match_all(&[(pattern, item)])?;
            this.schedule(tasks).map(|()| None)
        })?;
        Ok(())
    }
}
