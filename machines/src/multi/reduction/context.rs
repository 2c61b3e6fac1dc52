//! Evaluation contexts, and moving through a term by them.

use crate::multi::{Kind, Language, Term};
use crate::{Lab, List, Name};

/// The children of a term that an evaluation context may enter. They are always its first few.
#[derive(Clone, Copy)]
pub struct Holes(usize);

impl Holes {
    pub const NONE: Holes = Holes(0);
    pub const FIRST: Holes = Holes(1);
    pub const BOTH: Holes = Holes(2);
}

/// One production of `E`.
#[derive(Clone, Copy)]
struct Frame<'a> {
    term: Term<'a>,
    language: Language,
    /// Which child of the term is the hole.
    hole: usize,
}

impl<'a> Frame<'a> {
    #[inline]
    fn fill(self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        self.term.kind.with_child(self.hole, e).term(lab)
    }
}

/// A call-by-name term as `E[focus]`.
#[derive(Clone, Copy)]
pub struct Decomposition<'a> {
    /// `E`, from the inside out.
    frames: List<'a, Frame<'a>>,
    pub focus: Term<'a>,
    /// The language of the focus.
    pub language: Language,
}

impl<'a> Decomposition<'a> {
    /// `term` in the empty context.
    pub fn whole(term: Term<'a>) -> Self {
        Decomposition { frames: List::EMPTY, focus: term, language: Language::ByName }
    }

    pub fn is_whole(self) -> bool {
        self.frames.is_empty()
    }

    /// The children of the focus that are in `holes`, each with its index.
    #[inline]
    pub fn children_in(self, holes: Holes) -> impl Iterator<Item = (usize, Term<'a>)> {
        self.focus.kind.children().take(holes.0).enumerate()
    }

    /// Moves the focus to its `child`, which is at `index`.
    #[inline]
    pub fn enter(self, lab: &'a Lab, index: usize, child: Term<'a>) -> Self {
        let frame = Frame { term: self.focus, language: self.language, hole: index };
        let language = match self.focus.kind {
            Kind::Boundary(..) => self.language.other(),
            _ => self.language,
        };
        Decomposition { frames: self.frames.push(lab, frame), focus: child, language }
    }

    /// Moves the focus to the term around it, if there is one.
    #[inline]
    pub fn leave(self, lab: &'a Lab) -> Option<Self> {
        let (frame, frames) = self.frames.pop()?;
        Some(Decomposition { frames, focus: frame.fill(lab, self.focus), language: frame.language })
    }

    /// `E[e]`.
    pub fn plug(self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        self.frames.iter().fold(e, |e, frame| frame.fill(lab, e))
    }

    /// `E[•]`.
    pub fn context(self, lab: &'a Lab) -> Term<'a> {
        self.plug(lab, Kind::Var(Name::HOLE).term(lab))
    }
}
