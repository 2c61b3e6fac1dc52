//! A configuration `(R[a], σ)`, kept with its context apart.

use std::fmt;

use super::context::{Context, Hole, plug, with_hole};
use crate::Lab;
use crate::objects::equality::{alpha_equal, same_store};
use crate::objects::{Config, Kind, Store, Term};

#[derive(Clone)]
pub(super) struct State<'a> {
    context: Context<'a>,
    /// The length of `context`.
    depth: usize,
    pub focus: Term<'a>,
    pub store: Store<'a>,
}

impl<'a> State<'a> {
    #[inline]
    pub fn of(c: &Config<'a>) -> State<'a> {
        State { context: Context::EMPTY, depth: 0, focus: c.term, store: c.store.clone() }
    }

    /// Moves the hole to the next term whose own holes all hold values, and returns that term.
    /// `None` if the whole term is a value.
    #[inline(always)]
    pub fn refocus(
        &mut self,
        lab: &'a Lab,
        holes: impl Fn(Kind<'a>) -> [Option<Hole<'a>>; 2],
    ) -> Option<Kind<'a>> {
        let mut term = self.focus.kind;
        if self.focus.is_value() {
            let (frame, outer) = self.context.pop()?;
            self.context = outer;
            self.depth -= 1;
            term = frame.fill(self.focus);
        }
        let unevaluated = |hole: Option<Hole<'a>>| hole.filter(|(_, a)| !a.is_value());
        loop {
            let [first, second] = holes(term);
            let Some((frame, a)) = unevaluated(first).or(unevaluated(second)) else {
                return Some(term);
            };
            self.context = self.context.push(lab, frame);
            self.depth += 1;
            term = a.kind;
        }
    }

    /// Whether this is the same configuration as `earlier`. The cheap tests come first.
    pub fn repeats(&self, lab: &'a Lab, earlier: &State<'a>) -> bool {
        self.depth == earlier.depth
            && alpha_equal(self.focus, earlier.focus)
            && same_store(&self.store, &earlier.store)
            && (self.context.is(earlier.context) || {
                let whole = self.term(lab);
                lab.fits(whole.size()).is_ok() && alpha_equal(whole, earlier.term(lab))
            })
    }

    pub fn show(&self, lab: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.term(lab), self.store)
    }

    /// Prints `(R[•], σ)`. The start of a run is shown as it was written, without an empty store.
    pub fn show_context(
        &self,
        lab: &'a Lab,
        is_start: bool,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let context = with_hole(lab, self.context);
        if is_start && self.store.is_empty() {
            write!(f, "{context}")
        } else {
            write!(f, "({context}, {})", self.store)
        }
    }

    #[inline]
    pub fn into_config(self, lab: &'a Lab) -> Config<'a> {
        Config { term: self.term(lab), store: self.store }
    }

    #[inline]
    fn term(&self, lab: &'a Lab) -> Term<'a> {
        plug(lab, self.context, self.focus)
    }
}
