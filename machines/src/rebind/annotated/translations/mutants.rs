//! Planted bugs in the translations and predicates of the appendix.

use super::{Environment, Hole, Kind, Paper, Rules, Term, parts_of_binding, unannotated};
use crate::rebind::context::head;
use crate::{Lab, Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "image-skips-function-bodies",
        about: "⟦a⟧Φ leaves the variables under a λ as they are",
        rules: &SkipsFunctionBodies,
    },
    Variant {
        name: "image-keeps-zeros",
        about: "⟦a⟧Φ treats a let₀ as a let₁",
        rules: &KeepsZeros,
    },
    Variant {
        name: "image-substitutes-ones",
        about: "⟦a⟧Φ treats a let₁ as a let₀",
        rules: &SubstitutesOnes,
    },
    Variant {
        name: "image-gives-bound-value",
        about: "the image of a let₀ is that of its value, not of its body",
        rules: &GivesBoundValue,
    },
    Variant {
        name: "erasure-gives-tag",
        about: "ε gives the tag of a function, not the function",
        rules: &GivesTag,
    },
    Variant {
        name: "erasure-swaps-parts",
        about: "ε swaps the value and the body of a let₀",
        rules: &SwapsParts,
    },
    Variant {
        name: "collapse-drops-bindings",
        about: "⟦u⟧ drops the outer bindings without substituting them",
        rules: &DropsBindings,
    },
    Variant {
        name: "wf-overlooks-arguments",
        about: "wf does not look at the argument of an application",
        rules: &OverlooksArguments,
    },
    Variant {
        name: "normal-forms-stop-at-bindings",
        about: "the normal forms do not look under a let₀",
        rules: &StopsAtBindings,
    },
];

struct SkipsFunctionBodies;

impl Rules for SkipsFunctionBodies {
    fn image_of_function<'a>(&self, _: &'a Lab, a: Term<'a>, _: Environment<'a>) -> Term<'a> {
        a
    }
}

struct KeepsZeros;

impl Rules for KeepsZeros {
    fn image_of_zero<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        self.image_of_one(lab, a, phi)
    }
}

struct SubstitutesOnes;

impl Rules for SubstitutesOnes {
    fn image_of_one<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        match a.kind {
            Kind::Let(..) => self.image_of_zero(lab, a, phi),
            _ => Paper.image_of_one(lab, a, phi),
        }
    }
}

struct GivesBoundValue;

impl Rules for GivesBoundValue {
    fn image_of_zero<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        let (_, u, _) = parts_of_binding(lab, a);
        self.image(lab, u, phi)
    }
}

struct GivesTag;

impl Rules for GivesTag {
    fn erase_node<'a>(&self, lab: &'a Lab, kind: Kind<'a>) -> Term<'a> {
        if let Kind::Unrolled(z, _) = kind { z } else { Paper.erase_node(lab, kind) }
    }
}

struct SwapsParts;

impl Rules for SwapsParts {
    fn erase_node<'a>(&self, lab: &'a Lab, kind: Kind<'a>) -> Term<'a> {
        match kind {
            Kind::Let(z, u, body) if z.is_zero => Kind::Let(unannotated(lab, z), body, u).term(lab),
            _ => Paper.erase_node(lab, kind),
        }
    }
}

struct DropsBindings;

impl Rules for DropsBindings {
    fn collapse<'a>(&self, lab: &'a Lab, u: Term<'a>) -> Result<Term<'a>, Outcome> {
        Paper.collapse(lab, head(u))
    }
}

struct OverlooksArguments;

impl Rules for OverlooksArguments {
    fn is_well_formed_application(&self, function: Term<'_>, _: Term<'_>) -> bool {
        self.is_well_formed(function)
    }
}

struct StopsAtBindings;

impl Rules for StopsAtBindings {
    fn positions<'a>(&self, a: Term<'a>) -> [Option<Hole<'a>>; 2] {
        Paper.positions(a).map(|hole| hole.filter(|(frame, _)| !frame.is_binding_or_mark()))
    }
}
