//! Contexts, and the tests that define operational equivalence (section 4).

use super::substitution::{self, Rules as _};
use super::{Abs, Config, Kind, Node, Selector, Term};
use crate::{Lab, Name};

/// Which extensions of the core calculus a term may use.
#[derive(Clone, Copy, PartialEq)]
pub struct Dialect {
    pub functions: bool,
    pub offsets: bool,
}

impl Dialect {
    pub const CORE: Dialect = Dialect { functions: false, offsets: false };
    pub const FUNCTIONS: Dialect = Dialect { functions: true, offsets: false };
    pub const OFFSETS: Dialect = Dialect { functions: false, offsets: true };
    pub const FULL: Dialect = Dialect { functions: true, offsets: true };

    pub fn admits(self, term: Term<'_>) -> bool {
        let mut admitted = true;
        term.walk(&mut |a| match a.kind {
            Kind::Lambda(_) | Kind::Apply(..) => admitted &= self.functions,
            Kind::Select(_, Selector::Offset(_)) | Kind::Update(_, Selector::Offset(_), _) => {
                admitted &= self.offsets;
            }
            _ => {}
        });
        admitted
    }
}

impl<'a> Node<'a> {
    /// `C[a]`.
    pub fn plug(&'a self, lab: &'a Lab, a: Term<'a>) -> Term<'a> {
        self.replace(lab, &|part| match part.kind {
            Kind::Var(Name::HOLE) => Some(a),
            _ => (!part.free().may_contain(Name::HOLE)).then_some(part),
        })
    }

    /// Whether this is an `R`. A variable stands for a value.
    pub fn is_reduction_context(&'a self) -> bool {
        let has_hole = |a: Term<'a>| a.mentions(Name::HOLE);
        let mut context = self;
        loop {
            let (inner, rest) = match context.kind {
                Kind::Var(x) => return x == Name::HOLE,
                Kind::Select(a, _) | Kind::Clone(a) => (a, None),
                Kind::Update(a, _, b) | Kind::Let(a, b) => (a, Some(b.body)),
                Kind::Apply(b, a) if has_hole(a) => (a, Some(b)),
                Kind::Apply(b, a) if a.is_value() || matches!(a.kind, Kind::Var(_)) => (b, None),
                _ => return false,
            };
            if rest.is_some_and(has_hole) {
                return false;
            }
            context = inner;
        }
    }
}

/// A configuration with a hole. Leading `let`s of values are the substitution `ρ`, so
/// `(let x = ι1 in R, σ)` is a CIU test, and a static context has the empty store.
#[derive(Clone)]
pub struct Test<'a>(pub Config<'a>);

impl<'a> Test<'a> {
    /// `ρ`, and what is under it.
    pub fn split(&self) -> (Vec<(Name, Term<'a>)>, Term<'a>) {
        let mut substitution = Vec::new();
        let mut rest = self.0.term;
        while let Kind::Let(v, Abs { param, body }) = rest.kind
            && v.is_value()
            && v.variables().is_empty()
        {
            substitution.push((param, v));
            rest = body;
        }
        (substitution, rest)
    }

    pub fn is_ciu(&self) -> bool {
        self.split().1.is_reduction_context()
    }

    /// `aρ`.
    pub fn close(&self, lab: &'a Lab, a: Term<'a>) -> Term<'a> {
        self.split().0.iter().rfold(a, |a, &(x, v)| substitution::Paper.substitute(lab, a, x, v))
    }

    /// `(R[a]ρ, σ)`, or `(C[a], [])`.
    pub fn of(&self, lab: &'a Lab, a: Term<'a>) -> Config<'a> {
        Config { term: self.close(lab, self.split().1.plug(lab, a)), store: self.0.store.clone() }
    }
}
