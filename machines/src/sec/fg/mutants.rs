//! Planted bugs in the FG machine.

use super::{Closure, Config, Env, Kont, Link, Paper, Rules, State, Step};
use crate::Variant;
use crate::sec::{Permissions, Term};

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
    Variant {
        name: "fg-walk-past-39-links",
        about: "OK gives up after 39 links, and lets the test succeed",
        rules: &ShallowWalk,
    },
];

struct TailCallDropsFrame;

impl Rules for TailCallDropsFrame {
    fn frame<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        let k = if let Some((Link::Frame(_), rest)) = k.0.pop() { Kont(rest) } else { k };
        Paper.frame(s, r, m, env, k)
    }
}

struct OperandInWrongEnvironment;

impl Rules for OperandInWrongEnvironment {
    fn push<'a>(
        &self,
        s: &State<'a>,
        v: Closure<'a>,
        m: Term<'a>,
        saved: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        let env = if let Config::Value(_, current, _) = s.config { current } else { saved };
        Paper.push(s, v, m, env, k)
    }
}

struct CollectsLiveData;

impl Rules for CollectsLiveData {
    fn collect(&self, s: &mut State<'_>) -> bool {
        let Config::Value(v, env, _) = s.config else { return false };
        s.store.collect(vec![v.env, env])
    }
}

struct ShallowWalk;

impl Rules for ShallowWalk {
    fn ok(&self, mut r: Permissions, Kont(links): Kont<'_>) -> bool {
        const LINKS: usize = 39;
        for link in links.iter().take(LINKS) {
            match link {
                Link::Frame(held) if !r.is_subset(held) => return false,
                Link::Grant(granted) => r = r - granted,
                Link::Push(..) | Link::Call(_) | Link::Frame(_) => {}
            }
        }
        true
    }
}
