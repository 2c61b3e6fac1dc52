//! Planted bugs in the small-step semantics.

use super::Rules;
use super::context::{Frame, Hole};
use crate::objects::{Abs, Loc, Selector, Store, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "small-step-left-to-right",
        about: "the function is reduced before its argument",
        rules: &LeftToRight,
    },
    Variant {
        name: "small-step-contexts-overlap",
        about: "R(a) is a context even when a is no value",
        rules: &ContextsOverlap,
    },
    Variant {
        name: "small-step-select-forgets-self",
        about: "(Red Select) does not substitute for self",
        rules: &SelectForgetsSelf,
    },
    Variant {
        name: "small-step-update-hits-first",
        about: "(Red Update) always replaces the first method",
        rules: &UpdateHitsFirst,
    },
    Variant {
        name: "small-step-clone-dangles",
        about: "(Red Clone) picks a fresh location and stores nothing there",
        rules: &CloneDangles,
    },
];

struct LeftToRight;

impl Rules for LeftToRight {
    fn application_holes<'a>(&self, b: Term<'a>, a: Term<'a>) -> [Option<Hole<'a>>; 2] {
        [Some((Frame::Function(a), b)), b.is_value().then_some((Frame::Argument(b), a))]
    }
}

struct ContextsOverlap;

impl Rules for ContextsOverlap {
    fn application_holes<'a>(&self, b: Term<'a>, a: Term<'a>) -> [Option<Hole<'a>>; 2] {
        [Some((Frame::Argument(b), a)), Some((Frame::Function(a), b))]
    }
}

struct SelectForgetsSelf;

impl Rules for SelectForgetsSelf {
    fn select<'a>(
        &self,
        _: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        at: Selector,
    ) -> Option<Term<'a>> {
        let o = store.get(loc)?;
        Some(o[at.position(o)?].code.body)
    }
}

struct UpdateHitsFirst;

impl Rules for UpdateHitsFirst {
    fn update<'a>(&self, store: &mut Store<'a>, loc: Loc, at: Selector, b: Abs<'a>) -> Option<Loc> {
        let o = store.get(loc)?;
        at.position(o)?;
        store.set_method(loc, o, 0, b);
        Some(loc)
    }
}

struct CloneDangles;

impl Rules for CloneDangles {
    fn clone_object(&self, store: &mut Store<'_>, loc: Loc) -> Option<Loc> {
        store.get(loc).map(|_| Loc(store.extent() as u32))
    }
}
