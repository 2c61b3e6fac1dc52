//! Planted bugs in λd.

use super::{Frame, Rules, State};
use crate::Variant;
use crate::rebind::{Term, Var};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "destruct-app-captures",
        about: "(app) lacks its side condition",
        rules: &AppCaptures,
    },
    Variant {
        name: "destruct-inst-captures-itself",
        about: "the side condition of (inst) leaves out z",
        rules: &InstCapturesItself,
    },
    Variant {
        name: "destruct-instrec-captures",
        about: "(instrec) lacks its side condition on free variables",
        rules: &InstrecCaptures,
    },
    Variant {
        name: "destruct-takes-outermost",
        about: "a variable is instantiated from its outermost binding",
        rules: &TakesOutermost,
    },
];

struct AppCaptures;

impl Rules for AppCaptures {
    fn app_avoids<'a>(&self, _: Term<'a>) -> &'a [Var] {
        &[]
    }
}

struct InstCapturesItself;

impl Rules for InstCapturesItself {
    fn let_reach(&self, frames_inside: usize) -> usize {
        frames_inside
    }
}

struct InstrecCaptures;

impl Rules for InstrecCaptures {
    fn letrec_reach(&self, _: usize) -> usize {
        0
    }
}

struct TakesOutermost;

impl Rules for TakesOutermost {
    fn binding<'a>(&self, s: &State<'a>, z: Var) -> Option<(usize, Frame<'a>)> {
        s.context.iter().enumerate().filter(|(_, frame)| frame.binds(z)).last()
    }
}
