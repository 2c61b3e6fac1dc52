//! Planted bugs in λr.

use super::{Attempt, Paper, Rule, Rules, State, Step};
use crate::rebind::context::head;
use crate::rebind::{Kind, Side, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "redex-app-captures",
        about: "(app) lacks its side condition",
        rules: &AppCaptures,
    },
    Variant {
        name: "redex-inst-captures",
        about: "(inst) lacks its side condition on fv(u)",
        rules: &InstCaptures,
    },
    Variant {
        name: "redex-proj-drops-bindings",
        about: "(proj) forgets the bindings around the pair",
        rules: &ProjDropsBindings,
    },
    Variant {
        name: "redex-inst-past-13-bits",
        about: "(inst) copies a number through a field of 13 bits and a sign",
        rules: &NarrowNumbers,
    },
];

struct AppCaptures;

impl Rules for AppCaptures {
    fn app<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        function: Term<'a>,
        u: Term<'a>,
    ) -> Step<'a> {
        s.enter(lab, function, &[]);
        Paper.app(lab, s, head(function), u)
    }
}

struct InstCaptures;

impl Rules for InstCaptures {
    fn inst<'a>(&self, _: &'a Lab, s: &mut State<'a>, _: usize, u: Term<'a>) -> Attempt<'a> {
        Attempt::Done(s.reduce_to(Rule::Inst, u))
    }
}

struct ProjDropsBindings;

impl Rules for ProjDropsBindings {
    fn proj<'a>(&self, lab: &'a Lab, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Step<'a> {
        Paper.proj(lab, s, side, head(pair))
    }
}

struct NarrowNumbers;

impl Rules for NarrowNumbers {
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, inside: usize, u: Term<'a>) -> Attempt<'a> {
        let copy = if let Kind::Int(n) = u.kind { Kind::Int(n % (1 << 13)).term(lab) } else { u };
        Paper.inst(lab, s, inside, copy)
    }
}
