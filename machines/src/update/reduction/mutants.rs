//! Planted bugs in (upd-replace-ok).

use super::{
    Checker, Offers, Paper, Patch, Program, Rule, Rules, State, Target, binders_of, check, rebind,
    scope_of,
};
use crate::rebind::{Answer, Values, driver};
use crate::{Lab, Run, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-accepts-any-type",
        about: "the new expression may have another type than the old",
        rules: &AcceptsAnyType,
    },
    Variant {
        name: "reduction-replaces-outermost",
        about: "the side condition xⱼ ∉ hb(E₃′) is missing",
        rules: &ReplacesOutermost,
    },
    Variant {
        name: "reduction-links-at-update",
        about: "the new expression is linked where the update is",
        rules: &LinksAtUpdate,
    },
    Variant {
        name: "reduction-patch-is-captured",
        about: "the new expression is not rebound, so old tags capture it",
        rules: &PatchIsCaptured,
    },
    Variant {
        name: "reduction-update-past-1176-steps",
        about: "after 1,176 steps a program counts as hot, and every update is refused",
        rules: &HotCodeIsFrozen,
    },
];

struct AcceptsAnyType;

impl Rules for AcceptsAnyType {
    fn replace<'a>(&self, lab: &'a Lab, s: State<'a>, patch: Patch<'a>) -> Option<State<'a>> {
        let inside = binders_of(s.context, patch.name).next()?;
        let target = Target::around(lab, s, inside)?;
        let e = rebind(lab, target.outside, patch.term)?;
        let (_, e) = Checker::annotating(lab).infer(scope_of(lab, target.outside), e).ok()?;
        Some(target.bound_to(lab, e))
    }
}

struct ReplacesOutermost;

impl Rules for ReplacesOutermost {
    fn replace<'a>(&self, lab: &'a Lab, s: State<'a>, patch: Patch<'a>) -> Option<State<'a>> {
        let inside = binders_of(s.context, patch.name).last()?;
        let target = Target::around(lab, s, inside)?;
        let e = rebind(lab, target.outside, patch.term)?;
        let e = check(lab, target.outside, e, target.ty)?;
        Some(target.bound_to(lab, e))
    }
}

struct LinksAtUpdate;

impl Rules for LinksAtUpdate {
    fn replace<'a>(&self, lab: &'a Lab, s: State<'a>, patch: Patch<'a>) -> Option<State<'a>> {
        let inside = binders_of(s.context, patch.name).next()?;
        let target = Target::around(lab, s, inside)?;
        let e = rebind(lab, s.context, patch.term)?;
        let e = check(lab, s.context, e, target.ty)?;
        Some(target.bound_to(lab, e))
    }
}

struct PatchIsCaptured;

impl Rules for PatchIsCaptured {
    fn replace<'a>(&self, lab: &'a Lab, s: State<'a>, patch: Patch<'a>) -> Option<State<'a>> {
        let inside = binders_of(s.context, patch.name).next()?;
        let target = Target::around(lab, s, inside)?;
        let e = check(lab, target.outside, patch.term, target.ty)?;
        Some(target.bound_to(lab, e))
    }
}

struct HotCodeIsFrozen;

impl Rules for HotCodeIsFrozen {
    fn run<'a>(
        &self,
        lab: &'a Lab,
        strategy: Values,
        program: Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        let mut offers = Offers::new(lab, program.updates);
        let mut steps = 0;
        let run = driver::reduce::<Rule>(lab, strategy, program.main.term, fuel, |s| {
            steps += 1;
            let rules: &dyn Rules = if steps > 1_176 { &Frozen } else { &Paper };
            Ok(rules.step(lab, strategy, s, &mut offers))
        });
        offers.report(run)
    }
}

struct Frozen;

impl Rules for Frozen {
    fn replace<'a>(&self, _: &'a Lab, _: State<'a>, _: Patch<'a>) -> Option<State<'a>> {
        None
    }
}
