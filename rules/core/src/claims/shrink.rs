//! Shrinking a case by editing its terms. The check keeps the hypotheses, as it discards the rest.

use semoracle_engine::notation::{Notation, Printed};
use semoracle_engine::property::Simplest;
use semoracle_kernel::{Lab, Limits};

use super::cases::{Case, CaseKind, Cases};
use crate::language::{Class, SortKind, members};
use crate::term::{Body, Term, head};
use crate::terms::{Terms, entries};

/// How many nodes one shrink may check, and how many bytes of terms it may make.
const MOST_WORK: usize = 1_500_000;
const MOST_BYTES: usize = 192 << 20;

/// The memory that a check fills stands for its time, which would make results depend on the machine.
const BYTES_PER_WORK: usize = 128;

/// A term is replaced by at most this many of its parts, and of the small terms of a sort.
const MOST_PARTS: usize = 48;
const SAMPLES: u64 = 24;

/// `kind_of` gives the kind of a case's failure, if it fails.
pub fn simplest(
    cases: &Cases,
    text: &str,
    has_time: &dyn Fn() -> bool,
    kind_of: &dyn Fn(Case<'_>) -> Option<String>,
) -> Option<Simplest> {
    let (lab, mut scratch) = (Lab::new(Limits::SEARCH), Lab::new(Limits::SEARCH));
    let mut best = cases.read(&lab, text).ok()?.terms;
    let kind = kind_of(cases.case(&scratch, best))?;
    let editor = Editor::new(cases, &lab);
    let (mut work, mut place, mut is_cut_short) = (0, 0, false);
    while !is_cut_short {
        let mut better = None;
        let found = editor.any_edit(best, place, &mut |edited| {
            scratch.reset();
            let case = cases.case(&scratch, edited);
            better = Some(edited).filter(|_| kind_of(case).as_ref() == Some(&kind));
            work += 10 + case.size() + scratch.used() / BYTES_PER_WORK;
            is_cut_short = work > MOST_WORK || lab.used() > MOST_BYTES || !has_time();
            better.is_some() || is_cut_short
        });
        best = better.unwrap_or(best);
        // The places before the last success have mostly just failed, so they wait for the next sweep.
        place = match found {
            Some(found) => found,
            None if place > 0 => 0,
            None => break,
        };
    }
    Some(Simplest { case: Printed::of(cases, &cases.case(&lab, best)), work, is_cut_short })
}

pub struct Editor<'a> {
    cases: &'a Cases,
    terms: Terms<'a>,
    /// The smallest terms of each sort.
    small: Vec<(Class, Term<'a>)>,
}

impl<'a> Editor<'a> {
    pub fn new(cases: &'a Cases, lab: &'a Lab) -> Editor<'a> {
        let rules = &cases.rules;
        let terms = rules.terms(lab);
        let language = terms.language;
        let mut small: Vec<(Class, Term<'a>)> = Vec::new();
        for class in members(language.tables.carriers)
            .filter(|&class| language.kind(class) == SortKind::Syntax)
        {
            for sample in
                (0..SAMPLES).map(|number| rules.sample(lab, class, 1 + number as usize % 3, number))
            {
                if !small.iter().any(|&(of, known)| of == class && terms.equal(known, sample)) {
                    small.push((class, sample));
                }
            }
        }
        small.sort_by_key(|(_, term)| term.size);
        Editor { cases, terms, small }
    }

    /// Offers simpler cases until one is taken, from the node at `first` on. Gives that node's place.
    pub fn any_edit(
        &self,
        case: &[Term<'a>],
        first: usize,
        take: &mut dyn FnMut(&'a [Term<'a>]) -> bool,
    ) -> Option<usize> {
        let root = self.terms.sequence(case);
        let measure = self.measure(root);
        let classes = self.cases.classes();
        let mut offer = |edited: Term<'a>| {
            let edited = self.terms.tidy(edited);
            let is_sorted = match self.cases.kind {
                CaseKind::Context => {
                    nodes(edited).iter().filter(|node| node.head == head::HOLE).count() == 1
                }
                _ => edited.parts().iter().zip(&classes).all(|(term, &class)| term.is_in(class)),
            };
            is_sorted
                && edited.size <= root.size
                && self.measure(edited) < measure
                && take(edited.parts())
        };
        let all = nodes(root);
        let names: Vec<_> =
            self.terms.distinct(all.iter().copied().filter(|node| node.head == head::NAME));
        (first.max(1)..all.len()).find(|&place| {
            let old = all[place];
            let is_repeated = all.iter().filter(|other| self.terms.equal(other, old)).count() > 1;
            self.replacements(old, &names).into_iter().any(|new| {
                offer(self.replace_at(root, place, new, &mut 0))
                    || is_repeated && offer(self.replace_all(root, old, new))
            })
        })
    }

    /// Fewer nodes first, and then smaller numbers, earlier names and earlier forms.
    fn measure(&self, root: Term<'a>) -> (u32, u128) {
        let weight = |node: &Term<'a>| match node.body {
            Body::Integer(number) => {
                1 + 2 * u128::from(number.unsigned_abs()) + u128::from(number < 0)
            }
            Body::Name(name) => {
                let plain = &self.terms.language.tables.names[name.sort()];
                1 + plain.iter().position(|it| it.name() == Some(name)).unwrap_or(plain.len())
                    as u128
            }
            Body::Text(text) => 1 + text.len() as u128,
            _ => node.head.into(),
        };
        (root.size, nodes(root).iter().map(weight).sum())
    }

    /// What may stand in place of `old`, the boldest first.
    fn replacements(&self, old: Term<'a>, names: &[Term<'a>]) -> Vec<Term<'a>> {
        let terms = &self.terms;
        let is_akin = |new: &Term<'a>| {
            old.has_hole()
                || new.head != head::SEQUENCE
                    && new.classes & old.classes & terms.language.tables.carriers != 0
        };
        let mut all = Vec::new();
        match (old.head, old.body) {
            (head::SEQUENCE, _) => {
                let items = old.parts();
                return (0..items.len())
                    .map(|at| terms.sequence(&[&items[..at], &items[at + 1..]].concat()))
                    .collect();
            }
            (head::ENTRY, _) => {
                let fewer = entries(old).map(|(key, _)| terms.remove(old, key));
                return std::iter::once(terms.constant(head::EMPTY_MAP)).chain(fewer).collect();
            }
            (_, Body::Integer(number)) => {
                let steps =
                    (0..63).map(|halvings| number / (1 << halvings)).take_while(|&step| step != 0);
                let lower = [0, 1, number.saturating_neg()]
                    .into_iter()
                    .chain(steps.map(|step| number - step));
                all.extend(lower.map(|number| terms.integer(number)));
            }
            (_, Body::Text(text)) => all.extend(
                [0, text.len() / 2].map(|end| terms.text(&text[..text.floor_char_boundary(end)])),
            ),
            (_, Body::Name(name)) => {
                all.extend(terms.language.tables.names[name.sort()].iter().take(4))
            }
            _ => {}
        }
        all.extend(
            self.small
                .iter()
                .filter(|&&(class, new)| old.is_in(class) && new.size <= old.size)
                .map(|it| it.1),
        );
        all.extend(names.iter().copied().filter(is_akin));
        let mut parts: Vec<_> = nodes(old).into_iter().skip(1).filter(is_akin).collect();
        parts.sort_by_key(|part| part.size);
        if parts.len() > MOST_PARTS {
            parts.drain(MOST_PARTS / 2..parts.len() - MOST_PARTS / 2);
        }
        all.extend(parts);
        all.extend(self.inlinings(old).into_iter().filter(is_akin));
        terms.distinct(all.into_iter())
    }

    /// The scope of a binder at or just inside `old`, with another term for the name: a reduct, often.
    fn inlinings(&self, old: Term<'a>) -> Vec<Term<'a>> {
        let mut all = Vec::new();
        for binding in std::iter::once(&old).chain(old.parts()) {
            let Some(form) = self.terms.binding_form(binding) else { continue };
            for cell in form.cells.iter().filter(|cell| cell.within != 0 && cell.column.is_none()) {
                let scope = binding.parts()[cell.part];
                for name in self.terms.bound_names(binding, cell.within.trailing_zeros() as usize) {
                    let others = old.parts().iter().copied().filter(|part| {
                        !std::ptr::eq(*part, scope) && !std::ptr::eq(*part, *binding)
                    });
                    let small = self
                        .small
                        .iter()
                        .filter(|&&(class, _)| name.is_in(class))
                        .map(|it| it.1)
                        .take(6);
                    all.extend(
                        others.chain(small).map(|value| self.terms.substitute(scope, name, value)),
                    );
                }
            }
        }
        all
    }

    /// `next` is the place of `term`, and is moved past it.
    fn replace_at(
        &self,
        term: Term<'a>,
        place: usize,
        new: Term<'a>,
        next: &mut usize,
    ) -> Term<'a> {
        *next += 1;
        match (*next - 1).cmp(&place) {
            std::cmp::Ordering::Equal => new,
            std::cmp::Ordering::Greater => term,
            _ => term.descend(|| {
                self.terms.map_parts(term, |part| self.replace_at(part, place, new, next))
            }),
        }
    }

    fn replace_all(&self, term: Term<'a>, old: Term<'a>, new: Term<'a>) -> Term<'a> {
        match self.terms.equal(term, old) {
            true => new,
            false => {
                term.descend(|| self.terms.map_parts(term, |part| self.replace_all(part, old, new)))
            }
        }
    }
}

/// In the order in which `map_parts` goes through them.
fn nodes(root: Term<'_>) -> Vec<Term<'_>> {
    let mut all = Vec::new();
    let mut waiting = vec![root];
    while let Some(next) = waiting.pop() {
        all.push(next);
        let first = waiting.len();
        match next.head {
            head::ENTRY => waiting.extend(entries(next).flat_map(|(key, value)| [key, value])),
            _ => waiting.extend(next.parts()),
        }
        waiting[first..].reverse();
    }
    all
}

impl<'a> Terms<'a> {
    fn distinct(&self, terms: impl Iterator<Item = Term<'a>>) -> Vec<Term<'a>> {
        let mut all: Vec<Term<'a>> = Vec::new();
        for term in terms {
            if !all.iter().any(|known| self.equal(known, term)) {
                all.push(term);
            }
        }
        all
    }
}
