//! Capture-avoiding substitution, `b{a/x}`.

pub mod mutants;

use super::{Abs, Kind, Term};
use crate::{FreeNames, Lab, Name, deep};

/// Substitution as it should be.
pub struct Paper;

impl Rules for Paper {}

/// The cases of substitution.
pub trait Rules: Sync {
    /// `term{with/x}`.
    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        match term.kind {
            Kind::Var(y) if y == x => with,
            _ if !term.free().may_contain(x) => term,
            _ => deep(|| self.inside(lab, term, x, with)),
        }
    }

    /// Substitutes in the parts of `term`, and shares it if none of them changes.
    #[inline]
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
    #[inline]
    fn under_binder<'a>(&self, lab: &'a Lab, b: Abs<'a>, x: Name, with: Term<'a>) -> Abs<'a> {
        if b.param == x {
            return b;
        }
        let may_capture = with.free() != FreeNames::NONE && with.free().may_contain(b.param);
        let captures = may_capture && with.mentions(b.param) && b.body.mentions(x);
        let Abs { param, body } = if captures { self.rename(lab, b, with) } else { b };
        Abs { param, body: self.substitute(lab, body, x, with) }
    }

    /// Gives `b` a bound variable that is free neither in its body nor in `with`.
    fn rename<'a>(&self, lab: &'a Lab, b: Abs<'a>, with: Term<'a>) -> Abs<'a> {
        let param = b.param.fresh(|y| with.mentions(y) || b.body.mentions(y));
        Abs { param, body: self.substitute(lab, b.body, b.param, Kind::Var(param).term(lab)) }
    }
}

impl<'a> Abs<'a> {
    /// The body, with `argument` for the bound variable.
    #[inline]
    pub fn instantiate(self, lab: &'a Lab, argument: Term<'a>) -> Term<'a> {
        Paper.substitute(lab, self.body, self.param, argument)
    }
}
