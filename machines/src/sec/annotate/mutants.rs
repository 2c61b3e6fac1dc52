//! Planted bugs in the annotator.

use super::{Original, Rules};
use crate::sec::{Function, Kind, Permissions};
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
    fn function<'a>(&self, lab: &'a Lab, r: Permissions, f: Function<'a>) -> Kind<'a> {
        Kind::Lambda(Function { body: self.annotate(lab, r, f.body), ..f })
    }
}
