//! Planted bugs in the big-step semantics.

use super::{Derivation, Derived, Paper, Rule, Rules};
use crate::objects::{Abs, Kind, Selector, Term};
use crate::{Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "big-step-left-to-right",
        about: "a function is evaluated before its argument",
        rules: &LeftToRight,
    },
    Variant {
        name: "big-step-update-copies",
        about: "an update changes a fresh copy of the object",
        rules: &UpdateCopies,
    },
    Variant {
        name: "big-step-offset-from-zero",
        about: "a select counts offsets from 0, and does not check the bound",
        rules: &OffsetFromZero,
    },
    Variant {
        name: "big-step-let-drops-effects",
        about: "the body of a let misses the bound term's updates to older objects",
        rules: &LetDropsEffects,
    },
    Variant {
        name: "big-step-objects-are-values",
        about: "(Subst Value) also matches an object literal, so two rules overlap",
        rules: &ObjectsAreValues,
    },
    Variant {
        name: "big-step-clone-past-109-cells",
        about: "(Subst Clone) gives the original once the store has 109 objects",
        rules: &CloneSharesWhenFull,
    },
];

struct LeftToRight;

impl Rules for LeftToRight {
    fn appl<'a>(&self, d: &mut Derivation<'a>, b: Term<'a>, a: Term<'a>) -> Derived<'a> {
        let Kind::Lambda(function) = self.premise(d, b)?.kind else { return Err(Outcome::Stuck) };
        let u = self.premise(d, a)?;
        let body = d.substitute(Rule::Appl, function, u)?;
        self.premise(d, body)
    }
}

struct UpdateCopies;

impl Rules for UpdateCopies {
    fn update<'a>(
        &self,
        d: &mut Derivation<'a>,
        a: Term<'a>,
        label: Selector,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let receiver = self.premise(d, a)?;
        let (_, o) = d.dereference(receiver)?;
        let j = label.position(o).ok_or(Outcome::Stuck)?;
        let copy = d.store.alloc(o);
        d.store.set_method(copy, o, j, b);
        Ok(d.reduce_to(Rule::Update, Kind::Loc(copy).term(d.lab)))
    }
}

struct OffsetFromZero;

impl Rules for OffsetFromZero {
    fn offset_select<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, j: u32) -> Derived<'a> {
        let receiver = self.premise(d, a)?;
        let (_, o) = d.dereference(receiver)?;
        // Panics past the end, on purpose: a checker must survive a machine that crashes.
        let body = d.substitute(Rule::OffsetSelect, o[j as usize].code, receiver)?;
        self.premise(d, body)
    }
}

struct LetDropsEffects;

impl Rules for LetDropsEffects {
    fn let_in<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, b: Abs<'a>) -> Derived<'a> {
        let before = d.store.clone();
        let v = self.premise(d, a)?;
        // New objects stay, or a dangling location would give the bug away at once.
        for (loc, o) in before.iter() {
            d.store.set(loc, o);
        }
        let body = d.substitute(Rule::Let, b, v)?;
        self.premise(d, body)
    }
}

/// (Subst Value) comes before (Subst Object), so `run` goes wrong and `run_reversed` does not.
struct ObjectsAreValues;

impl Rules for ObjectsAreValues {
    fn matches(&self, rule: Rule, term: Term<'_>) -> bool {
        matches!((rule, term.kind), (Rule::Value, Kind::Object(_))) || Paper.matches(rule, term)
    }
}

struct CloneSharesWhenFull;

impl Rules for CloneSharesWhenFull {
    fn clone_object<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>) -> Derived<'a> {
        let original = self.premise(d, a)?;
        let (loc, o) = d.dereference(original)?;
        let copy = if d.store.extent() < 109 { d.store.alloc(o) } else { loc };
        Ok(d.reduce_to(Rule::Clone, Kind::Loc(copy).term(d.lab)))
    }
}
