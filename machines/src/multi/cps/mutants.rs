//! Planted bugs in the translations.

use super::bridge::{self, Forcing};
use super::{Builder, Rules};
use crate::Variant;
use crate::multi::{Embedding, Kind, Term, Type};

pub const FIRST: &[Variant<dyn Rules>] = &[
    Variant {
        name: "cps-wrapper-is-identity",
        about: "a call-by-value function enters call by name as it is",
        rules: &WrapperIsIdentity,
    },
    Variant {
        name: "cps-bottom-is-lazy",
        about: "↑ is passed to the continuation",
        rules: &BottomIsLazy,
    },
    Variant {
        name: "cps-first-delays",
        about: "Figure 2 has the wrapper of Figure 5",
        rules: &Delays(true),
    },
];

pub const SECOND: &[Variant<dyn Rules>] = &[
    Variant {
        name: "cps-second-forces",
        about: "Figure 5 has the wrapper of Figure 2",
        rules: &Delays(false),
    },
    Variant {
        name: "cps-delayed-wrapper-is-identity",
        about: "a call-by-name function enters call by value as it is",
        rules: &DelayedIsIdentity,
    },
];

pub const BRIDGE: &[Variant<dyn bridge::Rules>] = &[Variant {
    name: "exp-forgets-to-import",
    about: "exp gives a function a computation for its argument",
    rules: &ForgetsToImport,
}];

struct WrapperIsIdentity;

impl Rules for WrapperIsIdentity {
    fn to_name<'a>(&self, b: &Builder<'a>, _: Embedding, _: (Type<'a>, Type<'a>)) -> Term<'a> {
        b.identity()
    }
}

struct BottomIsLazy;

impl Rules for BottomIsLazy {
    fn bottom<'a>(&self, b: &Builder<'a>) -> Term<'a> {
        b.unit(|| Kind::Bottom.term(b.lab))
    }
}

struct Delays(bool);

impl Rules for Delays {
    fn delays(&self, _: Embedding) -> bool {
        self.0
    }
}

struct DelayedIsIdentity;

impl Rules for DelayedIsIdentity {
    fn to_value_delayed<'a>(
        &self,
        b: &Builder<'a>,
        _: Embedding,
        _: (Type<'a>, Type<'a>),
    ) -> Term<'a> {
        b.identity()
    }
}

struct ForgetsToImport;

impl bridge::Rules for ForgetsToImport {
    fn argument<'a>(&self, _: &Builder<'a>, _: Forcing, _: Type<'a>, x: Term<'a>) -> Term<'a> {
        x
    }
}
