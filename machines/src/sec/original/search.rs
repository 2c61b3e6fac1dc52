//! Finding the next redex, by going into a term and coming back out with its value.

use crate::Lab;
use crate::sec::reduction::{Context, Layer};
use crate::sec::{Kind, Permissions, Term};

/// The left-hand side of a reduction, without its context.
pub enum Redex<'a> {
    /// The whole term is a value.
    None,
    /// `V V`
    Call(Term<'a>, Term<'a>),
    /// `R[V]`
    Frame(Term<'a>),
    /// `grant R in V`
    Grant(Term<'a>),
    Test(Permissions, Term<'a>, Term<'a>),
    Fail,
}

/// The redex of `e[term]`. Leaves its context in `e`, and the layers of that in `depth`.
pub fn decompose<'a>(
    lab: &'a Lab,
    e: &mut Context<'a>,
    depth: &mut usize,
    mut term: Term<'a>,
) -> Redex<'a> {
    loop {
        let (layer, inner) = match term.kind {
            Kind::Test(r, m, n) => return Redex::Test(r, m, n),
            Kind::Fail => return Redex::Fail,
            Kind::Apply(m, n) => (Layer::Operator(n), m),
            Kind::Frame(r, m) => (Layer::Frame(r), m),
            Kind::Grant(r, m) => (Layer::Grant(r), m),
            Kind::Var(_) | Kind::Lambda(_) => {
                let Some((innermost, outer)) = e.pop() else { return Redex::None };
                *e = outer;
                *depth -= 1;
                match innermost {
                    Layer::Operator(n) => (Layer::Operand(term), n),
                    Layer::Operand(function) => return Redex::Call(function, term),
                    Layer::Frame(_) => return Redex::Frame(term),
                    Layer::Grant(_) => return Redex::Grant(term),
                }
            }
        };
        *e = e.push(lab, layer);
        *depth += 1;
        term = inner;
    }
}
