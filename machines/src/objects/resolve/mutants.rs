//! Planted bugs in the resolution of labels.

use super::{Layout, Rules, Scope};
use crate::{Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "resolve-counts-from-the-end",
        about: "offsets are counted from the last method",
        rules: &CountsFromTheEnd,
    },
    Variant {
        name: "resolve-select-keeps-layout",
        about: "a select has the layout of its object",
        rules: &SelectKeepsLayout,
    },
    Variant {
        name: "resolve-update-has-body-layout",
        about: "an update has the layout of its new body",
        rules: &UpdateHasBodyLayout,
    },
    Variant {
        name: "resolve-let-has-bound-layout",
        about: "a let has the layout of what it binds",
        rules: &LetHasBoundLayout,
    },
    Variant {
        name: "resolve-keeps-hidden-layout",
        about: "a variable of unknown layout hides no outer one",
        rules: &KeepsHiddenLayout,
    },
];

struct CountsFromTheEnd;

impl Rules for CountsFromTheEnd {
    fn offset(&self, layout: Layout<'_>, label: Name) -> Option<usize> {
        layout.iter().rev().position(|&known| known == label).map(|index| index + 1)
    }
}

struct SelectKeepsLayout;

impl Rules for SelectKeepsLayout {
    fn selected<'a>(&self, of_a: Layout<'a>) -> Layout<'a> {
        of_a
    }
}

struct UpdateHasBodyLayout;

impl Rules for UpdateHasBodyLayout {
    fn updated<'a>(&self, _: Layout<'a>, of_b: Layout<'a>) -> Layout<'a> {
        of_b
    }
}

struct LetHasBoundLayout;

impl Rules for LetHasBoundLayout {
    fn bound<'a>(&self, of_a: Layout<'a>, _: Layout<'a>) -> Layout<'a> {
        of_a
    }
}

struct KeepsHiddenLayout;

impl Rules for KeepsHiddenLayout {
    fn extend<'a, 's>(&self, scope: Scope<'a, 's>, x: Name, layout: Layout<'a>) -> Scope<'a, 's> {
        if layout.is_empty() { scope } else { scope.with(x, layout) }
    }
}
