//! Planted bugs in the grammar of contexts and rules.

use super::{Context, Frame, Rules};
use crate::Variant;
use crate::rebind::{Term, Values, Var};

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
    fn is_visible(&self, _: Var, _: Context<'_>) -> bool {
        true
    }
}

struct PairsInAnyOrder;

impl Rules for PairsInAnyOrder {
    fn may_pass(&self, frame: Frame<'_>, part: Term<'_>, values: Values) -> bool {
        matches!(frame, Frame::First(_)) || part.is_value(values)
    }
}
