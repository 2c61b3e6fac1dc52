//! Shrinking by editing the term, through its text. The parser keeps every hypothesis.
//!
//! The parser says where the phrases are, so these edits work for any calculus.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use semoracle_kernel::{Lab, Phrase, Role, Token, TokenKind};

use crate::counterexample::Counterexample;
use crate::notation::{AnyNotation, Outline};
use crate::search::{Origin, Search};

/// How many edited texts one shrink may try.
const ATTEMPTS: usize = 30_000;

/// Improves `best` until no edit helps.
pub fn shrink(search: &Search<'_>, lab: &mut Lab, best: &mut Counterexample) {
    let notation = search.property.notation();
    let mut attempts = (0..ATTEMPTS).take_while(|_| (search.has_time)());
    let mut checked = HashSet::new();
    loop {
        let text = best.text.clone();
        let Some(Outline { mut phrases, rewrites }) = notation.outline(lab, &text) else { return };
        phrases.sort_by_key(|phrase| Reverse(phrase.span.len()));
        let tokens = notation.tokens(&text);
        let edits = Edits { text: &text, phrases: &phrases, tokens: &tokens };
        let candidates = (edits.deletions().chain(edits.hoists()))
            .chain(edits.leaves(notation))
            .chain(rewrites)
            .chain(edits.transplants())
            .chain(edits.respellings());
        let better = candidates.zip(&mut attempts).find_map(|(candidate, _)| {
            lab.reset();
            let case = notation.reprint(lab, &candidate)?;
            if !best.is_improved_by(case.size, &case.text) || !checked.insert(case.text.clone()) {
                return None;
            }
            let failure = search.try_case(lab, &Origin::Text(case.clone())).1.err()?;
            (failure.kind() == best.kind()).then(|| Counterexample::new(case, failure))
        });
        match better {
            Some(better) => *best = better,
            None => return,
        }
    }
}

/// The edits of one text, each kind with its largest phrases first.
#[derive(Clone, Copy)]
struct Edits<'e> {
    text: &'e str,
    phrases: &'e [Phrase],
    tokens: &'e [Token],
}

impl<'e> Edits<'e> {
    /// Leaves out an item of a list.
    fn deletions(self) -> impl Iterator<Item = String> + 'e {
        let optional = self.phrases.iter().filter(|phrase| phrase.role == Role::Optional);
        optional.map(move |phrase| self.replace(&phrase.span, ""))
    }

    /// Replaces a phrase by one of its own parts.
    fn hoists(self) -> impl Iterator<Item = String> + 'e {
        self.swaps(contains)
    }

    /// Replaces a phrase by a shorter one from elsewhere.
    fn transplants(self) -> impl Iterator<Item = String> + 'e {
        self.swaps(|outer, other| !contains(outer, other))
    }

    fn swaps(
        self,
        related: fn(&Range<usize>, &Range<usize>) -> bool,
    ) -> impl Iterator<Item = String> + 'e {
        self.sorted().flat_map(move |old| {
            let shorter =
                self.sorted().rev().take_while(move |new| new.span.len() < old.span.len());
            let fitting =
                shorter.filter(move |new| new.role == old.role && related(&old.span, &new.span));
            let mut seen = HashSet::new();
            let texts = fitting.map(move |new| &self.text[new.span.clone()]);
            texts
                .filter(move |new| seen.insert(*new))
                .flat_map(move |new| self.grouped(&old.span, new))
        })
    }

    /// Replaces a phrase by a smallest one of its sort, or by a name that occurs somewhere.
    fn leaves(self, notation: &'e dyn AnyNotation) -> impl Iterator<Item = String> + 'e {
        self.sorted().flat_map(move |old| {
            let leaves = match old.role {
                Role::Sort(sort) => notation.leaves(sort),
                _ => Vec::new(),
            };
            let names = self.names().into_iter().map(|(_, name)| name);
            let filled = leaves.into_iter().flat_map(move |leaf| self.fill(leaf, old));
            let texts = filled.chain(names.map(str::to_owned));
            texts.flat_map(move |new| self.grouped(&old.span, &new))
        })
    }

    /// `leaf`, with each part of `old` in turn for its hole if it has one.
    fn fill(self, leaf: &str, old: &Phrase) -> BTreeSet<String> {
        if !leaf.contains('•') {
            return BTreeSet::from([leaf.to_owned()]);
        }
        let parts =
            self.sorted().filter(|part| part.span != old.span && contains(&old.span, &part.span));
        parts.map(|part| leaf.replace('•', &self.text[part.span.clone()])).collect()
    }

    /// Merges names and lowers numbers, everywhere at once or in one place.
    fn respellings(self) -> impl Iterator<Item = String> + 'e {
        let names = self.names();
        let renamings = names.iter().flat_map(|(purpose, old)| {
            let alike = names.iter().filter(move |(other, _)| other == purpose);
            alike.map(|(_, new)| (*old, new.to_string()))
        });
        let lowerings = self.numbers().into_iter().flat_map(|old| {
            let number = old.parse::<u64>().unwrap_or(u64::MAX);
            [0, 1, number / 2, number.saturating_sub(1)].map(|new| (old, new.to_string()))
        });
        let changes: Vec<_> = renamings.chain(lowerings).filter(|(old, new)| old != new).collect();
        changes.into_iter().flat_map(move |(old, new)| {
            let spans = self.tokens.iter().map(|token| &token.span);
            let places = spans.filter(move |&span| &self.text[span.clone()] == old);
            let mut everywhere = self.text.to_owned();
            for span in places.clone().rev() {
                everywhere.replace_range(span.clone(), &new);
            }
            std::iter::once(everywhere).chain(places.map(move |span| self.replace(span, &new)))
        })
    }

    fn sorted(self) -> impl DoubleEndedIterator<Item = &'e Phrase> {
        self.phrases.iter().filter(|phrase| matches!(phrase.role, Role::Sort(_)))
    }

    /// Each name with its purpose. Merging a label with a variable would only confuse the reader.
    fn names(self) -> BTreeSet<(&'static str, &'e str)> {
        let name = |phrase: &Phrase| match phrase.role {
            Role::Name(purpose) => Some((purpose, &self.text[phrase.span.clone()])),
            _ => None,
        };
        self.phrases.iter().filter_map(name).collect()
    }

    fn numbers(self) -> BTreeSet<&'e str> {
        let tokens = self.tokens.iter().filter(|token| token.kind == TokenKind::Number);
        tokens.map(|token| &self.text[token.span.clone()]).collect()
    }

    /// A phrase with spaces may need parentheses in its new place; the parser will tell.
    fn grouped(self, span: &Range<usize>, new: &str) -> impl Iterator<Item = String> + use<> {
        let parenthesised = new.contains(' ').then(|| self.replace(span, &format!("({new})")));
        std::iter::once(self.replace(span, new)).chain(parenthesised)
    }

    fn replace(self, span: &Range<usize>, new: &str) -> String {
        [&self.text[..span.start], " ", new, " ", &self.text[span.end..]].concat()
    }
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
