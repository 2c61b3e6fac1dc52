//! Planted bugs in the reduction rules.

use super::{Arrow, Contractum, Holes, Paper, Rules, require};
use crate::multi::Language::{ByName, ByValue};
use crate::multi::{Embedding, Kind, Language, Term};
use crate::{Lab, Limit, Name, Outcome, Run, Variant, deep};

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
    Variant {
        name: "reduction-gives-up-past-367-steps",
        about: "a run of over 367 steps is taken to diverge, and gives ↑",
        rules: &GivesUp,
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
    fn holes(&self, embedding: Embedding, _: Language, e: Kind<'_>) -> Holes {
        Paper.holes(embedding, ByValue, e)
    }
}

struct ContextsOverlap;

impl Rules for ContextsOverlap {
    fn holes(&self, embedding: Embedding, language: Language, e: Kind<'_>) -> Holes {
        match e {
            Kind::Apply(..) if language == ByValue => Holes::BOTH,
            _ => Paper.holes(embedding, language, e),
        }
    }
}

struct WrapperSwapsTypes;

impl Rules for WrapperSwapsTypes {
    fn nv_fun<'a>(&self, lab: &'a Lab, (takes, gives): Arrow<'a>, v: Term<'a>) -> Contractum<'a> {
        Paper.nv_fun(lab, (gives, takes), v)
    }

    fn vn_fun<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        (takes, gives): Arrow<'a>,
        e: Term<'a>,
    ) -> Contractum<'a> {
        Paper.vn_fun(lab, embedding, (gives, takes), e)
    }
}

struct GivesUp;

impl Rules for GivesUp {
    fn run<'a>(&self, lab: &'a Lab, embedding: Embedding, e: Term<'a>, fuel: u64) -> Run<Term<'a>> {
        let patience = 367;
        let run = Paper.run(lab, embedding, e, fuel.min(patience));
        if fuel > patience && run.outcome == Outcome::Unknown(Limit::Fuel) {
            return Run::new(Err(Outcome::Error), run.steps);
        }
        run
    }
}

struct BoundaryForces;

impl Rules for BoundaryForces {
    fn holes(&self, _: Embedding, language: Language, e: Kind<'_>) -> Holes {
        Paper.holes(Embedding::First, language, e)
    }

    fn vn_fun<'a>(&self, lab: &'a Lab, _: Embedding, ty: Arrow<'a>, e: Term<'a>) -> Contractum<'a> {
        Paper.vn_fun(lab, Embedding::First, ty, e)
    }
}

struct BoundaryMayForce;

impl Rules for BoundaryMayForce {
    fn holes(&self, _: Embedding, language: Language, e: Kind<'_>) -> Holes {
        Paper.holes(Embedding::First, language, e)
    }
}

struct WrapperDropsBoundary;

impl Rules for WrapperDropsBoundary {
    fn nv_fun<'a>(&self, lab: &'a Lab, ty: Arrow<'a>, v: Term<'a>) -> Contractum<'a> {
        require(v.is_value())?;
        Ok(wrapper_of_result(lab, ByName, ty, v))
    }

    fn vn_fun<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        ty: Arrow<'a>,
        e: Term<'a>,
    ) -> Contractum<'a> {
        require(embedding == Embedding::Second || e.is_value())?;
        Ok(wrapper_of_result(lab, ByValue, ty, e))
    }
}

/// `λx. NV[τ2] (e x)`, or its mirror image.
fn wrapper_of_result<'a>(
    lab: &'a Lab,
    outer: Language,
    (takes, gives): Arrow<'a>,
    e: Term<'a>,
) -> Term<'a> {
    let x = Name::letter('x');
    let result = Kind::Boundary(outer, gives, e.apply(lab, Kind::Var(x).term(lab))).term(lab);
    Kind::Lambda(x, Some(takes), result).term(lab)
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
