//! Terms and configurations (sections 2.1, 2.2 and 5.1).

use super::{Loc, Store};
use crate::{FreeNames, Lab, List, Name, deep};

/// Recursion over this many nodes fits in the stack that [`deep`] keeps in reserve.
const SHALLOW_SIZE: u32 = 32;

/// A term, in the arena.
pub type Term<'a> = &'a Node<'a>;

/// A term's constructor, with what is cached about it. Built by [`Kind::term`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    size: u32,
    free: FreeNames,
}

/// The grammar of terms.
#[derive(Clone, Copy)]
pub enum Kind<'a> {
    /// `x`
    Var(Name),
    /// `ι`
    Loc(Loc),
    /// `[ℓ = ς(x) b, ...]`
    Object(Object<'a>),
    /// `a.ℓ` and `a.j`
    Select(Term<'a>, Selector),
    /// `a.ℓ ⇐ ς(x) b` and `a.j ⇐ ς(x) b`
    Update(Term<'a>, Selector, Abs<'a>),
    /// `clone(a)`
    Clone(Term<'a>),
    /// `let x = a in b`
    Let(Term<'a>, Abs<'a>),
    /// `λ(x) b`
    Lambda(Abs<'a>),
    /// `b(a)`: the function, then the argument
    Apply(Term<'a>, Term<'a>),
}

/// `(x) b`: a variable and its scope.
#[derive(Clone, Copy)]
pub struct Abs<'a> {
    pub param: Name,
    pub body: Term<'a>,
}

/// A labelled method. Each machine has its own kind of `code`.
#[derive(Clone, Copy)]
pub struct Method<C> {
    pub label: Name,
    pub code: C,
}

/// The methods of an object, in order, with distinct labels.
pub type Object<'a, C = Abs<'a>> = &'a [Method<C>];

/// How a select or an update names its method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selector {
    Label(Name),
    /// Counted from 1.
    Offset(u32),
}

/// `(a, σ)`.
#[derive(Clone)]
pub struct Config<'a> {
    pub term: Term<'a>,
    pub store: Store<'a>,
}

impl Selector {
    /// The index, from 0, of the method that this names in `object`.
    #[inline]
    pub fn position<C>(self, object: Object<'_, C>) -> Option<usize> {
        match self {
            Selector::Label(label) => object.iter().position(|method| method.label == label),
            Selector::Offset(j) => (j as usize).checked_sub(1).filter(|&j| j < object.len()),
        }
    }
}

impl<'a> Kind<'a> {
    /// Builds the term.
    #[inline(always)]
    pub fn term(self, lab: &'a Lab) -> Term<'a> {
        let mut size = 1_u32;
        let mut free = FreeNames::NONE;
        if let Kind::Var(x) = self {
            free = FreeNames::of(x);
        }
        self.for_each_child(|binder, child| {
            size = size.saturating_add(child.size);
            free = free | binder.map_or(child.free, |x| child.free.without(x));
        });
        lab.alloc(Node { kind: self, size, free })
    }

    /// The same constructor over new parts: `term` maps each subterm outside a binder, and `abs`
    /// each binder with its scope, from left to right.
    #[inline(always)]
    pub fn map(
        self,
        lab: &'a Lab,
        term: impl Fn(Term<'a>) -> Term<'a>,
        abs: impl Fn(Abs<'a>) -> Abs<'a>,
    ) -> Kind<'a> {
        match self {
            Kind::Var(_) | Kind::Loc(_) => self,
            Kind::Object(o) => {
                Kind::Object(lab.collect(o.iter().map(|m| Method { code: abs(m.code), ..*m })))
            }
            Kind::Select(a, selector) => Kind::Select(term(a), selector),
            Kind::Update(a, selector, b) => Kind::Update(term(a), selector, abs(b)),
            Kind::Clone(a) => Kind::Clone(term(a)),
            Kind::Let(a, b) => Kind::Let(term(a), abs(b)),
            Kind::Lambda(b) => Kind::Lambda(abs(b)),
            Kind::Apply(b, a) => Kind::Apply(term(b), term(a)),
        }
    }

    /// Visits each immediate subterm, with the variable that is bound around it.
    #[inline(always)]
    pub fn for_each_child(self, mut visit: impl FnMut(Option<Name>, Term<'a>)) {
        match self {
            Kind::Var(_) | Kind::Loc(_) => {}
            Kind::Object(o) => {
                for m in o {
                    visit(Some(m.code.param), m.code.body);
                }
            }
            Kind::Select(a, _) | Kind::Clone(a) => visit(None, a),
            Kind::Update(a, _, b) | Kind::Let(a, b) => {
                visit(None, a);
                visit(Some(b.param), b.body);
            }
            Kind::Lambda(b) => visit(Some(b.param), b.body),
            Kind::Apply(b, a) => {
                visit(None, b);
                visit(None, a);
            }
        }
    }
}

impl<'a> Node<'a> {
    /// The number of constructors, counted as a tree. A method counts only its body.
    #[inline]
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// An over-estimate of the free variables.
    #[inline]
    pub fn free(&self) -> FreeNames {
        self.free
    }

    /// Whether this is a location or a function.
    #[inline]
    pub fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Loc(_) | Kind::Lambda(_))
    }

    /// The location that this is, if it is one.
    #[inline]
    pub fn loc(&self) -> Option<Loc> {
        if let Kind::Loc(loc) = self.kind { Some(loc) } else { None }
    }

    /// The parameter and body, if this is a function.
    #[inline]
    pub fn function(&self) -> Option<Abs<'a>> {
        if let Kind::Lambda(b) = self.kind { Some(b) } else { None }
    }

