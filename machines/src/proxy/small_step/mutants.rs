//! Planted bugs in the small-step semantics.

use super::{Paper, Rules, string, trap};
use crate::proxy::{Binary, Constant, Kind, Term, Unary};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "small-step-right-to-left",
        about: "the last operand is evaluated first",
        rules: &RightToLeft,
    },
    Variant {
        name: "small-step-set-gives-trap-result",
        about: "an assignment through a proxy returns what the trap does",
        rules: &SetGivesTrapResult,
    },
    Variant {
        name: "small-step-right-calls-left",
        about: "[RIGHTPROXY] calls the left trap",
        rules: &RightCallsLeft,
    },
    Variant {
        name: "small-step-unary-is-always-minus",
        about: "[UNARYPROXY] passes \"-\" for every operator",
        rules: &UnaryIsAlwaysMinus,
    },
    Variant {
        name: "small-step-proxies-are-true",
        about: "[TESTPROXY] does not call the trap",
        rules: &ProxiesAreTrue,
    },
];

struct RightToLeft;

impl Rules for RightToLeft {
    fn hole(&self, e: Kind<'_>) -> Option<usize> {
        match e {
            Kind::Binary(_, _, right) if !right.is_value() => Some(1),
            _ => Paper.hole(e),
        }
    }
}

struct SetGivesTrapResult;

impl Rules for SetGivesTrapResult {
    fn setr_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, w: Term<'a>, v: Term<'a>) -> Term<'a> {
        trap(lab, h, "setr", &[w, v])
    }

    fn seti_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, r: Term<'a>, v: Term<'a>) -> Term<'a> {
        trap(lab, h, "seti", &[r, v])
    }
}

struct RightCallsLeft;

impl Rules for RightCallsLeft {
    fn right_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, op: Binary, r: Term<'a>) -> Term<'a> {
        trap(lab, h, "left", &[string(lab, op.spelling()), r])
    }
}

struct UnaryIsAlwaysMinus;

impl Rules for UnaryIsAlwaysMinus {
    fn unary_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, _: Unary) -> Term<'a> {
        trap(lab, h, "unary", &[string(lab, "-")])
    }
}

struct ProxiesAreTrue;

impl Rules for ProxiesAreTrue {
    fn test_proxy<'a>(&self, lab: &'a Lab, _: Term<'a>, e1: Term<'a>, e2: Term<'a>) -> Term<'a> {
        Kind::If(Constant::Boolean(true).term(lab), e1, e2).term(lab)
    }
}
