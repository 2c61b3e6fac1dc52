//! Unknowns, for rules that leave something open. A term without one never comes here.

use semoracle_kernel::{Limit, deep};

use super::Solver;
use crate::language::{ANYTHING, Class, Part, members};
use crate::term::{Body, HAS_UNKNOWN, Head, Node, Term, head};

#[derive(Default)]
pub(super) struct Bindings<'a> {
    unknowns: Vec<Unknown<'a>>,
    trail: Vec<Change<'a>>,
    /// Pairs of terms that must never become equal.
    apart: Vec<(Term<'a>, Term<'a>)>,
}

#[derive(Clone, Copy)]
struct Unknown<'a> {
    class: Class,
    is_sequence: bool,
    value: Option<Term<'a>>,
}

#[derive(Clone, Copy)]
enum Change<'a> {
    Bound(Term<'a>, Term<'a>),
    KeptApart(Term<'a>, Term<'a>),
}

impl<'a> Solver<'a> {
    pub fn unknown(&mut self, class: Class, is_sequence: bool) -> Term<'a> {
        let body = Body::Unknown(self.bindings.unknowns.len() as u32);
        self.bindings.unknowns.push(Unknown { class, is_sequence, value: None });
        let node = Node::leaf(head::UNKNOWN, self.terms.language.supersets(class), body);
        self.terms.lab.alloc(Node { marks: HAS_UNKNOWN, ..node })
    }

    pub fn unknown_count(&self) -> usize {
        self.bindings.unknowns.len()
    }

    /// The class of an unknown, and whether it is a sequence of such terms.
    pub fn range_of(&self, unknown: Term<'a>) -> (Class, bool) {
        let unknown = &self.bindings.unknowns[unknown.number()];
        (unknown.class, unknown.is_sequence)
    }

    #[inline(always)]
    pub fn trail(&self) -> usize {
        self.bindings.trail.len()
    }

    #[inline(always)]
    pub fn undo(&mut self, trail: usize) {
        while self.trail() > trail {
            match self.bindings.trail.pop() {
                Some(Change::Bound(unknown, _)) => {
                    self.bindings.unknowns[unknown.number()].value = None
                }
                _ => _ = self.bindings.apart.pop(),
            }
        }
    }

    /// The changes since `trail`, as one term with three items for each.
    #[cold]
    pub(super) fn bound_since(&self, trail: usize) -> Term<'a> {
        let change = |change: &Change<'a>| match *change {
            Change::Bound(unknown, value) => [unknown, value, &crate::term::NOTHING],
            Change::KeptApart(left, right) => [&crate::term::NOTHING, left, right],
        };
        let changes: Vec<_> = self.bindings.trail[trail..].iter().flat_map(change).collect();
        self.terms.sequence(&changes)
    }

    /// Makes the changes of an answer again.
    #[inline(always)]
    pub fn replay(&mut self, bound: Term<'a>) {
        if bound.head != head::NOTHING {
            self.replay_all(bound);
        }
    }

    #[cold]
    fn replay_all(&mut self, bound: Term<'a>) {
        for change in bound.parts().chunks_exact(3) {
            if change[0].head == head::NOTHING {
                self.bindings.apart.push((change[1], change[2]));
                self.bindings.trail.push(Change::KeptApart(change[1], change[2]));
            } else {
                self.set(change[0], change[1]);
            }
        }
    }

    /// Whether an answer says anything of the first `count` unknowns.
    pub fn constrains(bound: Term<'a>, count: usize) -> bool {
        bound
            .parts()
            .chunks_exact(3)
            .any(|it| it[0].head == head::NOTHING || it[0].number() < count)
    }

    fn set(&mut self, unknown: Term<'a>, value: Term<'a>) {
        self.bindings.unknowns[unknown.number()].value = Some(value);
        self.bindings.trail.push(Change::Bound(unknown, value));
    }

    fn bind(&mut self, unknown: Term<'a>, value: Term<'a>) -> bool {
        self.set(unknown, value);
        let is_apart = |&(left, right): &(Term<'a>, Term<'a>)| {
            !self.terms.equal(self.resolve(left), self.resolve(right))
        };
        self.bindings.apart.iter().all(is_apart)
    }

    pub(super) fn keep_apart(&mut self, left: Term<'a>, right: Term<'a>) -> bool {
        let trail = self.trail();
        let may_be_equal = self.unify(left, right);
        let is_equal = may_be_equal && self.trail() == trail;
        self.undo(trail);
        if may_be_equal && !is_equal {
            self.bindings.apart.push((left, right));
            self.bindings.trail.push(Change::KeptApart(left, right));
        }
        !is_equal
    }

    /// Whether an unknown must differ from as many terms as its class may have in all.
    #[inline]
    pub(super) fn may_be_cornered(&self) -> bool {
        let sides = || {
            self.bindings
                .apart
                .iter()
                .flat_map(|&(left, right)| [self.walk(left), self.walk(right)])
        };
        sides().filter(|side| side.head == head::UNKNOWN).any(|unknown| {
            let others = sides().filter(|side| std::ptr::eq(*side, unknown)).count();
            self.terms
                .language
                .constants_only(self.range_of(unknown).0)
                .is_some_and(|count| others >= count)
        })
    }

    /// `term`, or what it has been found to be.
    #[inline(always)]
    pub fn walk(&self, mut term: Term<'a>) -> Term<'a> {
        while term.head == head::UNKNOWN
            && let Some(value) = self.bindings.unknowns[term.number()].value
        {
            term = value;
        }
        term
    }

    #[inline(always)]
    pub fn is_unknown(&self, term: Term<'a>) -> bool {
        self.walk(term).head == head::UNKNOWN
    }

    /// `term` with all that has been found filled in.
    #[inline(always)]
    pub fn resolve(&self, term: Term<'a>) -> Term<'a> {
        if term.is_open() {
            self.resolve_within(term, &mut self.terms.lab.limits().size)
        } else {
            term
        }
    }

    /// Unknowns share their terms, so that a walk can take exponential time. Past `visits`, the rest
    /// stays as it is, which is the same term under the present bindings.
    fn resolve_within(&self, term: Term<'a>, visits: &mut usize) -> Term<'a> {
        let term = self.walk(term);
        if !term.is_open() || *visits == 0 {
            return term;
        }
        *visits -= 1;
        deep(|| self.terms.map_parts(term, |part| self.resolve_within(part, visits)))
    }

    /// `term`, if it has no unknown left. Otherwise there is a doubt.
    #[inline(always)]
    pub(super) fn whole(&mut self, term: Term<'a>) -> Option<Term<'a>> {
        let term = self.resolve(term);
        if term.is_open() {
            self.doubt(Limit::Open);
        }
        Some(term).filter(|term| !term.is_open())
    }

    /// `term`, if its head is known. Otherwise there is a doubt.
    #[inline(always)]
    pub(super) fn outer_form(&mut self, term: Term<'a>) -> Option<Term<'a>> {
        let term = self.walk(term);
        if term.head == head::UNKNOWN {
            self.doubt(Limit::Open);
        }
        Some(term).filter(|term| term.head != head::UNKNOWN)
    }

    /// `term` as a sequence. An unknown can become one only if `length` is given.
    #[inline]
    pub fn as_sequence(&mut self, term: Term<'a>, length: Option<usize>) -> Option<Term<'a>> {
        let term = self.walk(term);
        let (head::UNKNOWN, Some(length)) = (term.head, length) else {
            return self.outer_form(term);
        };
        let (class, _) = self.range_of(term);
        let items: Vec<_> = (0..length).map(|_| self.unknown(class, false)).collect();
        let sequence = self.terms.sequence(&items);
        self.bind(term, sequence).then_some(sequence)
    }

    /// `term`, which does not have this head itself, if it has been found to or can be made to.
    #[inline(always)]
    pub(super) fn as_form(&mut self, term: Term<'a>, head: Head) -> Option<Term<'a>> {
        if term.head == head::UNKNOWN { self.unknown_as_form(term, head) } else { None }
    }

    #[cold]
    fn unknown_as_form(&mut self, term: Term<'a>, head: Head) -> Option<Term<'a>> {
        let term = self.walk(term);
        if term.head != head::UNKNOWN {
            return Some(term).filter(|term| term.head == head);
        }
        let way = self.terms.language.ways(self.range_of(term).0, head).next()?;
        let mut unknown = |part: &Part| match part {
            Part::One(class) => self.unknown(*class, false),
            Part::Many(class) => self.unknown(*class, true),
            Part::Row(_) => self.unknown(ANYTHING, true),
        };
        let parts: Vec<_> = way.parts.iter().map(&mut unknown).collect();
        let form = self.terms.form(head, &parts);
        self.bind(term, form).then_some(form)
    }

    /// Makes sure that `term`, or each of its items, is in `class`, by narrowing its unknowns.
    pub fn narrow(&mut self, term: Term<'a>, class: Class) -> bool {
        let term = self.walk(term);
        if term.is_in(class) || !term.is_open() {
            return term.is_in(class);
        }
        if !self.may_go_on() {
            return false;
        }
        let language = self.terms.language;
        match term.head {
            head::UNKNOWN => self.narrow_unknown(term, class),
            head::SEQUENCE => term.parts().iter().all(|item| self.narrow(item, class)),
            head => language.ways(class, head).any(|way| {
                let trail = self.trail();
                let fits = way.parts.iter().zip(term.parts()).all(|(wanted, part)| match wanted {
                    Part::One(class) | Part::Many(class) => deep(|| self.narrow(part, *class)),
                    Part::Row(_) => self.whole(part).is_some_and(|part| wanted.admits(part)),
                });
                if !fits {
                    self.undo(trail);
                }
                fits
            }),
        }
    }

    fn narrow_unknown(&mut self, unknown: Term<'a>, class: Class) -> bool {
        let language = self.terms.language;
        let (own, is_sequence) = self.range_of(unknown);
        let is_in_both =
            |&one: &Class| language.is_within(one, own) && language.is_within(one, class);
        let common = (0..language.sorts.len()).filter(is_in_both);
        let widest = common.min_by_key(|&one| members(language.supersets(one)).count());
        if widest != Some(class) && language.may_overlap(own, class) {
            self.doubt(Limit::Open);
        }
        widest.is_some_and(|class| {
            let narrower = self.unknown(class, is_sequence);
            self.bind(unknown, narrower)
        })
    }

    /// On failure, it may leave bindings to undo.
    #[inline(always)]
    pub fn unify(&mut self, left: Term<'a>, right: Term<'a>) -> bool {
        if left.is_open() || right.is_open() {
            self.unify_open(left, right)
        } else {
            self.terms.equal(left, right)
        }
    }

    fn unify_open(&mut self, left: Term<'a>, right: Term<'a>) -> bool {
        let (mut left, mut right) = (self.walk(left), self.walk(right));
        // The newer of two unknowns is bound, so that an answer says as little as it can of older ones.
        if right.head == head::UNKNOWN
            && (left.head != head::UNKNOWN || right.number() > left.number())
        {
            (left, right) = (right, left);
        }
        if std::ptr::eq(left, right) {
            return true;
        }
        if left.head == head::UNKNOWN {
            return self.narrow(right, self.range_of(left).0)
                && !self.occurs(left, right)
                && self.bind(left, right);
        }
        if !left.is_open() && !right.is_open() {
            return self.terms.equal(left, right);
        }
        if left.head != right.head || left.parts().len() != right.parts().len() || !self.may_go_on()
        {
            return false;
        }
        if self.terms.binding_form(left).is_some() {
            let Some(aligned) = self.with_same_binders(self.resolve(left), self.resolve(right))
            else {
                return false;
            };
            (left, right) = aligned;
        }
        deep(|| left.parts().iter().zip(right.parts()).all(|(left, right)| self.unify(left, right)))
    }

    /// A scope with an unknown cannot be renamed, so the other term takes its names.
    fn with_same_binders(
        &mut self,
        left: Term<'a>,
        right: Term<'a>,
    ) -> Option<(Term<'a>, Term<'a>)> {
        let (open, mut other) = if right.is_open() { (right, left) } else { (left, right) };
        let form = self.terms.binding_form(open)?;
        let has_unknown_name = |term: Term<'a>| {
            form.cells.iter().any(|cell| cell.binds.is_some() && term.parts()[cell.part].is_open())
        };
        if has_unknown_name(open) || has_unknown_name(other) {
            return Some((open, other));
        }
        for binder in 0..form.binders.len() {
            let renamed =
                self.terms.rename_to(other, binder, &self.terms.bound_names(open, binder))?;
            if other.is_open() && !std::ptr::eq(renamed, other) {
                self.doubt(Limit::Open);
                return None;
            }
            other = renamed;
        }
        Some((open, other))
    }

    /// Running out of work counts as an occurrence, and raises a doubt.
    pub fn occurs(&mut self, unknown: Term<'a>, term: Term<'a>) -> bool {
        let term = self.walk(term);
        term.is_open()
            && (std::ptr::eq(unknown, term)
                || !self.may_go_on()
                || deep(|| term.parts().iter().any(|part| self.occurs(unknown, part))))
    }
}
