//! Planted bugs in threads on linked frames.

use super::{Direction, Paper, Request, Rules, Value, marsh};
use crate::{Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant { name: "frames-one-queue", about: "all channels share one queue", rules: &OneQueue },
    Variant {
        name: "frames-takes-outermost-mark",
        about: "the outermost mark of a name counts, not the nearest",
        rules: &TakesOutermostMark,
    },
];

struct OneQueue;

impl Rules for OneQueue {
    fn transfer<'a>(
        &self,
        direction: Direction,
        _: Name,
        operand: Value<'a>,
    ) -> Request<'a, Value<'a>> {
        Paper.transfer(direction, Name::letter('c'), operand)
    }
}

struct TakesOutermostMark;

impl Rules for TakesOutermostMark {
    fn base(&self) -> &dyn marsh::Rules {
        self
    }
}

impl marsh::Rules for TakesOutermostMark {
    fn nearest_mark<'a>(
        &self,
        stack: marsh::Stack<'a>,
        mark: Name,
    ) -> Option<(usize, marsh::Stack<'a>)> {
        marsh::splits(stack, mark).last()
    }
}
