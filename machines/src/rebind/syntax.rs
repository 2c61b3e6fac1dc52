//! The expressions of all five calculi. The parser admits only those of one.

use super::Type;
use crate::{Lab, Name, deep, sets};

/// An identifier with a tag. α-conversion changes only tags. One that is not written is 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Var {
    pub name: Name,
    pub tag: u32,
}

/// `z:T`. A `let` of section 3 has no type, and `_` binds nothing.
#[derive(Clone, Copy, PartialEq)]
pub struct Binder<'a> {
    pub var: Var,
    pub ty: Option<Type<'a>>,
    /// Whether this is a `let₀` or a `letrec₀` of the appendix.
    pub is_zero: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    First,
    Second,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Output,
    Input,
}

/// `M.z` or `Mⁿ.z`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Member {
    pub module: Name,
    pub version: Option<u32>,
    pub field: Name,
}

pub type Term<'a> = &'a Node<'a>;

/// A term's constructor, with what is cached about it. Built by [`Kind::term`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    free: &'a [Var],
    size: u32,
    /// A bit for each of [`Values`].
    values: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    Var(Var),
    Int(i64),
    Unit,
    Pair(Term<'a>, Term<'a>),
    Project(Side, Term<'a>),
    Lambda(&'a Binder<'a>, Term<'a>),
    Apply(Term<'a>, Term<'a>),
    Let(&'a Binder<'a>, Term<'a>, Term<'a>),
    /// The first term is a `λ`.
    Letrec(&'a Binder<'a>, Term<'a>, Term<'a>),
    /// `λᶻx.a` of the appendix: the variable `z`, and the `λ`.
    Unrolled(Term<'a>, Term<'a>),
    Mark(Name, Term<'a>),
    Marshal(Name, Term<'a>),
    /// `marshalled Γ u`, which is closed.
    Marshalled(&'a [Binder<'a>], Term<'a>),
    Unmarshal(Name, Term<'a>),
    /// As written, with its quotes.
    String(Name),
    Channel(Name, Type<'a>),
    /// `e!e′` or `e?e′`
    Transfer(Direction, Term<'a>, Term<'a>),
    /// `ret_T`
    Return(Type<'a>),
    Update,
    Member(Member),
}

/// A grammar of values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Construct = 1,
    Redex = 2,
    Destruct = 4,
    Annotated = 8,
}

/// A closed expression. Unless it is typed, it may reach an error rule.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub term: Term<'a>,
    pub is_typed: bool,
}

impl Var {
    pub const fn of(name: Name) -> Var {
        Var { name, tag: 0 }
    }

    /// The same identifier, with a tag above any in `taken`.
    pub fn fresh(self, taken: impl IntoIterator<Item = Var>) -> Var {
        let tags = taken.into_iter().filter(|other| other.name == self.name).map(|other| other.tag);
        Var { tag: tags.fold(self.tag, u32::max) + 1, ..self }
    }

    #[inline]
    pub fn term(self, lab: &Lab) -> Term<'_> {
        Kind::Var(self).term(lab)
    }
}

impl<'a> Binder<'a> {
    #[inline]
    pub fn new(lab: &'a Lab, name: Name, ty: Option<Type<'a>>) -> &'a Binder<'a> {
        lab.alloc(Binder { var: Var::of(name), ty, is_zero: false })
    }
}

impl Side {
    #[inline]
    pub fn of<T>(self, first: T, second: T) -> T {
        if self == Side::First { first } else { second }
    }
}

impl<'a> Kind<'a> {
    /// Builds the term.
    #[inline(always)]
    pub fn term(self, lab: &'a Lab) -> Term<'a> {
        const ALL: u8 = 15;
        let mut size = 1_u32;
        let mut free = &[][..];
        // The grammars in which every part is a value.
        let mut of_parts = ALL;
        self.for_each_child(|binder, child| {
            let unbound = binder.map_or(child.free, |var| sets::without(lab, child.free, &[var]));
            size = size.saturating_add(child.size);
            free = sets::union(lab, free, unbound);
            of_parts &= child.values;
        });
        let delayed = Values::Redex as u8 | Values::Destruct as u8;
        let values = match self {
            Kind::Var(var) => {
                free = lab.copy(&[var]);
                Values::Destruct as u8
            }
            Kind::Marshalled(..) => {
                free = &[];
                ALL
            }
            Kind::Int(_)
            | Kind::Unit
            | Kind::Lambda(..)
            | Kind::Unrolled(..)
            | Kind::String(_)
            | Kind::Channel(..) => ALL,
            Kind::Pair(..) => of_parts,
            Kind::Let(z, ..) | Kind::Letrec(z, ..) if z.is_zero => {
                of_parts & Values::Annotated as u8
            }
            Kind::Let(..) | Kind::Letrec(..) | Kind::Mark(..) => of_parts & delayed,
            _ => 0,
        };
        lab.alloc(Node { kind: self, free, size, values })
    }

    /// Visits each immediate subterm, with the variable that is bound around it.
    #[inline(always)]
    pub fn for_each_child(self, mut visit: impl FnMut(Option<Var>, Term<'a>)) {
        let (first, second) = match self {
            Kind::Pair(a, b)
            | Kind::Apply(a, b)
            | Kind::Transfer(_, a, b)
            | Kind::Unrolled(a, b) => ((None, a), Some((None, b))),
            Kind::Project(_, a)
            | Kind::Mark(_, a)
            | Kind::Marshal(_, a)
            | Kind::Marshalled(_, a)
            | Kind::Unmarshal(_, a) => ((None, a), None),
            Kind::Lambda(x, body) => ((Some(x.var), body), None),
            Kind::Let(z, bound, body) => ((None, bound), Some((Some(z.var), body))),
            Kind::Letrec(z, function, body) => ((Some(z.var), function), Some((Some(z.var), body))),
            _ => return,
        };
        visit(first.0, first.1);
        if let Some((binder, child)) = second {
            visit(binder, child);
        }
    }

    /// The same constructor and binder over new subterms, which `part` gives from left to right.
    /// It is told whether the binder is around each.
    #[inline(always)]
    pub fn map(self, mut part: impl FnMut(bool, Term<'a>) -> Term<'a>) -> Kind<'a> {
        match self {
            Kind::Pair(a, b) => Kind::Pair(part(false, a), part(false, b)),
            Kind::Project(side, a) => Kind::Project(side, part(false, a)),
            Kind::Lambda(x, body) => Kind::Lambda(x, part(true, body)),
            Kind::Apply(a, b) => Kind::Apply(part(false, a), part(false, b)),
            Kind::Let(z, bound, body) => Kind::Let(z, part(false, bound), part(true, body)),
            Kind::Letrec(z, function, body) => {
                Kind::Letrec(z, part(true, function), part(true, body))
            }
            Kind::Unrolled(z, function) => Kind::Unrolled(part(false, z), part(false, function)),
            Kind::Mark(mark, a) => Kind::Mark(mark, part(false, a)),
            Kind::Marshal(mark, a) => Kind::Marshal(mark, part(false, a)),
            Kind::Unmarshal(mark, a) => Kind::Unmarshal(mark, part(false, a)),
            Kind::Transfer(direction, a, b) => {
                Kind::Transfer(direction, part(false, a), part(false, b))
            }
            _ => self,
        }
    }

    /// The binder of a `λ`, a `let` or a `letrec`.
    #[inline]
    pub fn binder(self) -> Option<&'a Binder<'a>> {
        match self {
            Kind::Lambda(z, _) | Kind::Let(z, ..) | Kind::Letrec(z, ..) => Some(z),
            _ => None,
        }
    }

    /// The same with another binder, and nothing renamed.
    pub fn with_binder(self, z: &'a Binder<'a>) -> Kind<'a> {
        match self {
            Kind::Lambda(_, body) => Kind::Lambda(z, body),
            Kind::Let(_, bound, body) => Kind::Let(z, bound, body),
            Kind::Letrec(_, function, body) => Kind::Letrec(z, function, body),
            _ => self,
        }
    }
}

impl<'a> Node<'a> {
    /// The number of constructors, counted as a tree. Types do not count.
    #[inline]
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// `fv(e)`, exactly.
    #[inline]
    pub fn free(&self) -> &'a [Var] {
        self.free
    }

    #[inline]
    pub fn is_value(&self, grammar: Values) -> bool {
        self.values & grammar as u8 != 0
    }

    /// Rebuilds the term from the leaves up, with `rewrite` applied to each new node.
    pub fn transform(&self, rewrite: &mut impl FnMut(Kind<'a>) -> Term<'a>) -> Term<'a> {
        let kind = deep(|| self.kind.map(|_, child| child.transform(rewrite)));
        rewrite(kind)
    }
}

/// Names and tags count.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.size == other.size && deep(|| self.kind == other.kind)
    }
}
