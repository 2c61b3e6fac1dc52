//! Planted bugs in λd.

use super::{Attempt, Occurrence, Paper, Rule, Rules, State, Step, head, instantiate_from};
use crate::rebind::Term;
use crate::{Lab, Variant};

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

struct InstCapturesItself;

impl Rules for InstCapturesItself {
    fn inst_1<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        u: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside, u.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Inst1, u))
    }

    fn inst_2<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        u: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside, u.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Inst2, u))
    }
}

struct InstrecCaptures;

impl Rules for InstrecCaptures {
    fn instrec_1<'a>(
        &self,
        _: &'a Lab,
        s: &mut State<'a>,
        _: usize,
        function: Term<'a>,
    ) -> Attempt<'a> {
        Attempt::Done(s.reduce_to(Rule::Instrec1, function))
    }

    fn instrec_2<'a>(
        &self,
        _: &'a Lab,
        s: &mut State<'a>,
        _: usize,
        function: Term<'a>,
    ) -> Attempt<'a> {
        Attempt::Done(s.reduce_to(Rule::Instrec2, function))
    }
}

struct TakesOutermost;

impl Rules for TakesOutermost {
    fn instantiate<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        found: Occurrence<'a>,
    ) -> Option<Attempt<'a>> {
        let frames = found.state.context.iter().enumerate();
        let outermost = frames.filter(|(_, frame)| frame.binds(found.z)).last()?;
        Some(instantiate_from(self, lab, s, found, outermost))
    }
}
