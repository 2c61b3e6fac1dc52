//! Evaluation contexts.

use crate::sec::{Kind, Permissions, Term};
use crate::{Lab, List};

/// One production of the grammar of `E`.
#[derive(Clone, Copy, PartialEq)]
pub enum Layer<'a> {
    /// `E M`
    Operator(Term<'a>),
    /// `V E`
    Operand(Term<'a>),
    /// `grant R in E`
    Grant(Permissions),
    /// `R[E]`
    Frame(Permissions),
}

/// `E`, innermost layer first.
pub type Context<'a> = List<'a, Layer<'a>>;

impl<'a> Layer<'a> {
    #[inline(always)]
    fn fill(self, term: Term<'a>) -> Kind<'a> {
        match self {
            Layer::Operator(m) => Kind::Apply(term, m),
            Layer::Operand(v) => Kind::Apply(v, term),
            Layer::Grant(r) => Kind::Grant(r, term),
            Layer::Frame(r) => Kind::Frame(r, term),
        }
    }
}

/// `E[term]`.
pub fn plug<'a>(lab: &'a Lab, e: Context<'a>, term: Term<'a>) -> Term<'a> {
    e.iter().fold(term, |term, layer| layer.fill(term).term(lab))
}

/// Moves the hole of `e`, which holds `focus`, to the next redex. `None` if all is a value.
#[inline(always)]
pub(super) fn refocus<'a>(
    lab: &'a Lab,
    e: &mut Context<'a>,
    depth: &mut usize,
    focus: Term<'a>,
) -> Option<Kind<'a>> {
    let is_value = |term: Term<'_>| matches!(term.kind, Kind::Var(_) | Kind::Lambda(_));
    let mut kind = focus.kind;
    if is_value(focus) {
        let (layer, outer) = e.pop()?;
        (*e, *depth, kind) = (outer, *depth - 1, layer.fill(focus));
    }
    loop {
        let (layer, inner) = match kind {
            Kind::Apply(m, n) if !is_value(m) => (Layer::Operator(n), m),
            Kind::Apply(v, n) if !is_value(n) => (Layer::Operand(v), n),
            Kind::Grant(r, m) if !is_value(m) => (Layer::Grant(r), m),
            Kind::Frame(r, m) if !is_value(m) => (Layer::Frame(r), m),
            redex => return Some(redex),
        };
        (*e, *depth, kind) = (e.push(lab, layer), *depth + 1, inner.kind);
    }
}
