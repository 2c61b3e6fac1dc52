//! Expressions (Figure 1), and the sugar that is built in more than one place.

use super::{Binary, Constant, Raw, Unary};
use crate::{Lab, Name, deep, sets};

/// A string counts as one more node for each so many bytes, as they too are compared and printed.
const BYTES_IN_A_NODE: usize = 256;

pub type Term<'a> = &'a Node<'a>;

/// An expression's constructor, with what is cached about it. Built by [`Kind::term`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    size: u32,
    is_value: bool,
    free: &'a [Name],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    Var(Name),
    Constant(Constant<'a>),
    Address(u32),
    Lambda(Name, Term<'a>),
    Apply(Term<'a>, Term<'a>),
    If(Term<'a>, Term<'a>, Term<'a>),
    Unary(Unary, Term<'a>),
    Binary(Binary, Term<'a>, Term<'a>),
    /// Each key, and then its value.
    Record(&'a [Term<'a>]),
    Get(Term<'a>, Term<'a>),
    Set(Term<'a>, Term<'a>, Term<'a>),
    Proxy(Term<'a>),
    IsProxy(Term<'a>),
}

impl<'a> Kind<'a> {
    /// Builds the expression.
    #[inline]
    pub fn term(self, lab: &'a Lab) -> Term<'a> {
        let mut size = if let Kind::Constant(c) = self { c.size() } else { 1 };
        let mut free: &[Name] = &[];
        for child in self.children() {
            size = size.saturating_add(child.size);
            free = sets::union(lab, free, child.free);
        }
        let is_value = match self {
            Kind::Var(x) => {
                free = lab.copy(&[x]);
                false
            }
            Kind::Lambda(x, _) => {
                free = sets::without(lab, free, &[x]);
                true
            }
            Kind::Proxy(handler) => handler.is_value,
            _ => matches!(self, Kind::Constant(_) | Kind::Address(_)),
        };
        lab.alloc(Node { kind: self, size, is_value, free })
    }

    #[inline]
    pub fn child(self, index: usize) -> Option<Term<'a>> {
        match (self, index) {
            (Kind::Record(parts), _) => parts.get(index).copied(),
            (Kind::Lambda(_, a) | Kind::Unary(_, a) | Kind::Proxy(a) | Kind::IsProxy(a), 0) => {
                Some(a)
            }
            (Kind::Apply(a, b) | Kind::Binary(_, a, b) | Kind::Get(a, b), _) => {
                [a, b].get(index).copied()
            }
            (Kind::If(a, b, c) | Kind::Set(a, b, c), _) => [a, b, c].get(index).copied(),
            _ => None,
        }
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Term<'a>> {
        (0..).map_while(move |index| self.child(index))
    }

    /// The same constructor over new subexpressions, which `part` gives from left to right.
    #[inline]
    pub fn map(self, lab: &'a Lab, mut part: impl FnMut(Term<'a>) -> Term<'a>) -> Kind<'a> {
        match self {
            Kind::Var(_) | Kind::Constant(_) | Kind::Address(_) => self,
            Kind::Lambda(x, a) => Kind::Lambda(x, part(a)),
            Kind::Apply(a, b) => Kind::Apply(part(a), part(b)),
            Kind::If(a, b, c) => Kind::If(part(a), part(b), part(c)),
            Kind::Unary(op, a) => Kind::Unary(op, part(a)),
            Kind::Binary(op, a, b) => Kind::Binary(op, part(a), part(b)),
            Kind::Record(parts) => Kind::Record(lab.collect(parts.iter().map(|a| part(a)))),
            Kind::Get(a, b) => Kind::Get(part(a), part(b)),
            Kind::Set(a, b, c) => Kind::Set(part(a), part(b), part(c)),
            Kind::Proxy(a) => Kind::Proxy(part(a)),
            Kind::IsProxy(a) => Kind::IsProxy(part(a)),
        }
    }

    /// The same with `new` for its child at `index`.
    #[inline]
    pub fn with_child(self, lab: &'a Lab, index: usize, new: Term<'a>) -> Term<'a> {
        let mut indexes = 0..;
        self.map(lab, |old| if indexes.next() == Some(index) { new } else { old }).term(lab)
    }
}

impl<'a> Node<'a> {
    /// The number of constructors once sugar is gone, counted as a tree.
    #[inline]
    pub fn size(&self) -> usize {
        self.size as usize
    }

    #[inline]
    pub fn free(&self) -> &'a [Name] {
        self.free
    }

    #[inline]
    pub fn is_value(&self) -> bool {
        self.is_value
    }

    /// As much of a raw value as δ can see.
    #[inline]
    pub fn raw(&self) -> Option<Raw<'a>> {
        match self.kind {
            Kind::Constant(c) => Some(Raw::Constant(c)),
            Kind::Address(a) => Some(Raw::Address(a)),
            Kind::Lambda(..) => Some(Raw::Function),
            _ => None,
        }
    }

    /// `self[x := v]`. Binders capture, so `v` must be closed unless it fills a hole.
    pub fn substitute(&'a self, lab: &'a Lab, x: Name, v: Term<'a>) -> Term<'a> {
        match self.kind {
            _ if !self.free.contains(&x) => self,
            Kind::Var(_) => v,
            kind => deep(|| kind.map(lab, |part| part.substitute(lab, x, v))).term(lab),
        }
    }

    /// Whether `test` holds of this expression or of one inside it.
    pub fn has(&self, test: &mut impl FnMut(Kind<'a>) -> bool) -> bool {
        test(self.kind) || deep(|| self.kind.children().any(|child| child.has(test)))
    }

    #[inline]
    pub fn apply(&'a self, lab: &'a Lab, argument: Term<'a>) -> Term<'a> {
        Kind::Apply(self, argument).term(lab)
    }

    /// `self.name`.
    pub fn field(&'a self, lab: &'a Lab, name: &'a str) -> Term<'a> {
        Kind::Get(self, Constant::String(name).term(lab)).term(lab)
    }

    /// `let x = self; body`.
    pub fn bind(&'a self, lab: &'a Lab, x: Name, body: Term<'a>) -> Term<'a> {
        Kind::Lambda(x, body).term(lab).apply(lab, self)
    }

    /// `self; next`.
    pub fn then(&'a self, lab: &'a Lab, next: Term<'a>) -> Term<'a> {
        self.bind(lab, Name::UNUSED, next)
    }
}

impl<'a> Constant<'a> {
    /// How many nodes it counts as.
    #[inline]
    pub(super) fn size(self) -> u32 {
        match self {
            Constant::String(text) => 1 + (text.len() / BYTES_IN_A_NODE) as u32,
            _ => 1,
        }
    }

    #[inline]
    pub fn term(self, lab: &'a Lab) -> Term<'a> {
        Kind::Constant(self).term(lab)
    }
}

/// Names count. No machine renames, because only closed values are ever substituted.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.size == other.size && deep(|| self.kind == other.kind)
    }
}
