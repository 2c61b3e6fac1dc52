//! Planted bugs in the translations.

use super::bridge::{self, Forcing};
use super::{Arrow, Builder, Rules};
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
        rules: &FirstDelays,
    },
];

pub const SECOND: &[Variant<dyn Rules>] = &[
    Variant {
        name: "cps-second-forces",
        about: "Figure 5 has the wrapper of Figure 2",
        rules: &SecondForces,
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
    fn to_name<'a>(&self, b: &Builder<'a>, _: Embedding, _: Arrow<'a>) -> Term<'a> {
        b.identity()
    }
}

struct BottomIsLazy;

impl Rules for BottomIsLazy {
    fn bottom<'a>(&self, b: &Builder<'a>) -> Term<'a> {
        b.unit(|| Kind::Bottom.term(b.lab))
    }
}

struct FirstDelays;

impl Rules for FirstDelays {
    fn to_value<'a>(&self, b: &Builder<'a>, embedding: Embedding, ty: Arrow<'a>) -> Term<'a> {
        self.to_value_delayed(b, embedding, ty)
    }
}

struct SecondForces;

impl Rules for SecondForces {
    fn to_value_delayed<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        ty: Arrow<'a>,
    ) -> Term<'a> {
        self.to_value(b, embedding, ty)
    }
}

struct DelayedIsIdentity;

impl Rules for DelayedIsIdentity {
    fn to_value_delayed<'a>(&self, b: &Builder<'a>, _: Embedding, _: Arrow<'a>) -> Term<'a> {
        b.identity()
    }
}

struct ForgetsToImport;

impl bridge::Rules for ForgetsToImport {
    fn exp<'a>(&self, b: &Builder<'a>, forcing: Forcing, ty: Type<'a>) -> Term<'a> {
        let Type::Arrow(&(_, gives)) = ty else { return bridge::Paper.exp(b, forcing, ty) };
        let export = |result| b.call(self.exp(b, forcing, gives), [result]);
        b.lambda('f', |f| b.unit(|| b.lambda('x', |x| export(b.call(f, [x])))))
    }
}
