//! The rules that are different in the paper.

use super::{Binder, Context, Hole, Kind, Paper, Rules, Term, Values, can_rebind, split_at_marks};
use crate::{Lab, Name};

/// Figure 6 as printed, whose argument context is `(λx.e) _`.
pub struct Figure6;

impl Rules for Figure6 {
    fn atomic_contexts<'a>(&self, values: Values, e: Term<'a>) -> [Option<Hole<'a>>; 2] {
        let [first, second] = Paper.atomic_contexts(values, e);
        match e.kind {
            Kind::Apply(function, _) if !matches!(function.kind, Kind::Lambda(..)) => [first, None],
            _ => [first, second],
        }
    }
}

/// Figure 8 as printed, in which (ungrab-err3) takes any enclosing mark of the name.
pub struct Figure8;

impl Rules for Figure8 {
    fn matches_ungrab_err3<'a>(
        &self,
        lab: &'a Lab,
        e3: Context<'a>,
        mark: Name,
        gamma: &[Binder<'a>],
    ) -> bool {
        split_at_marks(e3, mark).any(|(_, outside)| !can_rebind(lab, gamma, outside))
    }
}
