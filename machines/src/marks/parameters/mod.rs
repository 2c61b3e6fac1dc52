//! Parameters, as a translation into marks (section 2.3 and Figure 2.7).

pub mod mutants;

use std::sync::LazyLock;

use super::cflow::extended::Form;
use super::cflow::extended::library::{Routine, link};
use super::{Atom, Expr, Kind, Program};
use crate::{Lab, Name};

/// The key of the marks that hold parameterizations, which are lists of pairs.
pub fn key() -> Name {
    static KEY: LazyLock<Name> = LazyLock::new(|| Name::new("parameterization-key"));
    *KEY
}

/// The expansion of Figure 2.7.
pub struct Paper;

impl Rules for Paper {}

/// The translation.
pub trait Rules: Sync {
    /// Expands the forms for parameters and adds the library, which gives a program of `marks`.
    fn translate<'a>(&self, lab: &'a Lab, program: Program<'a>) -> Program<'a> {
        let mut rewrite = |kind: Kind<'a>| match (Form::of(kind), kind) {
            (Some(Form::Parameterize(a, value, body)), _) => self.parameterize(lab, a, value, body),
            (Some(Form::Parameter(a)), _) => self.parameter(lab, a),
            (_, Kind::Lambda(params, body)) => self.lambda(lab, params, body),
            _ => kind.expr(lab),
        };
        link(lab, program.map(lab, |body| body.transform(lab, &mut rewrite)))
    }

    /// Figure 2.7.
    fn parameterize<'a>(&self, lab: &'a Lab, a: Name, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        Kind::Wcm(key(), self.extend(lab, Atom::Symbol(a).expr(lab), value), body).expr(lab)
    }

    /// The current parameterization, with `name` bound to `value`.
    fn extend<'a>(&self, lab: &'a Lab, name: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        Routine::Extend.call(lab, &[current(lab), name, value])
    }

    fn parameter<'a>(&self, lab: &'a Lab, a: Name) -> Expr<'a> {
        Routine::LookUp.call(lab, &[current(lab), Atom::Symbol(a).expr(lab)])
    }

    /// A function captures no parameter.
    fn lambda<'a>(&self, lab: &'a Lab, params: &'a [Name], body: Expr<'a>) -> Expr<'a> {
        Kind::Lambda(params, body).expr(lab)
    }
}

/// The most recent parameterization.
fn current(lab: &Lab) -> Expr<'_> {
    Routine::FirstMark.on_marks(lab, key())
}