    /// Whether recursion over this term needs no check of the stack.
    #[inline(always)]
    pub fn is_shallow(&self) -> bool {
        self.size <= SHALLOW_SIZE
    }

    /// Runs `f`, which recurses over this term. Only a large term can need a new stack segment.
    #[inline(always)]
    pub fn descend<T>(&self, f: impl FnOnce() -> T) -> T {
        #[cold]
        fn checked<T>(f: impl FnOnce() -> T) -> T {
            deep(f)
        }
        if self.is_shallow() { f() } else { checked(f) }
    }

    /// Whether `x` occurs free.
    pub fn mentions(&self, x: Name) -> bool {
        if !self.free.may_contain(x) {
            return false;
        }
        let mut found = matches!(self.kind, Kind::Var(y) if y == x);
        deep(|| {
            self.kind.for_each_child(|y, child| found = found || y != Some(x) && child.mentions(x));
        });
        found
    }

    /// Whether every free variable is in `scope`.
    pub fn is_scoped_by(&self, lab: &'a Lab, scope: List<'a, Name>) -> bool {
        if let Kind::Var(x) = self.kind {
            return scope.iter().any(|y| y == x);
        }
        let mut scoped = true;
        if self.free != FreeNames::NONE {
            deep(|| {
                self.kind.for_each_child(|x, child| {
                    scoped &= child.is_scoped_by(lab, x.map_or(scope, |x| scope.push(lab, x)));
                });
            });
        }
        scoped
    }

    /// Visits this term and every one inside it, outermost first.
    pub fn walk(&'a self, visit: &mut impl FnMut(Term<'a>)) {
        visit(self);
        deep(|| self.kind.for_each_child(|_, child| child.walk(visit)));
    }

    /// Puts in what `replacement` gives for a subterm, outermost first. Binders capture.
    pub fn replace(
        &'a self,
        lab: &'a Lab,
        replacement: &impl Fn(Term<'a>) -> Option<Term<'a>>,
    ) -> Term<'a> {
        let part = |a: Term<'a>| a.replace(lab, replacement);
        let inside = || self.kind.map(lab, part, |b| Abs { body: part(b.body), ..b }).term(lab);
        replacement(self).unwrap_or_else(|| deep(inside))
    }

    /// The free variables, each once.
    pub fn variables(&'a self) -> Vec<Name> {
        let mut names = Vec::new();
        self.walk(&mut |a| match a.kind {
            Kind::Var(x) if !names.contains(&x) && self.mentions(x) => names.push(x),
            _ => {}
        });
        names
    }

    /// Visits each occurrence of a location.
    pub fn for_each_loc(&self, visit: &mut impl FnMut(Loc)) {
        match self.kind {
            Kind::Loc(loc) => visit(loc),
            kind => deep(|| kind.for_each_child(|_, child| child.for_each_loc(visit))),
        }
    }
}

impl<'a> Config<'a> {
    /// `(a, [])`.
    #[inline]
    pub fn of(lab: &'a Lab, term: Term<'a>) -> Config<'a> {
        Config { term, store: Store::new(lab) }
    }

    /// The constructors of the term and of every stored object.
    #[inline]
    pub fn size(&self) -> usize {
        self.term.size() + self.store.size(|method| method.body.size())
    }

    /// `⊢ (a, σ) ok`: no free variable and no dangling location.
    pub fn is_well_formed(&self, lab: &'a Lab) -> bool {
        let is_ok = |term: Term<'a>, scope: &[Name]| {
            let mut allocated = true;
            term.for_each_loc(&mut |loc| allocated &= self.store.get(loc).is_some());
            allocated && term.is_scoped_by(lab, List::of(lab, scope))
        };
        let mut methods = self.store.iter().flat_map(|(_, object)| object);
        is_ok(self.term, &[]) && methods.all(|m| is_ok(m.code.body, &[m.code.param]))
    }
}
