//! Planted bugs in (upd-replace-ok).

use super::{Checker, Patch, Rules, State, Target, binders_of, check, rebind, scope_of};
use crate::{Lab, Variant};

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
