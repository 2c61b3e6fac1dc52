//! Planted bugs in reconstruction.

use super::{Definition, Env, Expr, Frame, Paper, Read, Reading, Rules, Value};
use crate::{List, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reconstruct-swaps-branches",
        about: "the branches of a waiting if change places",
        rules: &SwapsBranches,
    },
    Variant {
        name: "reconstruct-reverses-operands",
        about: "the evaluated parts of an application come back in reverse",
        rules: &ReversesOperands,
    },
    Variant {
        name: "reconstruct-drops-frame-marks",
        about: "the program's marks are kept only on the innermost frame",
        rules: &DropsFrameMarks,
    },
    Variant {
        name: "reconstruct-skips-next-definition",
        about: "the definition after the current one is lost",
        rules: &SkipsNextDefinition,
    },
    Variant {
        name: "reconstruct-keeps-annotation",
        about: "a closure keeps its annotated body",
        rules: &KeepsAnnotation,
    },
];

struct SwapsBranches;

impl Rules for SwapsBranches {
    fn branches<'a>(&self, c1: Expr<'a>, c2: Expr<'a>, e: Env<'a>) -> Frame<'a> {
        Frame::If(c2, c1, e)
    }
}

struct ReversesOperands;

impl Rules for ReversesOperands {
    fn latest_first<'a>(&self, cx: &Reading<'a>, done: &[Value<'a>]) -> Read<List<'a, Value<'a>>> {
        Paper.latest_first(cx, cx.lab.collect(done.iter().rev().copied()))
    }
}

struct DropsFrameMarks;

impl Rules for DropsFrameMarks {
    fn frame_marks<'a>(&self, _: &Reading<'a>, _: Value<'a>) -> Read<Env<'a>> {
        Ok(Env::EMPTY)
    }
}

struct SkipsNextDefinition;

impl Rules for SkipsNextDefinition {
    fn definitions<'a>(&self, cx: &Reading<'a>, all: Value<'a>) -> Read<&'a [Definition<'a>]> {
        Ok(Paper.definitions(cx, all)?.get(1..).unwrap_or_default())
    }
}

struct KeepsAnnotation;

impl Rules for KeepsAnnotation {
    fn unwrap<'a>(&self, _: &Reading<'a>, wrapped: Expr<'a>) -> Read<Expr<'a>> {
        Ok(wrapped)
    }
}
