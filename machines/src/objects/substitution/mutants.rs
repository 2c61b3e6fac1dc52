//! Planted bugs in substitution.

use super::{Rules, would_capture};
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
    fn under_binder<'a>(&self, lab: &'a Lab, b: Abs<'a>, x: Name, with: Term<'a>) -> Abs<'a> {
        if b.param == x {
            return b;
        }
        Abs { body: self.substitute(lab, b.body, x, with), ..b }
    }
}

struct RenamesCarelessly;

impl Rules for RenamesCarelessly {
    fn under_binder<'a>(&self, lab: &'a Lab, b: Abs<'a>, x: Name, with: Term<'a>) -> Abs<'a> {
        if b.param == x {
            return b;
        }
        if !would_capture(b, x, with) {
            return Abs { body: self.substitute(lab, b.body, x, with), ..b };
        }
        let param = b.param.fresh(|y| with.mentions(y));
        let renamed = self.substitute(lab, b.body, b.param, Kind::Var(param).term(lab));
        Abs { param, body: self.substitute(lab, renamed, x, with) }
    }
}

pub struct IgnoresShadowing;

impl Rules for IgnoresShadowing {
    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        term.replace(lab, &|a| matches!(a.kind, Kind::Var(y) if y == x).then_some(with))
    }
}
