//! Planted bugs in the resolution of labels.

use super::{Access, Layout, Resolved, Rules, Scope};
use crate::objects::{Abs, Kind, Selector, Term};
use crate::{Lab, Variant};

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
    fn selector(&self, lab: &Lab, layout: Layout<'_>, p: Selector, access: Access) -> Selector {
        let Selector::Label(label) = p else { return p };
        let index = layout.iter().rev().position(|&known| known == label);
        access.note(lab, index.is_some());
        index.map_or(p, |index| Selector::Offset(index as u32 + 1))
    }
}

struct SelectKeepsLayout;

impl Rules for SelectKeepsLayout {
    fn select<'a>(&self, scope: Scope<'a, '_>, a: Term<'a>, p: Selector) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        let p = self.selector(scope.lab, of_a, p, Access::Select);
        (Kind::Select(a, p), of_a)
    }
}

struct UpdateHasBodyLayout;

impl Rules for UpdateHasBodyLayout {
    fn update<'a>(
        &self,
        scope: Scope<'a, '_>,
        a: Term<'a>,
        p: Selector,
        b: Abs<'a>,
    ) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        let p = self.selector(scope.lab, of_a, p, Access::Update);
        let (b, of_b) = self.under(scope, of_a, b);
        (Kind::Update(a, p, b), of_b)
    }
}

struct LetHasBoundLayout;

impl Rules for LetHasBoundLayout {
    fn let_in<'a>(&self, scope: Scope<'a, '_>, a: Term<'a>, b: Abs<'a>) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        let (b, _) = self.under(scope, of_a, b);
        (Kind::Let(a, b), of_a)
    }
}

struct KeepsHiddenLayout;

impl Rules for KeepsHiddenLayout {
    fn under<'a>(
        &self,
        scope: Scope<'a, '_>,
        of_param: Layout<'a>,
        b: Abs<'a>,
    ) -> (Abs<'a>, Layout<'a>) {
        let inner = if of_param.is_empty() { scope } else { scope.with(b.param, of_param) };
        let (body, layout) = self.resolve(inner, b.body);
        (Abs { body, ..b }, layout)
    }
}
