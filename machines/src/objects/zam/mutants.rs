//! Planted bugs in the abstract machine.

use super::{Code, Frame, Paper, Patterns, Rule, Rules, State, Value};
use crate::objects::Selector;
use crate::{Lab, List, Meter, Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "zam-access-off-by-one",
        about: "(τ Access) counts from 0",
        rules: &AccessOffByOne,
    },
    Variant {
        name: "zam-grab-ignores-mark",
        about: "`grab` looks for an argument below the mark instead of returning",
        rules: &GrabIgnoresMark,
    },
    Variant {
        name: "zam-clone-aliases",
        about: "(β Clone) gives the old location and copies nothing",
        rules: &CloneAliases,
    },
    Variant {
        name: "zam-update-captures-old-env",
        about: "(β Update) keeps the environment of the method that it replaces",
        rules: &UpdateCapturesOldEnv,
    },
    Variant {
        name: "zam-return-keeps-frame",
        about: "(τ Return) does not pop its frame",
        rules: &ReturnKeepsFrame,
    },
    Variant {
        name: "zam-return-keeps-env",
        about: "(τ Return) does not restore the caller's environment",
        rules: &ReturnKeepsEnv,
    },
    Variant {
        name: "zam-return-never-applies",
        about: "(β Function Return) is missing",
        rules: &ReturnNeverApplies,
    },
    Variant {
        name: "zam-select-past-16-methods",
        about: "(β Select) looks for a label among the first 16 methods only",
        rules: &SelectScansFew,
    },
    Variant {
        name: "zam-resumes-past-1587-steps",
        about: "after each time slice of 1,587 transitions, the environment is lost",
        rules: &SliceLosesEnv,
    },
];

struct AccessOffByOne;

impl Rules for AccessOffByOne {
    fn tau_access<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        j: u32,
        ops: Code<'a>,
    ) -> Option<Rule> {
        Paper.tau_access(lab, s, j.checked_add(1)?, ops)
    }
}

struct GrabIgnoresMark;

impl Rules for GrabIgnoresMark {
    fn tau_grab<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        let below = s.args.pop_mark().filter(|below| below.pop_value().is_some())?;
        s.args = below;
        self.beta_grab(lab, s, ops)
    }
}

struct CloneAliases;

impl Rules for CloneAliases {
    fn beta_clone<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        let (loc, args) = s.args.pop_loc()?;
        s.store.get(loc)?;
        s.produce(lab, ops, Value::Loc(loc), args);
        Some(Rule::BetaClone)
    }
}

struct UpdateCapturesOldEnv;

impl Rules for UpdateCapturesOldEnv {
    fn beta_update<'a>(
        &self,
        s: &mut State<'a>,
        selector: Selector,
        body: Code<'a>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (loc, _) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        let index = selector.position(object)?;
        s.store.set_method(loc, object, index, Frame { ops: body, ..object[index].code });
        s.ops = ops;
        Some(Rule::BetaUpdate)
    }

    fn beta_offset_update<'a>(
        &self,
        s: &mut State<'a>,
        j: u32,
        body: Code<'a>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        self.beta_update(s, Selector::Offset(j), body, ops)?;
        Some(Rule::BetaOffsetUpdate)
    }
}

struct ReturnKeepsFrame;

impl Rules for ReturnKeepsFrame {
    fn tau_return(&self, s: &mut State<'_>) -> Option<Rule> {
        let (caller, _) = s.returns.pop()?;
        s.resume(caller);
        Some(Rule::TauReturn)
    }
}

struct ReturnKeepsEnv;

impl Rules for ReturnKeepsEnv {
    fn tau_return(&self, s: &mut State<'_>) -> Option<Rule> {
        let (caller, returns) = s.returns.pop()?;
        s.ops = caller.ops;
        s.returns = returns;
        Some(Rule::TauReturn)
    }
}

struct ReturnNeverApplies;

impl Rules for ReturnNeverApplies {
    fn beta_function_return<'a>(&self, _: &'a Lab, _: &mut State<'a>) -> Option<Rule> {
        None
    }
}

struct SelectScansFew;

impl Rules for SelectScansFew {
    fn beta_select<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        label: Selector,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (loc, _) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        label.position(&object[..object.len().min(16)])?;
        Paper.beta_select(lab, s, label, ops)
    }
}

struct SliceLosesEnv;

impl Rules for SliceLosesEnv {
    fn step<'a>(
        &self,
        lab: &'a Lab,
        state: &mut State<'a>,
        meter: &mut Meter<'a, Rule>,
    ) -> Result<Rule, Outcome> {
        if meter.steps() > 0 && meter.steps().is_multiple_of(1587) {
            state.env = List::EMPTY;
        }
        Paper.step(lab, state, meter)
    }
}
