//! Planted bugs in λc.

use super::Rules;
use crate::rebind::{Binder, Kind, Side, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "construct-projects-first",
        about: "both projections give the first component",
        rules: &ProjectsFirst,
    },
    Variant {
        name: "construct-letrec-captures",
        about: "(letrec) lacks its side condition z ≠ x",
        rules: &LetrecCaptures,
    },
];

struct ProjectsFirst;

impl Rules for ProjectsFirst {
    fn project<'a>(&self, _: Side, v1: Term<'a>, _: Term<'a>) -> Term<'a> {
        v1
    }
}

struct LetrecCaptures;

impl Rules for LetrecCaptures {
    fn unroll<'a>(&self, lab: &'a Lab, z: &'a Binder<'a>, function: Term<'a>) -> Term<'a> {
        function.kind.map(|_, body| Kind::Letrec(z, function, body).term(lab)).term(lab)
    }
}
