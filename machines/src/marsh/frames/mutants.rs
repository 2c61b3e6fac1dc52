//! Planted bugs in the machine with linked frames.

use super::{Env, Heap, Link, Pointer, Rules, Stack, Value};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "frames-follows-pointers-early",
        about: "a variable is looked up at once, as in λr",
        rules: &FollowsPointersEarly,
    },
    Variant {
        name: "frames-attaches-at-top",
        about: "unmarshal also rebinds to frames inside the mark",
        rules: &AttachesAtTop,
    },
    Variant {
        name: "frames-value-drops-marks",
        about: "a value carries its frames but not its marks",
        rules: &ValueDropsMarks,
    },
    Variant {
        name: "frames-letrec-is-let",
        about: "a recursive function does not point at its own frame",
        rules: &LetrecIsLet,
    },
];

pub struct FollowsPointersEarly;

impl Rules for FollowsPointersEarly {
    fn variable<'a>(&self, heap: &Heap<'a>, at: Pointer) -> Value<'a> {
        heap.frame(at).value.unwrap_or(Value::Variable(at))
    }
}

struct AttachesAtTop;

impl Rules for AttachesAtTop {
    fn attachment<'a>(&self, whole: Stack<'a>, _: Stack<'a>) -> Stack<'a> {
        whole
    }
}

struct ValueDropsMarks;

impl Rules for ValueDropsMarks {
    fn carry<'a>(&self, lab: &'a Lab, link: Link, v: Value<'a>) -> Value<'a> {
        if matches!(link, Link::Mark(_)) { v } else { Value::Within(link, lab.alloc(v)) }
    }
}

struct LetrecIsLet;

impl Rules for LetrecIsLet {
    fn recursive_env<'a>(&self, outer: Env<'a>, _: Env<'a>) -> Env<'a> {
        outer
    }
}
