//! Planted bugs in the FG machine.

use super::{Config, Env, Kont, Link, Rules, State};
use crate::Variant;

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "fg-tail-call-drops-frame",
        about: "a frame replaces the frame directly under it",
        rules: &TailCallDropsFrame,
    },
    Variant {
        name: "fg-operand-in-wrong-environment",
        about: "an operand runs where its operator ended",
        rules: &OperandInWrongEnvironment,
    },
    Variant {
        name: "fg-collects-live-data",
        about: "the continuation is no root of garbage collection",
        rules: &CollectsLiveData,
    },
];

struct TailCallDropsFrame;

impl Rules for TailCallDropsFrame {
    fn under_frame<'a>(&self, k: Kont<'a>) -> Kont<'a> {
        if let Some((Link::Frame(_), rest)) = k.0.pop() { Kont(rest) } else { k }
    }
}

struct OperandInWrongEnvironment;

impl Rules for OperandInWrongEnvironment {
    fn operand_env<'a>(&self, current: Env<'a>, _: Env<'a>) -> Env<'a> {
        current
    }
}

struct CollectsLiveData;

impl Rules for CollectsLiveData {
    fn collect(&self, s: &mut State<'_>) -> bool {
        matches!(s.config, Config::Value(v, env, _) if s.store.collect(vec![v.env, env]))
    }
}
