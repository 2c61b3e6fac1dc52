//! Planted bugs in the annotator.

use super::{Original, Rules};
use crate::sec::{Permissions, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "annotator-trusts-grants",
        about: "a component may grant what it does not have",
        rules: &Original,
    },
    Variant {
        name: "annotator-omits-frames",
        about: "function bodies get no frame",
        rules: &OmitsFrames,
    },
];

struct OmitsFrames;

impl Rules for OmitsFrames {
    fn body<'a>(&self, _: &'a Lab, _: Permissions, annotated: Term<'a>) -> Term<'a> {
        annotated
    }
}
