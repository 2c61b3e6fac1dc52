//! Planted bugs in substitution.

use super::Rules;
use crate::objects::{Abs, Kind, Term};
use crate::{Lab, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant { name: "substitution-captures", about: "a binder is never renamed", rules: &Captures },
    Variant {
        name: "substitution-renames-carelessly",
        about: "the new name of a binder may be free in its body",
        rules: &RenamesCarelessly,
    },
    Variant {
        name: "substitution-ignores-shadowing",
        about: "a binder of the variable does not stop it",
        rules: &IgnoresShadowing,
    },
];

struct Captures;

impl Rules for Captures {
    fn rename<'a>(&self, _: &'a Lab, b: Abs<'a>, _: Term<'a>) -> Abs<'a> {
        b
    }
}

struct RenamesCarelessly;

impl Rules for RenamesCarelessly {
    fn rename<'a>(&self, lab: &'a Lab, b: Abs<'a>, with: Term<'a>) -> Abs<'a> {
        let param: Name = b.param.fresh(|y| with.mentions(y));
        Abs { param, body: self.substitute(lab, b.body, b.param, Kind::Var(param).term(lab)) }
    }
}

pub struct IgnoresShadowing;

impl Rules for IgnoresShadowing {
    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        term.replace(lab, &|a| matches!(a.kind, Kind::Var(y) if y == x).then_some(with))
    }
}
