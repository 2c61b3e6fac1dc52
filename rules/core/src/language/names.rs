//! Which bit of a node's marks stands for a name, and the names that generators use.
//!
//! A binder can clear the bit of its name only if no other name shares that bit. So the names that
//! generators bind have one each, and then substitution skips every part that it would not change.

use super::{Class, Language, SortKind};
use crate::name::{Name, mix};
use crate::term::{Body, HAS_MADE_NAME, Node, head};

/// Where the bits of each kind of name start, and how many they are.
const EXACT: (u32, u32) = (0, 38);
const MADE: (u32, u32) = (38, 9);
const ALLOCATED: (u32, u32) = (47, 10);
const OTHERS: (u32, u32) = (57, 4);

pub(crate) const EXACT_MARKS: u64 = (1 << EXACT.1) - 1;

const NAMES_PER_SORT: usize = 12;

/// What people call variables. Only the first sort of names can have them, as a word with no root
/// is read as a name of the first sort that fits.
const COMMON_WORDS: [&str; 12] = ["x", "y", "z", "f", "g", "s", "u", "w", "p", "q", "r", "k"];

impl Language {
    pub(super) fn choose_names(&mut self) {
        let binders = self.forms.iter().flat_map(|form| &form.binders);
        self.tables.bound = binders.fold(0, |bound, &sort| bound | 1 << sort);
        let names: Vec<_> = (0..self.sorts.len()).map(|class| self.plain_names(class)).collect();
        let in_turns = (0..NAMES_PER_SORT)
            .flat_map(|rank| super::members(self.tables.bound).map(move |sort| (sort, rank)));
        let exact = in_turns.filter_map(|(sort, rank)| names[sort].get(rank).copied());
        // Programs that people write mostly bind single letters.
        let first = super::members(self.tables.bound).next();
        let letters = first
            .into_iter()
            .flat_map(|sort| ('a'..='z').map(move |letter| Name::new(sort, &letter.to_string())));
        let letters = letters.filter(|letter| !names[letter.sort()].contains(letter));
        self.tables.exact_names = exact.chain(letters).take(EXACT.1 as usize).collect();
        let nodes = |names: &Vec<Name>| names.iter().map(|&name| self.name(name)).collect();
        self.tables.names = names.iter().map(nodes).collect();
    }

    fn plain_names(&self, class: Class) -> Vec<Name> {
        if self.kind(class) != SortKind::Name {
            return Vec::new();
        }
        let roots = &self.sorts[class].roots;
        let mut words = Vec::new();
        if self.tables.bound >> class & 1 == 1 {
            words.extend(roots.iter().cloned());
            if self.sorts.iter().position(|sort| sort.kind == SortKind::Name) == Some(class) {
                let is_root = |word: &String| self.sorts.iter().any(|s| s.roots.contains(word));
                words.extend(COMMON_WORDS.map(String::from).into_iter().filter(|w| !is_root(w)));
            }
        }
        let numbered = (1..).map(|number| format!("{}{number}", roots[0]));
        let usable = words.into_iter().chain(numbered).filter(|w| !self.keywords.contains(w));
        usable.take(NAMES_PER_SORT).map(|word| Name::new(class, &word)).collect()
    }

    pub(crate) fn name(&self, name: Name) -> Node<'static> {
        let sort = name.sort();
        let bit = |(first, count): (u32, u32)| 1 << (first + name.code() % count);
        let is_bound = self.tables.bound >> sort & 1 == 1;
        let exact = || self.tables.exact_names.iter().position(|&exact| exact == name);
        let marks = if name.is_made() {
            bit(MADE) | HAS_MADE_NAME
        } else if is_bound && let Some(index) = exact() {
            1 << index
        } else if is_bound || self.allocated >> sort & 1 == 1 {
            bit(ALLOCATED)
        } else {
            bit(OTHERS)
        };
        let literal = self.literal_classes(|atom| *atom == crate::model::Atom::Name(name));
        Node {
            marks,
            top: if self.allocated >> sort & 1 == 1 { name.suffix() } else { 0 },
            hash: mix(sort as u32, if is_bound { 0 } else { name.code() }),
            ..Node::leaf(head::NAME, self.tables.declared[sort] | literal, Body::Name(name))
        }
    }

    /// The bits that a name of this sort can have.
    pub(crate) fn marks_of(&self, sort: Class) -> u64 {
        let all = |(first, count): (u32, u32)| ((1 << count) - 1) << first;
        match (self.tables.bound >> sort & 1, self.allocated >> sort & 1) {
            (1, _) => all(EXACT) | all(MADE) | all(ALLOCATED),
            (_, 1) => all(MADE) | all(ALLOCATED),
            _ => all(MADE) | all(OTHERS),
        }
    }

    /// `name`, and then the spellings to use in its place if it is taken.
    pub(crate) fn respellings(&self, name: Name) -> impl Iterator<Item = Name> {
        let numbered = (1..).map(move |number| name.numbered(number));
        let usable = numbered.filter(|name| !self.keywords.contains(&name.to_string()));
        std::iter::once(name.original()).chain(usable)
    }
}
