//! Planted bugs in the reduction semantics of λmarsh.

use super::{Context, Rules, rebind, split_at_marks, with_bindings};
use crate::rebind::{Binder, Term, Var};
use crate::{Lab, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-unmarshal-captures",
        about: "(unmarshal) lacks its side condition dhb",
        rules: &UnmarshalCaptures,
    },
    Variant {
        name: "reduction-takes-outermost-mark",
        about: "the outermost mark of a name counts, not the nearest",
        rules: &TakesOutermostMark,
    },
    Variant {
        name: "reduction-rebinds-leftmost",
        about: "rebind takes the outermost binder of an identifier",
        rules: &RebindsLeftmost,
    },
    Variant {
        name: "reduction-rebind-ignores-types",
        about: "rebind does not compare types",
        rules: &RebindIgnoresTypes,
    },
    Variant {
        name: "reduction-marshal-drops-marks",
        about: "(marshal) copies the lets inside the mark, but not the marks",
        rules: &MarshalDropsMarks,
    },
    Variant {
        name: "reduction-marshal-copies-nothing",
        about: "(marshal) leaves the bindings inside the mark behind",
        rules: &MarshalCopiesNothing,
    },
];

struct UnmarshalCaptures;

impl Rules for UnmarshalCaptures {
    fn must_not_capture(&self, _: usize) -> usize {
        0
    }
}

struct TakesOutermostMark;

impl Rules for TakesOutermostMark {
    fn find_mark<'a>(&self, context: Context<'a>, mark: Name) -> Option<(usize, Context<'a>)> {
        split_at_marks(context, mark).last()
    }
}

struct RebindsLeftmost;

impl Rules for RebindsLeftmost {
    fn rebind<'a>(
        &self,
        lab: &'a Lab,
        gamma: &[Binder<'a>],
        l: &[Binder<'a>],
    ) -> Option<&'a [(Var, Term<'a>)]> {
        rebind(lab, gamma, lab.collect(l.iter().rev().copied()))
    }
}

struct RebindIgnoresTypes;

impl Rules for RebindIgnoresTypes {
    fn rebind<'a>(
        &self,
        lab: &'a Lab,
        gamma: &[Binder<'a>],
        l: &[Binder<'a>],
    ) -> Option<&'a [(Var, Term<'a>)]> {
        let untyped =
            |all: &[Binder<'a>]| lab.collect(all.iter().map(|z| Binder { ty: None, ..*z }));
        rebind(lab, untyped(gamma), untyped(l))
    }
}

struct MarshalDropsMarks;

impl Rules for MarshalDropsMarks {
    fn pack<'a>(&self, lab: &'a Lab, context: Context<'a>, inside: usize, u: Term<'a>) -> Term<'a> {
        with_bindings(
            lab,
            context
                .iter()
                .take(inside)
                .filter(|frame| !matches!(frame, crate::rebind::context::Frame::Mark(_))),
            u,
        )
    }
}

struct MarshalCopiesNothing;

impl Rules for MarshalCopiesNothing {
    fn pack<'a>(&self, _: &'a Lab, _: Context<'a>, _: usize, u: Term<'a>) -> Term<'a> {
        u
    }
}
