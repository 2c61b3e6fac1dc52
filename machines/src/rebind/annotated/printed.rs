//! The rules that are different in the paper.

use super::{Frame, Kind, Rules};

/// Figure A2 as printed, whose argument context is `(λx.a) _`.
pub struct AsPrinted;

impl Rules for AsPrinted {
    fn is_context(&self, frame: Frame<'_>) -> bool {
        !matches!(frame, Frame::Operand(u) if !matches!(u.kind, Kind::Lambda(..) | Kind::Unrolled(..)))
    }
}
