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
