//! Planted bugs in update on linked frames.

use super::{Heap, Patch, Rules, Stack, Thread, Value, frames, redefine};
use crate::{Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "frames-follows-pointers-early",
        about: "a variable is looked up at once, and misses later updates",
        rules: &FollowsPointersEarly,
    },
    Variant {
        name: "frames-overwrites-letrec",
        about: "an update may also replace a letrec",
        rules: &OverwritesLetrec,
    },
    Variant {
        name: "frames-calls-share-frames",
        about: "an update within one call of a function is seen by the next",
        rules: &CallsShareFrames,
    },
];

struct FollowsPointersEarly;

impl Rules for FollowsPointersEarly {
    fn base(&self) -> &dyn frames::Rules {
        &frames::mutants::FollowsPointersEarly
    }
}

struct OverwritesLetrec;

impl Rules for OverwritesLetrec {
    fn suspend<'a>(
        &self,
        heap: &Heap<'a>,
        stack: Stack<'a>,
        patch: Patch<'a>,
    ) -> Option<Thread<'a>> {
        let at = heap.nearest_frame(stack, patch.name)?;
        redefine(heap, stack, at, patch.term)
    }
}

struct CallsShareFrames;

impl Rules for CallsShareFrames {
    fn base(&self) -> &dyn frames::Rules {
        self
    }
}

impl frames::Rules for CallsShareFrames {
    fn instance<'a>(&self, _: &mut Heap<'a>, bound: Value<'a>) -> Result<Value<'a>, Outcome> {
        Ok(bound)
    }
}
