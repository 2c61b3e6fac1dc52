//! Planted bugs in configuration annotation.

use super::{Annotating, Closure, Kont, Rules, Topenv, Value, printed, push_marked};
use crate::{Outcome, Variant, deep};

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
    fn continuation<'a>(
        &self,
        cx: &Annotating<'a>,
        k: Kont<'a>,
        d: &Topenv<'a>,
    ) -> Result<Kont<'a>, Outcome> {
        let Some(link) = k.link else {
            return Ok(push_marked(cx, Kont::EMPTY, self.outermost(cx, d)?));
        };
        let under = deep(|| self.continuation(cx, link.rest, d))?;
        Ok(push_marked(cx, under, self.frame(cx, link.frame)?))
    }
}

struct SkipCapturedValues;

impl Rules for SkipCapturedValues {
    fn value<'a>(&self, cx: &Annotating<'a>, v: Value<'a>) -> Value<'a> {
        deep(|| match v {
            Value::Atom(_) => v,
            Value::Closure(&Closure { params, body, env, .. }) => {
                Value::closure(cx.lab, params, cx.rules.wrapped(cx, body), env)
            }
            Value::Pair(p) => Value::pair(cx.lab, self.value(cx, p.car), self.value(cx, p.cdr)),
        })
    }
}
