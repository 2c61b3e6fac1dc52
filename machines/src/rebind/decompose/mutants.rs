//! Planted bugs in the grammar of contexts and rules.

use super::{Context, Frame, Hole, Paper, Rules, Setting, head};
use crate::Variant;
use crate::rebind::{Kind, Term, Values, Var};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "grammar-ignores-shadowing",
        about: "(inst) lacks the side condition z ∉ hb(E₃)",
        rules: &IgnoresShadowing,
    },
    Variant {
        name: "grammar-pairs-in-any-order",
        about: "(e, _) is a context even when e is no value",
        rules: &PairsInAnyOrder,
    },
];

struct IgnoresShadowing;

impl Rules for IgnoresShadowing {
    fn matches_inst(&self, z: Var, _: Context<'_>, e: Term<'_>) -> bool {
        e.kind == Kind::Var(z)
    }

    fn matches_inst_1<'a>(
        &self,
        setting: Setting<'a>,
        z: Var,
        _: Context<'a>,
        e: Term<'a>,
    ) -> bool {
        setting.destructed(e).is_some_and(|(_, u)| head(u).kind == Kind::Var(z))
    }
}

struct PairsInAnyOrder;

impl Rules for PairsInAnyOrder {
    fn atomic_contexts<'a>(&self, values: Values, e: Term<'a>) -> [Option<Hole<'a>>; 2] {
        match e.kind {
            Kind::Pair(a, b) => [Some((Frame::First(b), a)), Some((Frame::Second(a), b))],
            _ => Paper.atomic_contexts(values, e),
        }
    }
}
