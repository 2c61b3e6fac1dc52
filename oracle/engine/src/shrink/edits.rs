//! The edits of one text. The parser says where the phrases are, so they work for any calculus.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use semoracle_kernel::{Lab, Phrase, Role, Token, TokenKind};

use super::lower_numbers;
use crate::notation::{AnyNotation, Outline};

/// A phrase is replaced by at most this many of its parts at each end of their order of size, and by
/// this many of the shortest phrases from elsewhere. So a large case gets linearly many edits.
const MOST_DONORS: usize = 16;

/// The part right inside a phrase is among this many of the largest, with and without parentheses.
const NEAREST_PARTS: usize = 4;

/// Pairs of items are left out only in a case with no more items than this.
const MOST_PAIRED_ITEMS: usize = 100;

/// One kind of edit.
#[derive(Clone, Copy)]
pub enum Pass {
    /// Leaves out an item of a list.
    Delete,
    /// Replaces a phrase by one of its own parts.
    Hoist,
    /// Replaces a phrase by one of its few largest parts, which takes one level off a deep case.
    Unwrap,
    /// Lowers a number, everywhere at once or in one place.
    Lower,
    /// Replaces a phrase by a smallest one of its sort, or by a name that occurs somewhere.
    Leaf,
    /// Takes a simplification that the calculus knows.
    Rewrite,
    /// Replaces a phrase by a shorter one from elsewhere.
    Transplant,
    /// Merges two names, everywhere at once or in one place.
    Rename,
    /// Leaves out two items at once, such as a parameter and its argument.
    DeletePair,
}

pub const PASSES: [Pass; 8] = [
    Pass::Delete,
    Pass::Hoist,
    Pass::Leaf,
    Pass::Rewrite,
    Pass::Lower,
    Pass::Transplant,
    Pass::Rename,
    Pass::DeletePair,
];

/// The passes with few edits for each phrase. One sweep of the others over a large case would use
/// up all that a shrink may read.
pub const CHEAP_PASSES: [Pass; 3] = [Pass::Delete, Pass::Rewrite, Pass::Unwrap];

pub struct Edits<'n> {
    notation: &'n dyn AnyNotation,
    text: String,
    /// The largest first.
    phrases: Vec<Phrase>,
    rewrites: Vec<String>,
    tokens: Vec<Token>,
}

impl<'n> Edits<'n> {
    pub fn of(notation: &'n dyn AnyNotation, lab: &Lab, text: &str) -> Option<Edits<'n>> {
        let Outline { mut phrases, rewrites } = notation.outline(lab, text)?;
        phrases.sort_by_key(|phrase| Reverse(phrase.span.len()));
        let tokens = notation.tokens(text);
        Some(Edits { notation, text: text.to_owned(), phrases, rewrites, tokens })
    }

    /// The edits of a pass from a *place* on, each with its own. A place is a phrase where the pass
    /// goes by phrases, so that those which are skipped cost nothing.
    pub fn candidates(
        &self,
        pass: Pass,
        from: usize,
    ) -> Box<dyn Iterator<Item = (usize, String)> + '_> {
        let by_phrase = |edits: fn(&Self, &Phrase) -> Vec<String>| {
            let phrases = self.sorted().enumerate().skip(from);
            phrases.flat_map(move |(place, old)| {
                edits(self, old).into_iter().map(move |new| (place, new))
            })
        };
        let deletions = self.items().enumerate().skip(from);
        match pass {
            Pass::Delete => {
                Box::new(deletions.map(|(place, item)| (place, self.replace(item, ""))))
            }
            Pass::Hoist => Box::new(by_phrase(Self::hoists)),
            Pass::Unwrap => Box::new(by_phrase(Self::unwrappings)),
            Pass::Lower => Box::new(self.lowerings().enumerate().skip(from)),
            Pass::Leaf => Box::new(by_phrase(Self::leaves)),
            Pass::Rewrite => Box::new(self.rewrites.iter().cloned().enumerate().skip(from)),
            Pass::Transplant => Box::new(by_phrase(Self::transplants)),
            Pass::Rename => Box::new(self.renamings().enumerate().skip(from)),
            Pass::DeletePair => Box::new(self.pair_deletions().enumerate().skip(from)),
        }
    }

    /// The smallest parts may be the whole bug, and the largest lose the least of it.
    fn hoists(&self, old: &Phrase) -> Vec<String> {
        let mut parts = self.shorter(old, |new| contains(&old.span, new));
        if parts.len() > 2 * MOST_DONORS {
            parts.drain(MOST_DONORS..parts.len() - MOST_DONORS);
        }
        parts.into_iter().flat_map(|new| self.grouped(&old.span, new)).collect()
    }

    fn unwrappings(&self, old: &Phrase) -> Vec<String> {
        let parts = self.shorter(old, |new| contains(&old.span, new));
        let nearest = &parts[parts.len().saturating_sub(NEAREST_PARTS)..];
        nearest.iter().flat_map(|new| self.grouped(&old.span, new)).collect()
    }

