//! Splitting a term into a context and the rest, and plugging a context.
//!
//! A split gives its context as a *path*: frames from the hole outwards, which share the term's own
//! nodes. A context becomes a term with a hole only where a rule keeps it.

use super::Terms;
use crate::language::{ContextId, Step, fits_row};
use crate::term::{Body, Node, Term, head};

impl<'a> Terms<'a> {
    #[inline]
    fn frame(&self, term: Term<'a>, index: usize, outer: Term<'a>) -> Term<'a> {
        let body = Body::Parts(index as u32, self.lab.alloc([term, outer]));
        // The outermost frame has the whole term, and so all its names.
        let marks = term.marks | outer.marks;
        self.lab.alloc(Node { marks, size: u32::MAX, ..Node::leaf(head::FRAME, 1, body) })
    }

    /// Adds each path of the context in `term` to `found`, with what is at its end.
    #[inline]
    pub(crate) fn split(&self, term: Term<'a>, context: ContextId, found: &mut Vec<[Term<'a>; 2]>) {
        self.split_within(term, 1 << context, self.constant(head::HOLE), found);
    }

    /// `contexts` has a bit for each that may lead on from here, so no path is found twice.
    fn split_within(
        &self,
        mut term: Term<'a>,
        contexts: u128,
        path: Term<'a>,
        found: &mut Vec<[Term<'a>; 2]>,
    ) {
        let all = &self.language.contexts;
        if contexts & all.may_be_empty != 0 {
            found.push([path, term]);
        }
        self.spend(1);
        let fits = |term: Term<'a>, (owners, step): &(u128, Step)| {
            owners & contexts != 0
                && step.others.iter().zip(term.parts()).all(|(other, part)| other.admits(part))
        };
        for steps in all.steps[term.head as usize].chunk_by(|a, b| a.1.part == b.1.part) {
            let fitting = steps.iter().filter(|step| fits(term, step));
            let inner = fitting.fold(0, |inner, (_, step)| inner | 1 << step.inner);
            if inner == 0 {
                continue;
            }
            let Step { part: index, around, .. } = &steps[0].1;
            term = self.with_new_names_over(term, *index);
            let part = term.parts()[*index];
            let path = self.frame(term, *index, path);
            if around.is_none() {
                part.descend(|| self.split_within(part, inner, path, found));
                continue;
            }
            let items = part.parts();
            for (at, item) in items.iter().enumerate() {
                self.spend(items.len() as u64 / 4);
                let fitting = steps.iter().filter(|step| {
                    let is_between = |(before, after): &(Vec<_>, Vec<_>)| {
                        fits_row(before, &items[..at]) && fits_row(after, &items[at + 1..])
                    };
                    fits(term, step) && step.1.around.as_ref().is_some_and(is_between)
                });
                let inner = fitting.fold(0, |inner, (_, step)| inner | 1 << step.inner);
                if inner != 0 {
                    let path = self.frame(part, at, path);
                    item.descend(|| self.split_within(item, inner, path, found));
                }
            }
        }
    }

    /// Renames the binders whose scope has the part `index`, as going under them matches them.
    #[inline]
    fn with_new_names_over(&self, mut term: Term<'a>, index: usize) -> Term<'a> {
        let Some(form) = self.binding_form(term) else { return term };
        let cells = form.cells.iter().filter(|cell| cell.part == index);
        let within = cells.fold(0, |within, cell| within | cell.within);
        for binder in (0..form.binders.len()).filter(|binder| within >> binder & 1 == 1) {
            term = self.rename_to_new(term, binder);
        }
        term
    }

    /// Puts `filling` in the hole of a path, or of a term. Its names may be captured.
    pub fn plug(&self, mut context: Term<'a>, mut filling: Term<'a>) -> Term<'a> {
        while context.head == head::FRAME {
            self.spend(1);
            filling = self.with_part(context.parts()[0], context.number(), filling);
            context = context.parts()[1];
        }
        if context.head == head::HOLE {
            return filling;
        }
        let captured = self.language.forms[context.head as usize].captured;
        let is_captured = |index: usize| index < 64 && captured >> index & 1 == 1;
        let mut parts = context.parts().iter().enumerate();
        match parts.find(|&(index, part)| part.has_hole() && !is_captured(index)) {
            Some((index, part)) => {
                self.with_part(context, index, part.descend(|| self.plug(part, filling)))
            }
            None => context,
        }
    }
}
