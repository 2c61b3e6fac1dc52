//! Reduction contexts, as lists of frames around the hole.

use crate::objects::{Abs, Kind, Selector, Term};
use crate::{Lab, List, Name};

/// One production of the grammar of `R`.
#[derive(Clone, Copy)]
pub enum Frame<'a> {
    /// `R.ℓ`
    Select(Selector),
    /// `R.ℓ ⇐ ς(x) b`
    Update(Selector, Abs<'a>),
    /// `clone(R)`
    Clone,
    /// `let x = R in b`
    Let(Abs<'a>),
    /// `a(R)`
    Argument(Term<'a>),
    /// `R(v)`
    Function(Term<'a>),
}

/// A frame, and the term in its hole.
pub type Hole<'a> = (Frame<'a>, Term<'a>);

/// `R`, innermost frame first.
pub type Context<'a> = List<'a, Frame<'a>>;

impl<'a> Frame<'a> {
    /// This frame with `a` in its hole.
    #[inline(always)]
    pub fn fill(self, a: Term<'a>) -> Kind<'a> {
        match self {
            Frame::Select(selector) => Kind::Select(a, selector),
            Frame::Update(selector, b) => Kind::Update(a, selector, b),
            Frame::Clone => Kind::Clone(a),
            Frame::Let(b) => Kind::Let(a, b),
            Frame::Argument(function) => Kind::Apply(function, a),
            Frame::Function(argument) => Kind::Apply(a, argument),
        }
    }
}

/// `R[a]`.
pub fn plug<'a>(lab: &'a Lab, context: Context<'a>, a: Term<'a>) -> Term<'a> {
    context.iter().fold(a, |a, frame| frame.fill(a).term(lab))
}

/// `R[•]`.
pub fn with_hole<'a>(lab: &'a Lab, context: Context<'a>) -> Term<'a> {
    plug(lab, context, Kind::Var(Name::HOLE).term(lab))
}
