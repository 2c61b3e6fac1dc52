//! Planted bugs in the small-step semantics.

use super::{Paper, Rules, string, trap};
use crate::proxy::{Binary, Constant, Kind, State, Term, Unary};
use crate::{Lab, Limit, Outcome, Run, Variant};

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
    Variant {
        name: "small-step-raw-is-proxy",
        about: "[ISNOTPROXY] gives true",
        rules: &RawIsProxy,
    },
    Variant {
        name: "small-step-watchdog-past-697-steps",
        about: "a long run is taken for one that diverges",
        rules: &Watchdog,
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

struct RawIsProxy;

impl Rules for RawIsProxy {
    fn is_not_proxy<'a>(&self, lab: &'a Lab) -> Term<'a> {
        Constant::Boolean(true).term(lab)
    }
}

struct Watchdog;

impl Rules for Watchdog {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        const STEPS: u64 = 697;
        let run = Paper.run(lab, term, fuel.min(STEPS));
        if fuel > STEPS && run.outcome == Outcome::Unknown(Limit::Fuel) {
            return Run::new(Err(Outcome::Diverges), run.steps);
        }
        run
    }
}
