//! The rules that are different in the paper.

use super::{Frame, Kind, Paper, Rules, State};
use crate::Lab;

/// Figure A2 as printed, whose argument context is `(λx.a) _`.
pub struct AsPrinted;

impl Rules for AsPrinted {
    fn decompose<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> bool {
        Paper.decompose(lab, s) && s.context.iter().all(is_in_figure)
    }
}

fn is_in_figure(frame: Frame<'_>) -> bool {
    match frame {
        Frame::Operand(function) => matches!(function.kind, Kind::Lambda(..) | Kind::Unrolled(..)),
        _ => true,
    }
}
