//! Splitting a term into a context and the rest, and plugging a context.
//!
//! A split gives its context as a *path*: frames from the hole outwards, which share the term's own
//! nodes. A context becomes a term with a hole only where a rule keeps it.

use super::Terms;
use crate::language::{ContextId, Descent, Step, fits_row};
use crate::term::{Body, Node, Term, head};

type Splits<'a> = semoracle_kernel::ArenaVec<'a, [Term<'a>; 2]>;

/// The contexts that go on inside a part of `term`, given those that lead to `term`.
#[inline(always)]
fn inner_contexts(
    descent: &Descent,
    term: Term<'_>,
    contexts: u128,
    is_wanted: impl Fn(&Step) -> bool,
) -> u128 {
    let mut inner = 0;
    for (owners, step) in &descent.steps {
        if owners & contexts != 0
            && step.others.iter().zip(term.parts()).all(|(other, part)| other.admits(part))
            && is_wanted(step)
        {
            inner |= 1 << step.inner;
        }
    }
    inner
}

impl<'a> Terms<'a> {
    #[inline]
    fn frame(&self, term: Term<'a>, index: usize, outer: Term<'a>) -> Term<'a> {
        let body = Body::Parts(index as u32, self.lab.alloc([term, outer]));
        // The outermost frame has the whole term, and so all its names.
        let marks = term.marks | outer.marks;
        self.lab.alloc(Node {
            marks,
            top: term.top.max(outer.top),
            size: u32::MAX,
            ..Node::leaf(head::FRAME, 1, body)
        })
    }

    /// Adds each path of the context in `term` to `found`, with what is at its end.
    #[inline]
    pub(crate) fn split(&self, term: Term<'a>, context: ContextId, found: &mut Splits<'a>) {
        self.split_within(term, 1 << context, self.constant(head::HOLE), found);
    }

    /// `contexts` has a bit for each that may lead on from here, so no path is found twice.
    fn split_within(
        &self,
        mut term: Term<'a>,
        mut contexts: u128,
        mut path: Term<'a>,
        found: &mut Splits<'a>,
    ) {
        let all = &self.language.contexts;
        loop {
            if contexts & all.may_be_empty != 0 {
                found.push([path, term]);
            }
            self.spend(1);
            // The last descent is followed by this loop, so a spine takes no stack.
            let mut next: Option<(Term<'a>, u128, Term<'a>)> = None;
            for descent in &all.descents[term.head as usize] {
                let inner = inner_contexts(descent, term, contexts, |_| true);
                if inner == 0 {
                    continue;
                }
                if let Some((part, inner, path)) = next.take() {
                    part.descend(|| self.split_within(part, inner, path, found));
                }
                let whole = self.with_new_names_over(term, descent.part);
                let frame = self.frame(whole, descent.part, path);
                match descent.is_sequence {
                    true => self.split_items(descent, whole, contexts, frame, found),
                    false => next = Some((whole.parts()[descent.part], inner, frame)),
                }
            }
            let Some(next) = next else { return };
            (term, contexts, path) = next;
        }
    }

    fn split_items(
        &self,
        descent: &Descent,
        term: Term<'a>,
        contexts: u128,
        path: Term<'a>,
        found: &mut Splits<'a>,
    ) {
        let sequence = term.parts()[descent.part];
        let items = sequence.parts();
        for (at, item) in items.iter().enumerate() {
            self.spend(items.len() as u64 / 4);
            let is_between = |step: &Step| {
                step.around.as_ref().is_some_and(|(before, after)| {
                    fits_row(before, &items[..at]) && fits_row(after, &items[at + 1..])
                })
            };
            let inner = inner_contexts(descent, term, contexts, is_between);
            if inner != 0 {
                item.descend(|| {
                    self.split_within(item, inner, self.frame(sequence, at, path), found)
                });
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
