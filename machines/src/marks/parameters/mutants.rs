//! Planted bugs in the translation of parameters.

use super::{Paper, Rules, current, key};
use crate::marks::cflow::extended::library::{Routine, in_new_frame};
use crate::marks::{Atom, Expr, Kind, Program};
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
    fn parameterize<'a>(&self, lab: &'a Lab, a: Name, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        let empty = Atom::Null.expr(lab);
        let extended = Routine::Extend.call(lab, &[empty, Atom::Symbol(a).expr(lab), value]);
        Kind::Wcm(key(), extended, body).expr(lab)
    }
}

struct LexicalScope;

impl Rules for LexicalScope {
    fn translate<'a>(&self, lab: &'a Lab, program: Program<'a>) -> Program<'a> {
        let saved = Name::new("%saved");
        let mut capture = |kind: Kind<'a>| {
            let Kind::Lambda(params, body) = kind else { return kind.expr(lab) };
            let restored = Kind::Wcm(key(), Kind::Var(saved).expr(lab), body).expr(lab);
            Kind::bind(lab, saved, current(lab), Kind::Lambda(params, restored).expr(lab))
        };
        Paper.translate(lab, program.map(lab, |body| body.transform(lab, &mut capture)))
    }
}

struct KeepsHiddenBindings;

impl Rules for KeepsHiddenBindings {
    fn parameterize<'a>(&self, lab: &'a Lab, a: Name, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        let x = Name::letter('x');
        let binding = Kind::Cons(Atom::Symbol(a).expr(lab), Kind::Var(x).expr(lab)).expr(lab);
        let extended = Kind::bind(lab, x, value, Kind::Cons(binding, current(lab)).expr(lab));
        Kind::Wcm(key(), extended, body).expr(lab)
    }
}

struct BodyPushesFrame;

impl Rules for BodyPushesFrame {
    fn parameterize<'a>(&self, lab: &'a Lab, a: Name, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        Paper.parameterize(lab, a, value, in_new_frame(lab, body))
    }
}
