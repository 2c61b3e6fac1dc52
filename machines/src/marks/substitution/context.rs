//! Evaluation contexts, as lists of frames around the hole.

use crate::marks::{Expr, Kind};
use crate::{Lab, List, Name};

/// One production of the grammar of `E`.
#[derive(Clone, Copy, PartialEq)]
pub enum Frame<'a> {
    /// `(v ... E C ...)`, with the values last first.
    App(List<'a, Expr<'a>>, &'a [Expr<'a>]),
    /// `(cons E C)`
    First(Expr<'a>),
    /// `(cons v E)`
    Rest(Expr<'a>),
    /// `(car E)`
    Car,
    /// `(cdr E)`
    Cdr,
    /// `(if E C C)`
    If(Expr<'a>, Expr<'a>),
    /// `(w-c-m k E C)`
    MarkValue(Name, Expr<'a>),
    /// `(w-c-m k v E)`. A run of these is a table, and has each key once.
    Mark(Name, Expr<'a>),
    /// `(output j E)`
    Output(Name),
}

/// `E`, innermost frame first.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    frames: List<'a, Frame<'a>>,
    depth: usize,
}

impl<'a> Frame<'a> {
    /// This frame with `hole` in its hole.
    fn fill(self, lab: &'a Lab, hole: Expr<'a>) -> Kind<'a> {
        match self {
            Frame::App(before, after) => Kind::App(parts(lab, before.push(lab, hole), after)),
            Frame::First(rest) => Kind::Cons(hole, rest),
            Frame::Rest(first) => Kind::Cons(first, hole),
            Frame::Car => Kind::Car(hole),
            Frame::Cdr => Kind::Cdr(hole),
            Frame::If(yes, no) => Kind::If(hole, yes, no),
            Frame::MarkValue(key, body) => Kind::Wcm(key, hole, body),
            Frame::Mark(key, mark) => Kind::Wcm(key, mark, hole),
            Frame::Output(port) => Kind::Output(port, hole),
        }
    }
}

/// The parts of an application, in order.
#[inline]
pub fn parts<'a>(lab: &'a Lab, before: List<'a, Expr<'a>>, after: &[Expr<'a>]) -> &'a [Expr<'a>] {
    let mut parts = lab.vec();
    parts.reserve_exact(before.iter().count() + after.len());
    parts.extend(before.iter());
    parts.reverse();
    parts.extend_from_slice(after);
    parts.into_bump_slice()
}

impl<'a> Context<'a> {
    pub const EMPTY: Self = Context { frames: List::EMPTY, depth: 0 };

    #[inline]
    pub fn push(self, lab: &'a Lab, frame: Frame<'a>) -> Self {
        Context { frames: self.frames.push(lab, frame), depth: self.depth + 1 }
    }

    #[inline]
    pub fn pop(self) -> Option<(Frame<'a>, Self)> {
        let (frame, frames) = self.frames.pop()?;
        Some((frame, Context { frames, depth: self.depth - 1 }))
    }

    #[inline]
    pub fn depth(self) -> usize {
        self.depth
    }

    /// `E[C]`.
    pub fn plug(self, lab: &'a Lab, hole: Expr<'a>) -> Expr<'a> {
        self.frames.iter().fold(hole, |hole, frame| frame.fill(lab, hole).expr(lab))
    }

    /// The mark for `key` in the table directly around the hole.
    #[inline]
    pub fn mark(self, key: Name) -> Option<Expr<'a>> {
        for frame in self.frames.iter() {
            match frame {
                Frame::Mark(k, mark) if k == key => return Some(mark),
                Frame::Mark(..) => {}
                _ => break,
            }
        }
        None
    }

    /// Drops the mark for `key` from the table directly around the hole.
    #[inline]
    pub fn without(mut self, lab: &'a Lab, key: Name) -> Self {
        let mut passed = List::EMPTY;
        while let Some((frame @ Frame::Mark(k, _), outer)) = self.pop() {
            self = outer;
            if k == key {
                break;
            }
            passed = passed.push(lab, frame);
        }
        passed.iter().fold(self, |context, frame| context.push(lab, frame))
    }

    /// The context around the innermost `w-c-m` that marks with `key`.
    pub fn outside_mark(mut self, key: Name) -> Self {
        while let Some((frame, outer)) = self.pop() {
            self = outer;
            if matches!(frame, Frame::Mark(k, _) if k == key) {
                break;
            }
        }
        self
    }

    /// For each table, innermost first, the context whose hole is directly inside it.
    pub fn tables(mut self) -> impl Iterator<Item = Self> {
        let mut in_table = false;
        std::iter::from_fn(move || {
            loop {
                let here = self;
                let (frame, outer) = self.pop()?;
                let was_in_table = in_table;
                self = outer;
                in_table = matches!(frame, Frame::Mark(..));
                if in_table && !was_in_table {
                    return Some(here);
                }
            }
        })
    }
}

/// Stops at the tail that both share.
impl PartialEq for Context<'_> {
    fn eq(&self, other: &Self) -> bool {
        let (mut left, mut right) = (self.frames, other.frames);
        while !left.is(right) {
            match (left.pop(), right.pop()) {
                (Some((a, left_rest)), Some((b, right_rest))) if a == b => {
                    (left, right) = (left_rest, right_rest);
                }
                _ => return false,
            }
        }
        true
    }
}
