//! Planted bugs in the reduction rules.

use super::{Paper, Rules};
use crate::multi::{Embedding, Kind, Language, Term, Type};
use crate::{Lab, Name, Variant, deep};

pub const FIRST: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-name-is-strict",
        about: "call by name evaluates arguments",
        rules: &NameIsStrict,
    },
    Variant {
        name: "reduction-contexts-overlap",
        about: "(e E) is a call-by-value context even when e is no value",
        rules: &ContextsOverlap,
    },
    Variant {
        name: "reduction-wrapper-swaps-types",
        about: "a wrapper converts the argument at the result's type",
        rules: &WrapperSwapsTypes,
    },
];

pub const SECOND: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-boundary-forces",
        about: "VN at a function type evaluates its term, as in section 2",
        rules: &BoundaryForces,
    },
    Variant {
        name: "reduction-boundary-may-force",
        about: "VN at a function type is a context as well as a redex",
        rules: &BoundaryMayForce,
    },
    Variant {
        name: "reduction-wrapper-drops-boundary",
        about: "a wrapper passes its argument on with no boundary",
        rules: &WrapperDropsBoundary,
    },
    Variant {
        name: "reduction-ignores-shadowing",
        about: "β substitutes under a binder of the same variable",
        rules: &IgnoresShadowing,
    },
];

struct NameIsStrict;

impl Rules for NameIsStrict {
    fn reduces_argument(&self, _: Language, function: Term<'_>) -> bool {
        function.is_value()
    }
}

struct ContextsOverlap;

impl Rules for ContextsOverlap {
    fn reduces_argument(&self, language: Language, _: Term<'_>) -> bool {
        language == Language::ByValue
    }
}

struct WrapperSwapsTypes;

impl Rules for WrapperSwapsTypes {
    fn wrap<'a>(
        &self,
        lab: &'a Lab,
        outer: Language,
        (takes, gives): (Type<'a>, Type<'a>),
        e: Term<'a>,
    ) -> Term<'a> {
        Paper.wrap(lab, outer, (gives, takes), e)
    }
}

struct BoundaryForces;

impl Rules for BoundaryForces {
    fn forces_functions(&self, _: Embedding) -> bool {
        true
    }
}

struct BoundaryMayForce;

impl Rules for BoundaryMayForce {
    fn holes(&self, _: Embedding, language: Language, e: Kind<'_>) -> [bool; 2] {
        Paper.holes(Embedding::First, language, e)
    }
}

struct WrapperDropsBoundary;

impl Rules for WrapperDropsBoundary {
    fn wrap<'a>(
        &self,
        lab: &'a Lab,
        outer: Language,
        (takes, gives): (Type<'a>, Type<'a>),
        e: Term<'a>,
    ) -> Term<'a> {
        let x = Name::letter('x');
        Kind::Lambda(
            x,
            Some(takes),
            Kind::Boundary(outer, gives, e.apply(lab, Kind::Var(x).term(lab))).term(lab),
        )
        .term(lab)
    }
}

struct IgnoresShadowing;

impl Rules for IgnoresShadowing {
    fn substitute<'a>(&self, lab: &'a Lab, body: Term<'a>, x: Name, e: Term<'a>) -> Term<'a> {
        match body.kind {
            Kind::Var(y) if y == x => e,
            kind => deep(|| kind.map(|part| self.substitute(lab, part, x, e))).term(lab),
        }
    }
}
