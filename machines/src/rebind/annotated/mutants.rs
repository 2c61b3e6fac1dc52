//! Planted bugs in λr′.

use super::{Rules, zero};
use crate::rebind::{Binder, Kind, Term, Var};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant { name: "annotated-app-binds-one", about: "(app) makes a let₁", rules: &AppBindsOne },
    Variant {
        name: "annotated-instrec-untagged",
        about: "(instrec) does not tag its function",
        rules: &InstrecUntagged,
    },
    Variant {
        name: "annotated-tag-is-captured",
        about: "the side conditions overlook the tag of a function",
        rules: &TagIsCaptured,
    },
    Variant {
        name: "annotated-inst-zeroes-bodies",
        about: "(inst) also marks the lets under a λ",
        rules: &InstZeroesBodies,
    },
    Variant {
        name: "annotated-inst-copies-binding",
        about: "(inst) copies a whole let, variable and all",
        rules: &InstCopiesBinding,
    },
    Variant {
        name: "annotated-zerorec-idles",
        about: "(zerorec) leaves the annotation as it is",
        rules: &ZerorecIdles,
    },
    Variant {
        name: "annotated-tags-with-parameter",
        about: "(instrec) tags a function with x, not with z",
        rules: &TagsWithParameter,
    },
];

struct AppBindsOne;

impl Rules for AppBindsOne {
    fn parameter<'a>(&self, _: &'a Lab, x: &'a Binder<'a>) -> &'a Binder<'a> {
        x
    }
}

struct InstrecUntagged;

impl Rules for InstrecUntagged {
    fn unrolled<'a>(&self, _: &'a Lab, _: Var, function: Term<'a>) -> Term<'a> {
        function
    }
}

struct TagIsCaptured;

impl Rules for TagIsCaptured {
    fn avoided<'a>(&self, u: Term<'a>) -> &'a [Var] {
        if let Kind::Unrolled(_, function) = u.kind { function.free() } else { u.free() }
    }
}

struct InstZeroesBodies;

impl Rules for InstZeroesBodies {
    fn instance<'a>(&self, lab: &'a Lab, u: Term<'a>) -> Term<'a> {
        u.transform(&mut |kind| match kind {
            Kind::Let(z, ..) => kind.with_binder(zero(lab, z)).term(lab),
            _ => kind.term(lab),
        })
    }
}

struct InstCopiesBinding;

impl Rules for InstCopiesBinding {
    fn instance<'a>(&self, lab: &'a Lab, u: Term<'a>) -> Term<'a> {
        let z = zero(lab, Binder::new(lab, crate::Name::letter('z'), None));
        Kind::Let(z, u, z.var.term(lab)).term(lab)
    }
}

struct ZerorecIdles;

impl Rules for ZerorecIdles {
    fn recursive_binder<'a>(&self, _: &'a Lab, z: &'a Binder<'a>) -> &'a Binder<'a> {
        z
    }
}

struct TagsWithParameter;

impl Rules for TagsWithParameter {
    fn unrolled<'a>(&self, lab: &'a Lab, z: Var, function: Term<'a>) -> Term<'a> {
        super::Paper.unrolled(lab, function.kind.binder().map_or(z, |x| x.var), function)
    }
}
