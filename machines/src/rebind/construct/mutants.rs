//! Planted bugs in λc.

use super::{Paper, Rules, State, Step};
use crate::rebind::{Binder, Kind, Side, Term};
use crate::{Lab, Variant, deep};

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
    Variant {
        name: "construct-let-captures",
        about: "(let) substitutes without renaming binders",
        rules: &LetCaptures,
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

struct LetCaptures;

impl Rules for LetCaptures {
    fn let_in<'a>(&self, lab: &'a Lab, z: &'a Binder<'a>, v: Term<'a>, e: Term<'a>) -> Term<'a> {
        if !e.free().contains(&z.var) {
            return e;
        }
        if e.kind == Kind::Var(z.var) {
            return v;
        }
        let hides = e.kind.binder().is_some_and(|x| x.var == z.var);
        let part =
            |is_under, part| if is_under && hides { part } else { self.let_in(lab, z, v, part) };
        deep(|| e.kind.map(part)).term(lab)
    }
}
