//! Instances of patterns, with an unknown for each metavariable that has no term yet.

use super::Generator;
use super::tasks::Task;
use crate::language::ANYTHING;
use crate::model::{Item, Pattern, Premise, PremiseKind, Variable};
use crate::name::Name;
use crate::term::{Head, Term, head};

/// One metavariable of a rule that is being applied.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    term: Option<Term<'a>>,
    class: usize,
    /// How many levels of sequence it is at present.
    depth: usize,
}

/// One application of a rule.
pub struct Instance<'a> {
    first_slot: usize,
    /// What is left to do for it.
    pub tasks: Vec<Task<'a>>,
    /// Whether a sequence may wait for a premise to tell its length. Within a repeat or a binder it cannot.
    may_wait: bool,
}

impl<'a> Generator<'a, '_, '_> {
    pub(super) fn instance(&mut self, variables: &[Variable]) -> Instance<'a> {
        let first_slot = self.slots.len();
        self.slots.extend(variables.iter().map(|it| Slot {
            term: None,
            class: it.class,
            depth: it.depth,
        }));
        Instance { first_slot, tasks: Vec::new(), may_wait: true }
    }

    pub(super) fn drop_instance(&mut self, instance: &Instance<'a>) {
        self.slots.truncate(instance.first_slot);
    }

    pub(super) fn variable(&mut self, variable: usize, instance: &Instance<'a>) -> Term<'a> {
        let slot = &mut self.slots[instance.first_slot + variable];
        slot.term.get_or_insert_with(|| self.solver.unknown(slot.class, slot.depth > 0))
    }

    /// Makes `pattern` and `term` the same, if they can be.
    pub(super) fn meet(
        &mut self,
        pattern: &'a Pattern,
        term: Term<'a>,
        instance: &mut Instance<'a>,
    ) -> Option<()> {
        let term = self.solver.walk(term);
        match pattern {
            Pattern::Anything => Some(()),
            Pattern::Variable(variable)
                if self.slots[instance.first_slot + variable].term.is_none() =>
            {
                let slot = &mut self.slots[instance.first_slot + variable];
                slot.term = Some(term);
                self.solver.narrow(term, slot.class).then_some(())
            }
            Pattern::Form(head, parts)
                if term.head == *head && !self.has_binder_name(*head, parts, instance) =>
            {
                self.enter_scope(*head, u32::MAX, term.parts());
                parts
                    .iter()
                    .zip(term.parts())
                    .try_for_each(|(part, term)| self.meet(part, term, instance))
            }
            Pattern::Sequence(items) if term.head == head::SEQUENCE => {
                self.meet_items(items, term.parts(), instance)
            }
            _ => {
                let built = self.build(pattern, instance)?;
                self.solver.unify(built, term).then_some(())
            }
        }
    }

    fn has_binder_name(&self, head: Head, parts: &[Pattern], instance: &Instance<'a>) -> bool {
        let binders = self.model.language.forms[head as usize]
            .cells
            .iter()
            .filter(|cell| cell.binds.is_some());
        let mut variables = binders.filter_map(|cell| parts[cell.part].variable());
        variables.any(|variable| self.slots[instance.first_slot + variable].term.is_some())
    }

    fn meet_items(
        &mut self,
        items: &'a [Item],
        mut terms: &'a [Term<'a>],
        instance: &mut Instance<'a>,
    ) -> Option<()> {
        let mut spare =
            terms.len().checked_sub(items.iter().filter(|item| !item.is_repeated).count())?;
        for (index, Item { pattern, is_repeated }) in items.iter().enumerate() {
            if !is_repeated {
                self.meet(pattern, terms.split_off_first()?, instance)?;
                continue;
            }
            let occurrences = pattern.occurrences();
            let length = match self.known_length(&occurrences, instance) {
                Some(length) => length,
                None if items[index + 1..].iter().any(|item| item.is_repeated) => {
                    self.choices.below(spare + 1)
                }
                None => spare,
            };
            spare = spare.checked_sub(length)?;
            let own = terms.split_off(..length)?;
            self.repeat(&occurrences, length, instance, |this, at, instance| {
                this.meet(pattern, own[at], instance)
            })?;
        }
        terms.is_empty().then_some(())
    }

    pub(super) fn build(
        &mut self,
        pattern: &'a Pattern,
        instance: &mut Instance<'a>,
    ) -> Option<Term<'a>> {
        Some(match pattern {
            Pattern::Variable(variable) => self.variable(*variable, instance),
            Pattern::Anything => self.solver.unknown(ANYTHING, false),
            Pattern::Atom(atom) => self.solver.terms.atom(*atom),
            Pattern::Form(head, parts) if parts.is_empty() => self.solver.terms.constant(*head),
            Pattern::Form(head, parts) => {
                let may_wait = instance.may_wait;
                instance.may_wait &= self.model.language.forms[*head as usize].cells.is_empty();
                let parts = self.build_all(parts, instance)?;
                instance.may_wait = may_wait;
                self.name_binders(*head, parts)?;
                self.solver.terms.form_of(*head, parts)
            }
            Pattern::Sequence(items) if instance.may_wait && !self.has_length(items, instance) => {
                let sequence = self.solver.unknown(ANYTHING, true);
                instance.tasks.push(Task::Sequence(items, sequence));
                sequence
            }
            Pattern::Sequence(items) => self.build_sequence(items, instance)?,
            Pattern::Plug(context, filling) => {
                let context = self.build(context, instance)?;
                self.fill(context, None).then_some(())?;
                let filling = self.build(filling, instance)?;
                self.solver.terms.plug(self.solver.resolve(context), filling)
            }
            Pattern::Compute(operation, given) => {
                let given = self.build_all(given, instance)?;
                let result = self.solver.unknown(ANYTHING, false);
                instance.tasks.push(Task::Compute { operation: *operation, given, result });
                result
            }
            Pattern::Call(function, given) => {
                let result = self
                    .solver
                    .unknown(self.model.relations[*function].places[given.len()].class, false);
                let places = [self.build_all(given, instance)?, &[result]].concat();
                instance.tasks.push(Task::Derive(*function, self.solver.terms.lab.copy(&places)));
                result
            }
        })
    }

    fn build_all(
        &mut self,
        patterns: &'a [Pattern],
        instance: &mut Instance<'a>,
    ) -> Option<&'a [Term<'a>]> {
        let terms = self.solver.terms.lab.filled(patterns.len(), &crate::term::NOTHING);
        for (term, pattern) in terms.iter_mut().zip(patterns) {
            let built = self.build(pattern, instance)?;
            *term = self.solver.walk(built);
        }
        Some(terms)
    }

    /// A binder gets its names at once, so that its scope can use them.
    fn name_binders(&mut self, head: Head, parts: &[Term<'a>]) -> Option<()> {
        let form = &self.model.language.forms[head as usize];
        for cell in &form.cells {
            let Some(binder) = cell.binds else { continue };
            let part = &parts[cell.part];
            let items =
                if part.head == head::SEQUENCE { part.parts() } else { std::slice::from_ref(part) };
            for &item in items {
                let place =
                    cell.column.and_then(|column| item.parts().get(column)).map_or(item, |it| it);
                if self.solver.is_unknown(place) && place.is_in(form.binders[binder]) {
                    let mut name = self.binder_name(form.binders[binder]);
                    // It hides another only where that does no harm, which tidying sees to.
                    if let Some(taken) = name.name().filter(|_| {
                        self.scope
                            .iter()
                            .chain(&self.keys)
                            .any(|it| it.name().map(Name::original) == name.name())
                    }) {
                        name = self.solver.terms.new_name(taken);
                    }
                    self.solver.unify(place, name).then_some(())?;
                    self.scope.push(name);
                }
            }
        }
        Some(())
    }

    pub(super) fn has_length(&self, items: &[Item], instance: &Instance<'a>) -> bool {
        items.iter().all(|item| {
            !item.is_repeated || self.known_length(&item.pattern.occurrences(), instance).is_some()
        })
    }

    /// Makes a sequence that has waited, and chooses the lengths that are still not known.
    pub(super) fn settle_sequence(
        &mut self,
        items: &'a [Item],
        sequence: Term<'a>,
        instance: &mut Instance<'a>,
    ) -> Option<()> {
        let sequence = self.solver.walk(sequence);
        if sequence.head == head::SEQUENCE {
            return self.meet_items(items, sequence.parts(), instance);
        }
        let built = self.build_sequence(items, instance)?;
        self.solver.unify(sequence, built).then_some(())
    }

    pub(super) fn assume_each(
        &mut self,
        premises: &'a [Premise],
        instance: &mut Instance<'a>,
    ) -> Option<()> {
        let occurrences: Vec<_> = premises.iter().flat_map(Premise::occurrences).collect();
        let length =
            self.known_length(&occurrences, instance).unwrap_or_else(|| self.free_length(4));
        self.repeat(&occurrences, length, instance, |this, _, instance| {
            premises.iter().try_for_each(|premise| this.assume(premise, instance))
        })
    }

    /// Short where the size is used up, as each item may need a derivation.
    fn free_length(&mut self, most: usize) -> usize {
        self.length(most.min(self.room.max(0) as usize))
    }

    fn build_sequence(
        &mut self,
        items: &'a [Item],
        instance: &mut Instance<'a>,
    ) -> Option<Term<'a>> {
        let mut terms = Vec::new();
        for Item { pattern, is_repeated } in items {
            if !is_repeated {
                terms.push(self.build(pattern, instance)?);
                continue;
            }
            let occurrences = pattern.occurrences();
            let most = if items.len() == 1 { 4 } else { 1 };
            let length =
                self.known_length(&occurrences, instance).unwrap_or_else(|| self.free_length(most));
            self.repeat(&occurrences, length, instance, |this, _, instance| {
                this.build(pattern, instance).map(|term| terms.push(term))
            })?;
        }
        Some(self.solver.terms.sequence(&terms))
    }

    /// The slots that a repeat with these occurrences goes through.
    fn repeated(&self, occurrences: &[(usize, usize)], instance: &Instance<'a>) -> Vec<usize> {
        let slots =
            occurrences.iter().map(|&(variable, depth)| (instance.first_slot + variable, depth));
        let mut slots: Vec<_> =
            slots.filter(|&(slot, depth)| self.slots[slot].depth > depth).map(|it| it.0).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub(super) fn known_length(
        &self,
        occurrences: &[(usize, usize)],
        instance: &Instance<'a>,
    ) -> Option<usize> {
        let terms = self
            .repeated(occurrences, instance)
            .into_iter()
            .filter_map(|slot| self.slots[slot].term);
        let mut terms = terms.map(|term| self.solver.walk(term));
        terms.find(|term| term.head == head::SEQUENCE).map(|sequence| sequence.parts().len())
    }

    fn repeat(
        &mut self,
        occurrences: &[(usize, usize)],
        length: usize,
        instance: &mut Instance<'a>,
        mut body: impl FnMut(&mut Self, usize, &mut Instance<'a>) -> Option<()>,
    ) -> Option<()> {
        let mut sequences = Vec::new();
        for slot in self.repeated(occurrences, instance) {
            let Slot { class, depth, .. } = self.slots[slot];
            let items: Vec<_> =
                (0..length).map(|_| self.solver.unknown(class, depth > 1)).collect();
            let sequence = self.solver.terms.sequence(&items);
            let known = self.variable(slot - instance.first_slot, instance);
            self.solver.unify(known, sequence).then_some(())?;
            sequences.push((slot, self.slots[slot], sequence));
        }
        let may_wait = std::mem::replace(&mut instance.may_wait, false);
        for index in 0..length {
            for &(slot, whole, sequence) in &sequences {
                self.slots[slot] =
                    Slot { term: Some(sequence.parts()[index]), depth: whole.depth - 1, ..whole };
            }
            body(self, index, instance)?;
        }
        instance.may_wait = may_wait;
        for (slot, whole, _) in sequences {
            self.slots[slot] = whole;
        }
        Some(())
    }

    /// Adds the tasks of a premise. What is said with `not` is left to the check of the whole case.
    pub(super) fn assume(
        &mut self,
        premise: &'a Premise,
        instance: &mut Instance<'a>,
    ) -> Option<()> {
        let task = match &premise.kind {
            PremiseKind::Holds(relation, places) => {
                Task::Derive(*relation, self.build_all(places, instance)?)
            }
            PremiseKind::Steps(relation, _, places) => {
                Task::Walk(*relation, self.build_all(places, instance)?)
            }
            PremiseKind::Equal(left, right) => {
                let right = self.build(right, instance)?;
                return self.meet(left, right, instance);
            }
            PremiseKind::Test(test, left, right) => {
                Task::Test(*test, self.build(left, instance)?, self.build(right, instance)?)
            }
            PremiseKind::Member(key, map) => {
                let given = self
                    .solver
                    .terms
                    .lab
                    .copy(&[self.build(map, instance)?, self.build(key, instance)?]);
                let result = self.solver.unknown(ANYTHING, false);
                Task::Compute { operation: crate::model::Operation::Lookup, given, result }
            }
            PremiseKind::Fresh(variable) => Task::Fresh(self.variable(*variable, instance)),
            PremiseKind::Not(_) | PremiseKind::ForEach(..) => return Some(()),
            PremiseKind::Repeat(inner) if instance.may_wait => Task::Repeat(inner),
            PremiseKind::Repeat(inner) => return self.assume_each(inner, instance),
        };
        instance.tasks.push(task);
        Some(())
    }
}
