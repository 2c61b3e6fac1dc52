//! Configuration annotation as appendix A.1 prints it, one group of slips at a time.

use super::{Annotating, Rules, Tag, Topenv, Value, names};
use crate::marks::Expr;
use crate::{Lab, List, Name};

/// `A_K` calls one temporary too few and leaves tail expressions unannotated, and `W_K` leaves
/// the values of its temporaries unannotated.
pub struct Frames;

impl Rules for Frames {
    fn width(&self, done: usize, to_come: usize) -> usize {
        done + to_come
    }

    fn tail<'a>(&self, _: &Annotating<'a>, c: Expr<'a>) -> Expr<'a> {
        c
    }

    fn saved<'a>(&self, _: &Annotating<'a>, v: Value<'a>) -> Value<'a> {
        v
    }
}

/// `A_K` writes `'out` where `R_K` reads `'output`.
pub struct OutputLabel;

impl Rules for OutputLabel {
    fn output_label(&self) -> Tag {
        Tag::Out
    }
}

/// `A_D` omits the current definition from those that a later one saves.
pub struct Definitions;

impl Rules for Definitions {
    fn earlier<'a>(&self, lab: &'a Lab, d: &Topenv<'a>) -> List<'a, Name> {
        names(lab, d.defined)
    }
}
