//! Planted bugs in (upd-replace-ok).

use super::{Checker, Context, Rules, binds_identifier, scope_of};
use crate::rebind::{Term, Type};
use crate::{Lab, Name, Variant};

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
    fn check<'a>(
        &self,
        lab: &'a Lab,
        context: Context<'a>,
        e: Term<'a>,
        _: Type<'a>,
    ) -> Option<Term<'a>> {
        Checker::annotating(lab).infer(scope_of(lab, context), e).ok().map(|(_, e)| e)
    }
}

struct ReplacesOutermost;

impl Rules for ReplacesOutermost {
    fn target(&self, context: Context<'_>, name: Name) -> Option<usize> {
        context
            .iter()
            .enumerate()
            .filter(|&(_, frame)| binds_identifier(frame, name))
            .last()
            .map(|(inside, _)| inside)
    }
}

struct LinksAtUpdate;

impl Rules for LinksAtUpdate {
    fn visible<'a>(&self, whole: Context<'a>, _: Context<'a>) -> Context<'a> {
        whole
    }
}

struct PatchIsCaptured;

impl Rules for PatchIsCaptured {
    fn link<'a>(&self, _: &'a Lab, _: Context<'a>, e: Term<'a>) -> Option<Term<'a>> {
        Some(e)
    }
}
