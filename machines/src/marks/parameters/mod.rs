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
        let mut rewrite = |kind: Kind<'a>| match Form::of(kind) {
            Some(Form::Parameterize(a, value, body)) => self.parameterize(lab, a, value, body),
            Some(Form::Parameter(a)) => self.parameter(lab, a),
            _ => kind.expr(lab),
        };
        link(lab, program.map(lab, |body| body.transform(lab, &mut rewrite)))
    }

    /// Figure 2.7: the body is marked with the current parameterization, extended by one binding.
    fn parameterize<'a>(&self, lab: &'a Lab, a: Name, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        let extended = Routine::Extend.call(lab, &[current(lab), Atom::Symbol(a).expr(lab), value]);
        Kind::Wcm(key(), extended, body).expr(lab)
    }

    /// A parameter is looked up in the current parameterization.
    fn parameter<'a>(&self, lab: &'a Lab, a: Name) -> Expr<'a> {
        Routine::LookUp.call(lab, &[current(lab), Atom::Symbol(a).expr(lab)])
    }
}

/// The most recent parameterization.
fn current(lab: &Lab) -> Expr<'_> {
    Routine::FirstMark.on_marks(lab, key())
}
