//! Side conditions on a term that is still unknown, such as that a type is well formed.
//!
//! To derive one at once would guess the type, and most guesses have no term. So it waits until a use
//! has given the type a shape, or until the case is otherwise whole.

use super::Generator;
use crate::language::{ANYTHING, SortKind};
use crate::model::{RelationId, RelationKind};
use crate::term::{NOTHING, Term};

#[derive(Clone, Copy)]
pub struct Postponed<'a> {
    relation: RelationId,
    places: &'a [Term<'a>],
    subject: Term<'a>,
    /// An unknown that is bound once this is done, so that backtracking undoes that too.
    done: Term<'a>,
}

impl<'a> Generator<'a, '_, '_> {
    /// Gives whether the judgment can wait, and now does.
    pub(super) fn postpone(&mut self, id: RelationId, places: &'a [Term<'a>]) -> bool {
        let relation = &self.model.relations[id];
        let is_map = |at: &usize| {
            matches!(self.model.language.kind(relation.places[*at].class), SortKind::Map { .. })
        };
        let mut subjects = relation.inputs().filter(|at| !is_map(at)).map(|at| places[at]);
        let (Some(subject), None) = (subjects.next(), subjects.next()) else { return false };
        let can_wait = self.is_in_side_condition
            && self.may_postpone
            && relation.kind == RelationKind::Judgment
            && relation.outputs().next().is_none()
            && self.solver.is_unknown(subject);
        if can_wait {
            let done = self.solver.unknown(ANYTHING, false);
            self.postponed.push(Postponed { relation: id, places, subject, done });
        }
        can_wait
    }

    /// Derives those that are about an unknown in `terms`.
    pub(super) fn resume_within(&mut self, terms: &[Term<'a>]) -> bool {
        let was_in_side_condition = std::mem::replace(&mut self.is_in_side_condition, true);
        let could_wait = std::mem::replace(&mut self.may_postpone, false);
        let holds = (0..self.postponed.len()).all(|index| {
            let Some(&Postponed { relation, places, subject, done }) = self.postponed.get(index)
            else {
                return true;
            };
            let subject = self.solver.walk(subject);
            let is_due = self.solver.is_unknown(done)
                && terms.iter().any(|term| self.solver.occurs(subject, term));
            !is_due || self.solver.unify(done, &NOTHING) && self.derive(relation, places, 1)
        });
        self.may_postpone = could_wait;
        self.is_in_side_condition = was_in_side_condition;
        holds
    }

    /// Derives those whose term has a shape by now; or, if `is_last`, all.
    pub(super) fn resume(&mut self, is_last: bool) -> bool {
        let was_in_side_condition = std::mem::replace(&mut self.is_in_side_condition, true);
        let could_wait = std::mem::replace(&mut self.may_postpone, !is_last);
        let mut next = 0;
        let mut holds = true;
        while holds
            && let Some(&Postponed { relation, places, subject, done }) = self.postponed.get(next)
        {
            if self.solver.is_unknown(done) && (is_last || !self.solver.is_unknown(subject)) {
                let size = self.minor_size(0) as isize;
                holds = self.solver.unify(done, &NOTHING) && self.derive(relation, places, size);
            }
            next += 1;
        }
        self.may_postpone = could_wait;
        self.is_in_side_condition = was_in_side_condition;
        holds
    }
}
