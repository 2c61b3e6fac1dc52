//! Equality of terminal configurations, up to the names of variables.

use std::collections::HashMap;
use std::iter::successors;

use super::{Closure, Stack, Terminal, Value};
use crate::objects::{Abs, Kind, Node, Object, Term};
use crate::{FreeNames, Name, deep};

impl<'a> Terminal<'a> {
    /// Whether both have the same locations, stacks that are equal binding by binding, and bodies
    /// that are equal when each variable is read as the position of its binder or binding.
    pub fn same_as(&self, other: &Terminal<'a>) -> bool {
        let mut comparison = Comparison::default();
        comparison.values(self.value, other.value)
            && pairwise(self.store.iter(), other.store.iter(), |(left, o), (right, p)| {
                left == right && objects(o, p, |m, n| comparison.closures(m, n))
            })
    }
}

#[derive(Default)]
struct Comparison<'a> {
    /// The stacks of the closures met so far, by their bodies, so that sharing is not unfolded.
    /// Any difference ends the comparison, so a pair that is met again is equal.
    seen: HashMap<[*const Node<'a>; 2], Vec<[Stack<'a>; 2]>>,
}

impl<'a> Comparison<'a> {
    fn values(&mut self, left: Value<'a>, right: Value<'a>) -> bool {
        match (left, right) {
            (Value::Loc(left), Value::Loc(right)) => left == right,
            (Value::Function(left), Value::Function(right)) => deep(|| self.closures(left, right)),
            _ => false,
        }
    }

    fn closures(&mut self, left: Closure<'a>, right: Closure<'a>) -> bool {
        let scope = Scope { stacks: [left.stack, right.stack], binders: None };
        scope.under(left.abs, right.abs)
            && (left.stack.is(right.stack)
                || self.met_before(left, right)
                || pairwise(left.stack.iter(), right.stack.iter(), |u, v| self.values(u.1, v.1)))
    }

    fn met_before(&mut self, left: Closure<'a>, right: Closure<'a>) -> bool {
        let pairs = self.seen.entry([left.abs.body, right.abs.body]).or_default();
        let met = pairs.iter().any(|[s, t]| s.is(left.stack) && t.is(right.stack));
        if !met {
            pairs.push([left.stack, right.stack]);
        }
        met
    }
}

/// The variables bound on the way down two bodies, innermost first.
struct Binders<'b> {
    names: (Name, Name),
    outer: Option<&'b Binders<'b>>,
}

/// Everything that the variables of two bodies can refer to.
#[derive(Clone, Copy)]
struct Scope<'a, 'b> {
    stacks: [Stack<'a>; 2],
    binders: Option<&'b Binders<'b>>,
}

impl<'a> Scope<'a, '_> {
    fn under(self, m: Abs<'a>, n: Abs<'a>) -> bool {
        let binders = Binders { names: (m.param, n.param), outer: self.binders };
        Scope { stacks: self.stacks, binders: Some(&binders) }.terms(m.body, n.body)
    }

    fn terms(self, a: Term<'a>, b: Term<'a>) -> bool {
        if std::ptr::eq(a, b) && a.free() == FreeNames::NONE {
            return true;
        }
        deep(|| match (a.kind, b.kind) {
            (Kind::Var(x), Kind::Var(y)) => self.variables(x, y),
            (Kind::Loc(left), Kind::Loc(right)) => left == right,
            (Kind::Object(o), Kind::Object(p)) => objects(o, p, |m, n| self.under(m, n)),
            (Kind::Select(a, s), Kind::Select(b, t)) => s == t && self.terms(a, b),
            (Kind::Update(a, s, m), Kind::Update(b, t, n)) => {
                s == t && self.terms(a, b) && self.under(m, n)
            }
            (Kind::Clone(a), Kind::Clone(b)) => self.terms(a, b),
            (Kind::Let(a, m), Kind::Let(b, n)) => self.terms(a, b) && self.under(m, n),
            (Kind::Lambda(m), Kind::Lambda(n)) => self.under(m, n),
            (Kind::Apply(f, a), Kind::Apply(g, b)) => self.terms(f, g) && self.terms(a, b),
            _ => false,
        })
    }

    fn variables(self, x: Name, y: Name) -> bool {
        let [left, right] = self.stacks.map(|stack| stack.iter().map(|(name, _)| name));
        successors(self.binders, |binders| binders.outer)
            .map(|binders| binders.names)
            .chain(left.zip(right))
            .find(|&(left, right)| left == x || right == y)
            .map_or(x == y, |names| names == (x, y))
    }
}

fn objects<C: Copy>(
    o: Object<'_, C>,
    p: Object<'_, C>,
    mut same: impl FnMut(C, C) -> bool,
) -> bool {
    pairwise(o.iter(), p.iter(), |m, n| m.label == n.label && same(m.code, n.code))
}

/// Whether both are equally long, and the `same` item by item.
fn pairwise<T>(
    mut left: impl Iterator<Item = T>,
    mut right: impl Iterator<Item = T>,
    mut same: impl FnMut(T, T) -> bool,
) -> bool {
    left.all(|l| right.next().is_some_and(|r| same(l, r))) && right.next().is_none()
}
