//! The rules that are different in the paper.

use super::{Frame, Kind, Paper, Rules, Term, Values};

/// Figure 6 as printed, whose argument context is `(λx.e) _`.
pub struct Figure6;

impl Rules for Figure6 {
    fn may_pass(&self, frame: Frame<'_>, part: Term<'_>, values: Values) -> bool {
        Paper.may_pass(frame, part, values)
            && (!matches!(frame, Frame::Operator(_)) || matches!(part.kind, Kind::Lambda(..)))
    }
}

/// Figure 8 as printed, in which (ungrab-err3) takes any enclosing mark of the name.
pub struct Figure8;

impl Rules for Figure8 {
    fn marks_that_may_fail(&self) -> usize {
        usize::MAX
    }
}
