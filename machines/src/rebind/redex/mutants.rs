//! Planted bugs in λr.

use super::{Paper, Rules, State, Step};
use crate::rebind::context::head;
use crate::rebind::{Side, Term, Var};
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
    fn app_avoids<'a>(&self, _: Term<'a>) -> &'a [Var] {
        &[]
    }
}

struct InstCaptures;

impl Rules for InstCaptures {
    fn inst_reach(&self, _: usize) -> usize {
        0
    }
}

struct ProjDropsBindings;

impl Rules for ProjDropsBindings {
    fn proj<'a>(&self, lab: &'a Lab, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Step<'a> {
        Paper.proj(lab, s, side, head(pair))
    }
}
