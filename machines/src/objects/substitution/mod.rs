//! Capture-avoiding substitution, `b{a/x}`.

mod index;
pub mod mutants;

pub(super) use index::Indexing;

use super::{Abs, Kind, Term};
use crate::{FreeNames, Lab, Name, deep};

/// Substitution as it should be.
pub struct Paper;

impl Rules for Paper {}

/// The cases of substitution.
pub trait Rules: Sync {
    /// `term{with/x}`.
    #[inline(always)]
    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        match term.kind {
            Kind::Var(y) if y == x => with,
            _ if !term.free().may_contain(x) => term,
            _ if term.is_shallow() => self.inside(lab, term, x, with),
            _ => self.inside_large(lab, term, x, with),
        }
    }

    /// Like [`Rules::inside`], for a term that may be too deep for the stack, or long to search.
    #[cold]
    fn inside_large<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        index::unless_absent(term, x, || deep(|| self.inside(lab, term, x, with)))
    }

    /// Substitutes in the parts of `term`, and shares it if none of them changes.
    fn inside<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        let changed = std::cell::Cell::new(false);
        let watch = |old: Term<'a>, new: Term<'a>| {
            changed.set(changed.get() || !std::ptr::eq(old, new));
            new
        };
        let kind = term.kind.map(
            lab,
            |a| watch(a, self.substitute(lab, a, x, with)),
            |b| {
                let Abs { param, body } = self.under_binder(lab, b, x, with);
                Abs { param, body: watch(b.body, body) }
            },
        );
        if changed.get() { kind.term(lab) } else { term }
    }

    /// A binder of `x` stops the substitution, and one that would capture is renamed.
    #[inline(always)]
    fn under_binder<'a>(&self, lab: &'a Lab, b: Abs<'a>, x: Name, with: Term<'a>) -> Abs<'a> {
        if b.param == x {
            return b;
        }
        if !would_capture(b, x, with) {
            return Abs { body: self.substitute(lab, b.body, x, with), ..b };
        }
        self.renaming_binder(lab, b, x, with)
    }

    /// Substitutes under a binder, after giving it a name that captures nothing.
    #[cold]
    fn renaming_binder<'a>(&self, lab: &'a Lab, b: Abs<'a>, x: Name, with: Term<'a>) -> Abs<'a> {
        let param = b.param.fresh(|y| with.mentions(y) || b.body.mentions(y));
        let renamed = self.substitute(lab, b.body, b.param, Kind::Var(param).term(lab));
        Abs { param, body: self.substitute(lab, renamed, x, with) }
    }
}

/// Whether putting `with` for `x` in the body of `b` brings a free variable under its binder.
#[inline]
fn would_capture(b: Abs<'_>, x: Name, with: Term<'_>) -> bool {
    // The cached free names settle most cases without a walk.
    with.free() != FreeNames::NONE
        && with.free().may_contain(b.param)
        && with.mentions(b.param)
        && b.body.mentions(x)
}

impl<'a> Abs<'a> {
    /// The body, with `argument` for the bound variable.
    #[inline]
    pub fn instantiate(self, lab: &'a Lab, argument: Term<'a>) -> Term<'a> {
        Paper.substitute(lab, self.body, self.param, argument)
    }
}
