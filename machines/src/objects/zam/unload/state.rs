//! States of the unloading machine, which hold terms where the abstract machine holds values.

use std::fmt::{self, Display, Formatter};

use crate::objects::zam::print::{around_next, items};
use crate::objects::zam::{Code, Frame, listing};
use crate::objects::{Kind, Term};
use crate::{Lab, List, Name, Outcome};

/// `e`.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub list: List<'a, Term<'a>>,
    /// How many binders the unloading has gone under. Their variables, from `x1` on, are the only
    /// numbered ones that may be free in the terms.
    pub variables: u32,
}

/// An item of the unloading stack.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Term(Term<'a>),
    Mark,
}

/// `as`.
pub type Stack<'a> = List<'a, Item<'a>>;

/// `(ops, e, as, RS)`.
#[derive(Clone, Copy)]
pub struct Decompilation<'a> {
    pub ops: Code<'a>,
    pub env: Terms<'a>,
    pub stack: Stack<'a>,
    pub returns: List<'a, Frame<'a>>,
}

impl<'a> Terms<'a> {
    /// `x :: e`.
    #[inline]
    pub(super) fn bind(self, lab: &'a Lab, x: Name) -> Terms<'a> {
        Terms { list: self.list.push(lab, Kind::Var(x).term(lab)), variables: self.variables + 1 }
    }
}

impl<'a> Decompilation<'a> {
    #[inline]
    pub(super) fn push(&mut self, lab: &'a Lab, term: Term<'a>) -> Result<(), Outcome> {
        self.stack = self.stack.push(lab, Item::Term(term));
        lab.fits(term.size())
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Result<Term<'a>, Outcome> {
        let Some((Item::Term(term), below)) = self.stack.pop() else { return Err(Outcome::Stuck) };
        self.stack = below;
        Ok(term)
    }

    /// Pops `a1, ..., an, ◇`, where n ≥ 1, and folds the terms from `a1` on.
    #[inline]
    pub(super) fn pop_to_mark(
        &mut self,
        combine: impl Fn(Term<'a>, Term<'a>) -> Term<'a>,
    ) -> Result<Term<'a>, Outcome> {
        let mut folded = self.pop()?;
        loop {
            let (item, below) = self.stack.pop().ok_or(Outcome::Stuck)?;
            self.stack = below;
            match item {
                Item::Term(term) => folded = combine(folded, term),
                Item::Mark => return Ok(folded),
            }
        }
    }
}

impl Display for Terms<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        items(self.list).fmt(f)
    }
}

impl Display for Item<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Item::Term(term) => term.fmt(f),
            Item::Mark => f.write_str("◇"),
        }
    }
}

impl Decompilation<'_> {
    /// This state with `•` for what the next transition looks at.
    pub(super) fn around_control(&self) -> impl Display {
        fmt::from_fn(|f| self.write(f, around_next(self.ops)))
    }

    fn write(&self, f: &mut Formatter<'_>, ops: impl Display) -> fmt::Result {
        write!(f, "({ops}, {}, {}, {})", self.env, items(self.stack), items(self.returns))
    }
}

impl Display for Decompilation<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, listing(self.ops))
    }
}
