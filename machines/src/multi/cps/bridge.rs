//! `exp` and `imp` (section 4): from a call-by-name term to a CPS computation, and back.

use super::Builder;
use crate::multi::Language::{ByName, ByValue};
use crate::multi::{Kind, Term, Type};

/// How `exp` at `ℕ` evaluates `x` before it goes on to `k`.
#[derive(Clone, Copy)]
pub enum Forcing {
    /// `k (x + 0)`, which under call by name does not.
    AsPrinted,
    /// With a call by value.
    Boundary,
    /// `x + ... + x + k x`, which is pure, but adds that many times `x` to the answer.
    Sum(usize),
}

/// `exp` as published, and `imp` with its repair.
pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// At a function type, `λf. λk. k (λx. exp (f (imp x)))`.
    fn exp<'a>(&self, b: &Builder<'a>, forcing: Forcing, ty: Type<'a>) -> Term<'a> {
        let Type::Arrow(&(takes, gives)) = ty else {
            return b.lambda('x', |x| b.lambda('k', |k| force(b, forcing, x, k)));
        };
        let import = |x| b.call(self.imp(b, forcing, takes), [x]);
        let export = |result| b.call(self.exp(b, forcing, gives), [result]);
        b.lambda('f', |f| b.unit(|| b.lambda('x', |x| export(b.call(f, [import(x)])))))
    }

    /// At a function type, `λc. λx. imp (λk. c (λf. f (exp x) k))`, so that `σ` is always `ℕ`.
    fn imp<'a>(&self, b: &Builder<'a>, forcing: Forcing, ty: Type<'a>) -> Term<'a> {
        let Type::Arrow(&(takes, gives)) = ty else {
            return b.lambda('c', |c| b.call(c, [b.identity()]));
        };
        let export = |x| b.call(self.exp(b, forcing, takes), [x]);
        let call = |c, x| b.lambda('k', |k| b.bind(c, 'f', |f| b.call(f, [export(x), k])));
        b.lambda('c', |c| b.lambda('x', |x| b.call(self.imp(b, forcing, gives), [call(c, x)])))
    }
}

/// `imp` as published.
pub struct Printed;

impl Rules for Printed {
    /// `λc. c (λf. λx. imp (f (exp x)))`.
    fn imp<'a>(&self, b: &Builder<'a>, forcing: Forcing, ty: Type<'a>) -> Term<'a> {
        let Type::Arrow(&(takes, gives)) = ty else { return Paper.imp(b, forcing, ty) };
        let export = |x| b.call(self.exp(b, forcing, takes), [x]);
        let import = |result| b.call(self.imp(b, forcing, gives), [result]);
        b.lambda('c', |c| b.bind(c, 'f', |f| b.lambda('x', |x| import(b.call(f, [export(x)])))))
    }
}

/// The body of `exp` at `ℕ`.
fn force<'a>(b: &Builder<'a>, forcing: Forcing, x: Term<'a>, k: Term<'a>) -> Term<'a> {
    let cross = |outer, e| Kind::Boundary(outer, Type::Nat, e).term(b.lab);
    match forcing {
        Forcing::AsPrinted => b.call(k, [Kind::Add(x, Kind::Number(0).term(b.lab)).term(b.lab)]),
        Forcing::Boundary => {
            let go_on = b.lambda('n', |_| cross(ByValue, b.call(k, [x])));
            cross(ByName, b.call(go_on, [cross(ByValue, x)]))
        }
        Forcing::Sum(times) => {
            (0..times).fold(b.call(k, [x]), |rest, _| Kind::Add(x, rest).term(b.lab))
        }
    }
}
