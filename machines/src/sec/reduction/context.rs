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

/// `E[focus]`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct State<'a> {
    /// The number of layers. It comes first because it is the cheapest to compare.
    depth: usize,
    pub focus: Term<'a>,
    pub context: Context<'a>,
}

impl<'a> State<'a> {
    /// `term` in the empty context.
    #[inline]
    pub fn of(term: Term<'a>) -> Self {
        State { depth: 0, focus: term, context: Context::EMPTY }
    }

    /// Moves the hole to the next redex, and gives that; `None` if all is a value. The focus is
    /// then out of date, until the caller puts the reduct there.
    #[inline(always)]
    pub fn refocus(&mut self, lab: &'a Lab) -> Option<Kind<'a>> {
        let is_value = |term: Term<'_>| matches!(term.kind, Kind::Var(_) | Kind::Lambda(_));
        let mut kind = self.focus.kind;
        if is_value(self.focus) {
            let (layer, outer) = self.context.pop()?;
            self.context = outer;
            self.depth -= 1;
            kind = layer.fill(self.focus);
        }
        loop {
            let (layer, inner) = match kind {
                Kind::Apply(m, n) if !is_value(m) => (Layer::Operator(n), m),
                Kind::Apply(v, n) if !is_value(n) => (Layer::Operand(v), n),
                Kind::Grant(r, m) if !is_value(m) => (Layer::Grant(r), m),
                Kind::Frame(r, m) if !is_value(m) => (Layer::Frame(r), m),
                redex => return Some(redex),
            };
            self.context = self.context.push(lab, layer);
            self.depth += 1;
            kind = inner.kind;
        }
    }
}
