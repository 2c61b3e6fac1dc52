//! Capture-avoiding substitution and α-conversion.

use super::{Binder, Kind, Node, Term, Var};
use crate::{Lab, deep};

impl<'a> Node<'a> {
    /// `{e/z}self`, for each `(z, e)` at once.
    pub fn substitute(&'a self, lab: &'a Lab, pairs: &[(Var, Term<'a>)]) -> Term<'a> {
        let is_free = |(z, _): &&(Var, _)| self.free().contains(z);
        let Some(&(_, first)) = pairs.iter().find(is_free) else { return self };
        let Some(binder) = self.kind.binder() else {
            return match self.kind {
                Kind::Var(_) => first,
                kind => deep(|| kind.map(|_, part| part.substitute(lab, pairs))).term(lab),
            };
        };
        let mut inner = lab.vec();
        inner.extend(pairs.iter().filter(is_free).filter(|(z, _)| *z != binder.var).copied());
        let incoming = || inner.iter().flat_map(|(_, e)| e.free()).copied();
        let kind = match incoming().any(|var| var == binder.var) {
            true => self.renamed(lab, incoming().chain(inner.iter().map(|&(z, _)| z))).kind,
            false => self.kind,
        };
        deep(|| {
            kind.map(|is_under, part| part.substitute(lab, if is_under { &inner } else { pairs }))
        })
        .term(lab)
    }

    /// The term with its outermost binder given a tag that none of `avoided` has.
    pub fn renamed(&'a self, lab: &'a Lab, avoided: impl IntoIterator<Item = Var>) -> Term<'a> {
        let Some(binder) = self.kind.binder() else { return self };
        let var = binder.var.fresh(avoided.into_iter().chain(self.free().iter().copied()));
        let renaming = [(binder.var, var.term(lab))];
        let kind = self
            .kind
            .map(|is_under, part| if is_under { part.substitute(lab, &renaming) } else { part });
        kind.with_binder(lab.alloc(Binder { var, ..*binder })).term(lab)
    }

    /// `μ(z, x, e)`, which is `λx. letrec z = λx.e in e`, where this term is `λx.e`.
    pub fn unrolling(&'a self, lab: &'a Lab, z: &'a Binder<'a>) -> Term<'a> {
        let is_hidden = self.kind.binder().is_some_and(|x| x.var == z.var);
        let function = if is_hidden { self.renamed(lab, []) } else { self };
        function.kind.map(|_, body| Kind::Letrec(z, function, body).term(lab)).term(lab)
    }
}
