//! Planted bugs in the reduction semantics of λmarsh.

use super::{Paper, Rule, Rules, Site, rebind, split_at_marks, typed_binders};
use crate::rebind::context::{Context, Frame, State, head, with_bindings};
use crate::rebind::step::{Attempt, Step};
use crate::rebind::{Binder, Kind, Term, Var};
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
    Variant {
        name: "reduction-marshal-past-7-binders",
        about: "(marshal) lists only the nearest 7 binders outside the mark",
        rules: &ShortEnvironment,
    },
];

struct UnmarshalCaptures;

impl Rules for UnmarshalCaptures {
    fn unmarshal<'a>(
        &self,
        site: &mut Site<'a>,
        s: &mut State<'a>,
        mark: Name,
        value: Term<'a>,
    ) -> Attempt<'a> {
        let lab = site.lab;
        let Kind::Marshalled(gamma, u) = head(value).kind else {
            return Attempt::Done(Step::err(Rule::UngrabErr1));
        };
        let Some((_, outside)) = self.split_at_mark(s.context, mark) else {
            return Attempt::Done(Step::err_prime(Rule::UngrabErr2));
        };
        let binders = typed_binders(lab, site.library, outside);
        let Some(substitution) = self.rebind(lab, gamma, binders) else {
            return Attempt::Done(Step::err_prime(Rule::UngrabErr3));
        };
        let rebound = u.substitute(lab, substitution);
        site.rebindings += u32::from(!u.free().is_empty());
        Attempt::Done(s.reduce_to(Rule::Unmarshal, rebound))
    }
}

struct TakesOutermostMark;

impl Rules for TakesOutermostMark {
    fn split_at_mark<'a>(&self, context: Context<'a>, mark: Name) -> Option<(usize, Context<'a>)> {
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
    fn bindmark<'a>(
        &self,
        lab: &'a Lab,
        context: Context<'a>,
        inside: usize,
        u: Term<'a>,
    ) -> Term<'a> {
        let frames = context.iter().take(inside);
        with_bindings(lab, frames.filter(|frame| !matches!(frame, Frame::Mark(_))), u)
    }
}

struct MarshalCopiesNothing;

impl Rules for MarshalCopiesNothing {
    fn bindmark<'a>(&self, _: &'a Lab, _: Context<'a>, _: usize, u: Term<'a>) -> Term<'a> {
        u
    }
}

struct ShortEnvironment;

impl Rules for ShortEnvironment {
    fn marshal<'a>(&self, site: &Site<'a>, s: &mut State<'a>, mark: Name, u: Term<'a>) -> Step<'a> {
        let step = Paper.marshal(site, s, mark, u);
        if let Kind::Marshalled(gamma, packed) = s.focus.kind {
            s.focus =
                Kind::Marshalled(&gamma[gamma.len().saturating_sub(7)..], packed).term(site.lab);
        }
        step
    }
}
