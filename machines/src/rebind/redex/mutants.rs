//! Planted bugs in λr.

use super::{Attempt, Paper, Rule, Rules, State, Step};
use crate::rebind::context::head;
use crate::rebind::{Side, Term};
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