    fn transplants(&self, old: &Phrase) -> Vec<String> {
        let others = self.shorter(old, |new| !contains(&old.span, new));
        others.into_iter().take(MOST_DONORS).flat_map(|new| self.grouped(&old.span, new)).collect()
    }

    /// The different texts of the shorter phrases of `old`'s sort, the shortest first.
    fn shorter(&self, old: &Phrase, is_wanted: impl Fn(&Range<usize>) -> bool) -> Vec<&str> {
        let shorter = self.sorted().rev().take_while(|new| new.span.len() < old.span.len());
        let fitting = shorter.filter(|new| new.role == old.role && is_wanted(&new.span));
        let mut seen = HashSet::new();
        fitting.map(|new| &self.text[new.span.clone()]).filter(|new| seen.insert(*new)).collect()
    }

    fn leaves(&self, old: &Phrase) -> Vec<String> {
        let Role::Sort(sort) = old.role else { return Vec::new() };
        let leaves = self.notation.leaves(sort).into_iter().flat_map(|leaf| self.fill(leaf, old));
        let names = self.names().into_iter().take(MOST_DONORS).map(|(_, name)| name.to_owned());
        leaves.chain(names).flat_map(|new| self.grouped(&old.span, &new)).collect()
    }

    /// `leaf`, with each of the larger parts of `old` in turn for its hole if it has one.
    fn fill(&self, leaf: &str, old: &Phrase) -> BTreeSet<String> {
        if !leaf.contains('•') {
            return BTreeSet::from([leaf.to_owned()]);
        }
        let parts =
            self.sorted().filter(|part| part.span != old.span && contains(&old.span, &part.span));
        let parts = parts.take(2 * MOST_DONORS);
        parts.map(|part| leaf.replace('•', &self.text[part.span.clone()])).collect()
    }

    fn lowerings(&self) -> impl Iterator<Item = String> {
        let tokens = self.tokens.iter().filter(|token| token.kind == TokenKind::Number);
        let numbers: BTreeSet<_> = tokens.map(|token| &self.text[token.span.clone()]).collect();
        numbers.into_iter().flat_map(move |old| {
            let lower = lower_numbers(old.parse().unwrap_or(u64::MAX));
            lower.into_iter().flat_map(move |new| self.respellings(old, new.to_string()))
        })
    }

    fn renamings(&self) -> impl Iterator<Item = String> {
        let names = self.names();
        let mut changes = Vec::new();
        for &(purpose, old) in &names {
            let alike = names.iter().filter(|&&(other, new)| other == purpose && new != old);
            changes.extend(alike.take(MOST_DONORS).map(|&(_, new)| (old, new)));
        }
        changes.into_iter().flat_map(|(old, new)| self.respellings(old, new.to_owned()))
    }

    /// The text with `new` for every token `old`, and then for each one alone.
    fn respellings(&self, old: &str, new: String) -> impl Iterator<Item = String> + use<'_> {
        let spans = self.tokens.iter().map(|token| &token.span);
        let mut places: Vec<_> = spans.filter(|&span| &self.text[span.clone()] == old).collect();
        let mut everywhere = self.text.clone();
        for &span in places.iter().rev() {
            everywhere.replace_range(span.clone(), &new);
        }
        if places.len() == 1 {
            places.clear();
        }
        std::iter::once(everywhere)
            .chain(places.into_iter().map(move |span| self.replace(span, &new)))
    }

    fn pair_deletions(&self) -> impl Iterator<Item = String> {
        let is_affordable = self.items().count() <= MOST_PAIRED_ITEMS;
        self.items().filter(move |_| is_affordable).flat_map(move |first| {
            self.items().filter(|second| first.end <= second.start).map(|second| {
                let between = &self.text[first.end..second.start];
                self.replace(&(first.start..second.end), between)
            })
        })
    }

    fn items(&self) -> impl Iterator<Item = &Range<usize>> {
        self.phrases.iter().filter(|phrase| phrase.role == Role::Optional).map(|item| &item.span)
    }

    fn sorted(&self) -> impl DoubleEndedIterator<Item = &Phrase> {
        self.phrases.iter().filter(|phrase| matches!(phrase.role, Role::Sort(_)))
    }

    /// Each name with its purpose. Merging a label with a variable would only confuse the reader.
    fn names(&self) -> BTreeSet<(&'static str, &str)> {
        let name = |phrase: &Phrase| match phrase.role {
            Role::Name(purpose) => Some((purpose, &self.text[phrase.span.clone()])),
            _ => None,
        };
        self.phrases.iter().filter_map(name).collect()
    }

    /// A phrase with spaces may need parentheses in its new place; the parser will tell.
    fn grouped(&self, span: &Range<usize>, new: &str) -> impl Iterator<Item = String> + use<> {
        let parenthesised = new.contains(' ').then(|| self.replace(span, &format!("({new})")));
        std::iter::once(self.replace(span, new)).chain(parenthesised)
    }

    fn replace(&self, span: &Range<usize>, new: &str) -> String {
        [&self.text[..span.start], " ", new, " ", &self.text[span.end..]].concat()
    }
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
