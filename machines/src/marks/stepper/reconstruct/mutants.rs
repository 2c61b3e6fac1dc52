//! Planted bugs in reconstruction.

use super::{Definition, Expr, Frame, Kont, Paper, Read, Reading, Rule, Rules, Value};
use crate::{List, Outcome, Variant};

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
    fn frame<'a>(&self, cx: &Reading<'a>, mark: Value<'a>) -> Read<Frame<'a>> {
        Ok(match Paper.frame(cx, mark)? {
            Frame::If(c1, c2, e) => Frame::If(c2, c1, e),
            frame => frame,
        })
    }
}

struct ReversesOperands;

impl Rules for ReversesOperands {
    fn frame<'a>(&self, cx: &Reading<'a>, mark: Value<'a>) -> Read<Frame<'a>> {
        Ok(match Paper.frame(cx, mark)? {
            Frame::App(done, rest, e) => {
                Frame::App(List::of(cx.lab, done.reversed(cx.lab)), rest, e)
            }
            frame => frame,
        })
    }
}

struct DropsFrameMarks;

impl Rules for DropsFrameMarks {
    fn continuation<'a>(&self, cx: &Reading<'a>, tables: Value<'a>) -> Read<Kont<'a>> {
        let (&outermost, inner) = cx.items(tables)?.split_last().ok_or(Outcome::Stuck)?;
        cx.outermost(outermost)?;
        cx.meter.note(Rule::Outermost);
        let mut k = Kont::EMPTY;
        for &table in inner.iter().rev() {
            let (mark, _) = cx.split(table)?;
            k = k.push(cx.lab, self.frame(cx, mark)?);
        }
        Ok(k)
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
