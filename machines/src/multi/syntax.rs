//! Types and terms of both languages (Figure 1 and section 2.1).

use crate::{Lab, Name, deep, sets};

/// Λn or Λv. A term's place says which it belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    ByName,
    ByValue,
}

/// Which rules the boundaries have: those of section 2, or of Figure 4.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Embedding {
    First,
    Second,
}

#[derive(Clone, Copy)]
pub enum Type<'a> {
    Nat,
    /// `σ`, the answer type of CPS.
    Answer,
    Arrow(&'a (Type<'a>, Type<'a>)),
}

pub type Term<'a> = &'a Node<'a>;

/// A term's constructor, with what is cached about it. Built by [`Kind::term`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    size: u32,
    free: &'a [Name],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    Var(Name),
    Number(u64),
    /// `↑`
    Bottom,
    /// Without a type, one is inferred.
    Lambda(Name, Option<Type<'a>>, Term<'a>),
    Apply(Term<'a>, Term<'a>),
    Add(Term<'a>, Term<'a>),
    /// `NV[T] e` or `VN[T] e`, by the language outside it.
    Boundary(Language, Type<'a>, Term<'a>),
}

/// A call-by-name term.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub term: Term<'a>,
    /// Whether the text ends in `with addition`.
    pub allows_addition: bool,
    /// Whether it has type `ℕ`.
    pub is_ground: bool,
}

impl Language {
    pub fn other(self) -> Language {
        if self == Language::ByName { Language::ByValue } else { Language::ByName }
    }
}

impl<'a> Type<'a> {
    pub fn to(self, lab: &'a Lab, result: Type<'a>) -> Type<'a> {
        Type::Arrow(lab.alloc((self, result)))
    }

    /// The types of all its arguments. What is left is a base type.
    pub fn arguments(self) -> impl Iterator<Item = Type<'a>> + Clone {
        let split = |ty| if let Type::Arrow(&parts) = ty { Some(parts) } else { None };
        std::iter::successors(split(self), move |&(_, rest)| split(rest)).map(|(takes, _)| takes)
    }
}

impl PartialEq for Type<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Type::Arrow(a), Type::Arrow(b)) => std::ptr::eq(*a, *b) || deep(|| a == b),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl<'a> Kind<'a> {
    /// Builds the term.
    #[inline(always)]
    pub fn term(self, lab: &'a Lab) -> Term<'a> {
        let (size, free) = match self {
            Kind::Var(x) => (0, &*lab.copy(&[x])),
            Kind::Number(_) | Kind::Bottom => (0, &[][..]),
            Kind::Lambda(x, _, body) => (body.size, sets::without(lab, body.free, &[x])),
            Kind::Boundary(_, _, e) => (e.size, e.free),
            Kind::Apply(a, b) | Kind::Add(a, b) => {
                (a.size.saturating_add(b.size), sets::union(lab, a.free, b.free))
            }
        };
        lab.alloc(Node { kind: self, size: size.saturating_add(1), free })
    }

    /// The same constructor over new subterms, which `part` gives from left to right.
    #[inline(always)]
    pub fn map(self, mut part: impl FnMut(Term<'a>) -> Term<'a>) -> Kind<'a> {
        match self {
            Kind::Var(_) | Kind::Number(_) | Kind::Bottom => self,
            Kind::Lambda(x, ty, body) => Kind::Lambda(x, ty, part(body)),
            Kind::Apply(a, b) => Kind::Apply(part(a), part(b)),
            Kind::Add(a, b) => Kind::Add(part(a), part(b)),
            Kind::Boundary(outer, ty, e) => Kind::Boundary(outer, ty, part(e)),
        }
    }

    /// The same constructor, with `new` for its child at `index`.
    #[inline]
    pub fn with_child(self, index: usize, new: Term<'a>) -> Kind<'a> {
        let mut indexes = 0..;
        self.map(|old| if indexes.next() == Some(index) { new } else { old })
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Term<'a>> {
        let children = match self {
            Kind::Var(_) | Kind::Number(_) | Kind::Bottom => [None, None],
            Kind::Lambda(_, _, e) | Kind::Boundary(_, _, e) => [Some(e), None],
            Kind::Apply(a, b) | Kind::Add(a, b) => [Some(a), Some(b)],
        };
        children.into_iter().flatten()
    }
}

impl<'a> Node<'a> {
    /// The number of constructors, counted as a tree. Types do not count.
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
        matches!(self.kind, Kind::Number(_) | Kind::Lambda(..))
    }

    /// `self{x := e}`. Binders capture, so `e` must be closed unless it fills a hole.
    pub fn substitute(&'a self, lab: &'a Lab, x: Name, e: Term<'a>) -> Term<'a> {
        match self.kind {
            _ if !self.free.contains(&x) => self,
            Kind::Var(_) => e,
            kind => deep(|| kind.map(|part| part.substitute(lab, x, e))).term(lab),
        }
    }

    /// `C[e]`, where this is `C`.
    pub fn plug(&'a self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        self.substitute(lab, Name::HOLE, e)
    }

    #[inline]
    pub fn apply(&'a self, lab: &'a Lab, argument: Term<'a>) -> Term<'a> {
        Kind::Apply(self, argument).term(lab)
    }

    /// Whether `test` holds of this term or of one inside it.
    pub fn has(&self, test: &mut impl FnMut(Kind<'a>) -> bool) -> bool {
        test(self.kind) || deep(|| self.kind.children().any(|child| child.has(test)))
    }

    /// Shows `visit` this term and each one inside it.
    pub fn walk(&self, visit: &mut impl FnMut(Kind<'a>)) {
        visit(self.kind);
        for child in self.kind.children() {
            deep(|| child.walk(visit));
        }
    }

    pub fn has_addition(&self) -> bool {
        self.has(&mut |kind| matches!(kind, Kind::Add(..)))
    }

    pub fn has_boundary(&self) -> bool {
        self.has(&mut |kind| matches!(kind, Kind::Boundary(..)))
    }
}

/// Names count. No machine renames, because only closed terms are ever substituted.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.size == other.size && deep(|| self.kind == other.kind)
    }
}

impl<'a> Program<'a> {
    /// The program of a term of type `ℕ`.
    pub fn ground(term: Term<'a>) -> Program<'a> {
        Program { term, allows_addition: term.has_addition(), is_ground: true }
    }
}
