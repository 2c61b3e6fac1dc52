//! Planted bugs in the resolution relation.

use super::{Layout, Paper, Rules};
use crate::Variant;
use crate::objects::Selector;

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "relation-must-resolve",
    about: "a label of a known layout is related only to its offset, and not to itself",
    rules: &MustResolve,
}];

struct MustResolve;

impl Rules for MustResolve {
    fn selectors(&self, layout: Layout<'_>, p: Selector, q: Selector) -> bool {
        let is_kept = matches!(q, Selector::Label(label) if layout.contains(&label));
        !is_kept && Paper.selectors(layout, p, q)
    }
}
