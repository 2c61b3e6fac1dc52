//! Planted bugs in λc.

use super::{Paper, Rules, State, Step};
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
    fn proj<'a>(&self, s: &mut State<'a>, _: Side, pair: Term<'a>) -> Step<'a> {
        Paper.proj(s, Side::First, pair)
    }
}

struct LetrecCaptures;

impl Rules for LetrecCaptures {
    fn letrec<'a>(
        &self,
        lab: &'a Lab,
        z: &'a Binder<'a>,
        function: Term<'a>,
        e: Term<'a>,
    ) -> Term<'a> {
        let unrolled = function.kind.map(|_, body| Kind::Letrec(z, function, body).term(lab));
        e.substitute(lab, &[(z.var, unrolled.term(lab))])
    }
}
