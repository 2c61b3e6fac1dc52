//! Planted bugs in configuration annotation.

use super::{Annotating, Env, Rules, printed};
use crate::Variant;

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "configs-drop-frame-marks",
        about: "an annotated continuation has only the stepper's marks",
        rules: &DropFrameMarks,
    },
    Variant {
        name: "configs-skip-captured-values",
        about: "the environment of a closure is not annotated",
        rules: &SkipCapturedValues,
    },
    Variant {
        name: "configs-forget-current-definition",
        about: "later definitions do not save the one that is being evaluated",
        rules: &printed::Definitions,
    },
];

struct DropFrameMarks;

impl Rules for DropFrameMarks {
    fn frame_marks<'a>(&self, _: &Annotating<'a>, _: Env<'a>) -> Env<'a> {
        Env::EMPTY
    }
}

struct SkipCapturedValues;

impl Rules for SkipCapturedValues {
    fn captured<'a>(&self, _: &Annotating<'a>, e: Env<'a>) -> Env<'a> {
        e
    }
}
