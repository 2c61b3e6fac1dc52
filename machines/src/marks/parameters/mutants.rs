//! Planted bugs in the translation of parameters.

use super::{Paper, Rules, current, key};
use crate::marks::cflow::extended::library::{Routine, in_new_frame};
use crate::marks::{Atom, Expr, Kind};
use crate::{Lab, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "parameters-forgets-others",
        about: "parameterize extends the empty parameterization",
        rules: &ForgetsOthers,
    },
    Variant {
        name: "parameters-lexical-scope",
        about: "a function sees the parameters of the place where it was made",
        rules: &LexicalScope,
    },
    Variant {
        name: "parameters-keeps-hidden-bindings",
        about: "a new binding hides the old one without replacing it",
        rules: &KeepsHiddenBindings,
    },
    Variant {
        name: "parameters-body-pushes-frame",
        about: "the body of a parameterize is not in tail position, as with dynamic-wind",
        rules: &BodyPushesFrame,
    },
];

struct ForgetsOthers;

impl Rules for ForgetsOthers {
    fn extend<'a>(&self, lab: &'a Lab, name: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        Routine::Extend.call(lab, &[Atom::Null.expr(lab), name, value])
    }
}

struct LexicalScope;

impl Rules for LexicalScope {
    fn lambda<'a>(&self, lab: &'a Lab, params: &'a [Name], body: Expr<'a>) -> Expr<'a> {
        let saved = Name::new("%saved");
        let restored = Kind::Wcm(key(), Kind::Var(saved).expr(lab), body).expr(lab);
        Kind::bind(lab, saved, current(lab), Paper.lambda(lab, params, restored))
    }
}

struct KeepsHiddenBindings;

impl Rules for KeepsHiddenBindings {
    fn extend<'a>(&self, lab: &'a Lab, name: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        let x = Name::letter('x');
        let binding = Kind::Cons(name, Kind::Var(x).expr(lab)).expr(lab);
        Kind::bind(lab, x, value, Kind::Cons(binding, current(lab)).expr(lab))
    }
}

struct BodyPushesFrame;

impl Rules for BodyPushesFrame {
    fn parameterize<'a>(&self, lab: &'a Lab, a: Name, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        Paper.parameterize(lab, a, value, in_new_frame(lab, body))
    }
}
