//! Equality up to the names of bound variables.

use super::{Binder, Kind, Term, Var};
use crate::deep;

/// Whether `a` and `b` differ only in bound variables, and in the types that `let`s carry.
pub fn alpha_equal<'a>(a: Term<'a>, b: Term<'a>) -> bool {
    Comparison { bound: Vec::new(), sees_functions: true }.terms(a, b)
}

/// Definition 14: as [`alpha_equal`], but any two functions are equal.
pub fn equal_up_to_functions<'a>(a: Term<'a>, b: Term<'a>) -> bool {
    Comparison { bound: Vec::new(), sees_functions: false }.terms(a, b)
}

struct Comparison {
    bound: Vec<(Var, Var)>,
    sees_functions: bool,
}

impl Comparison {
    fn terms<'a>(&mut self, a: Term<'a>, b: Term<'a>) -> bool {
        deep(|| match (a.kind, b.kind) {
            _ if std::ptr::eq(a, b) && a.free().is_empty() => true,
            (Kind::Var(x), Kind::Var(y)) => {
                let nearest = self.bound.iter().rfind(|(left, right)| *left == x || *right == y);
                nearest.map_or(x == y, |&pair| pair == (x, y))
            }
            (Kind::Lambda(..), Kind::Lambda(..)) if !self.sees_functions => true,
            (Kind::Lambda(x, a), Kind::Lambda(y, b)) => {
                x.ty == y.ty && self.under(&[*x], &[*y], a, b)
            }
            (Kind::Let(x, a, c), Kind::Let(y, b, d)) => {
                self.terms(a, b) && self.under(&[*x], &[*y], c, d)
            }
            (Kind::Letrec(x, a, c), Kind::Letrec(y, b, d)) => {
                self.under(&[*x], &[*y], a, b) && self.under(&[*x], &[*y], c, d)
            }
            (Kind::Marshalled(xs, a), Kind::Marshalled(ys, b)) => {
                // Rebinding goes by identifier and type, so both count here.
                let key = |x: &Binder<'a>| (x.var.name, x.ty);
                xs.iter().map(key).eq(ys.iter().map(key)) && self.under(xs, ys, a, b)
            }
            (left, right) => {
                // With one term in place of all their parts, only the constructors can differ.
                let (left, left_parts) = replace_parts(left, a);
                let (right, right_parts) = replace_parts(right, a);
                let mut pairs = left_parts.iter().flatten().zip(right_parts.iter().flatten());
                left == right && pairs.all(|(a, b)| self.terms(a, b))
            }
        })
    }

    fn under<'a>(
        &mut self,
        xs: &[Binder<'a>],
        ys: &[Binder<'a>],
        a: Term<'a>,
        b: Term<'a>,
    ) -> bool {
        self.bound.extend(xs.iter().zip(ys).map(|(x, y)| (x.var, y.var)));
        let are_equal = self.terms(a, b);
        self.bound.truncate(self.bound.len() - xs.len());
        are_equal
    }
}

/// `kind` with `filler` for each of its parts, and the parts that it had.
fn replace_parts<'a>(kind: Kind<'a>, filler: Term<'a>) -> (Kind<'a>, [Option<Term<'a>>; 2]) {
    let mut parts = [None; 2];
    let mut count = 0;
    let filled = kind.map(|_, part| {
        parts[count] = Some(part);
        count += 1;
        filler
    });
    (filled, parts)
}
