//! Which driver makes each case of a stream.

use std::collections::HashMap;
use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use clap::ValueEnum;
use semoracle_generators::{Choices, Enumeration, Production};
use serde::{Deserialize, Serialize};

use super::explorer::{Batch, Explorer, horizon};
use super::mutation::mutate;
use super::{Origin, Stream};
use crate::engine::subject::Printed;

/// The mix opens with this many random cases, which find an easy bug soonest.
const OPENING: u64 = 256;

/// Then it repeats after this many cases, of which one is enumerated and two are guided.
const PERIOD: u64 = 16;

/// The mix enumerates this many texts. Later ones are the same for every seed, and find little.
const MIXED_TEXTS: u64 = 4_096;

/// A search of no set length enumerates no more than this.
const MOST_TEXTS: u64 = 4_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Strategy {
    /// Mostly random cases, with some of the other two kinds
    #[default]
    Mixed,
    /// Independent random cases
    Random,
    /// Every term, in order of size
    Enumerate,
    /// Mutations of the cases that reached new pairs of consecutive rules
    Guided,
}

impl Strategy {
    pub(super) fn is_guided(self) -> bool {
        matches!(self, Strategy::Mixed | Strategy::Guided)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// One of `count` searches that share no case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };

    /// The number, among those of all shards, of this shard's case number `own`.
    pub(super) fn number(self, own: u64) -> u64 {
        own.wrapping_mul(self.count.into()).wrapping_add(self.index.into())
    }

    /// How many of the numbers below `end` are this shard's.
    fn share_of(self, end: u64) -> u64 {
        end.saturating_sub(self.index.into()).div_ceil(self.count.into())
    }
}

/// How far an enumeration is complete.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Exhausted {
    /// Every term of the grammar with up to this many nodes.
    Size(usize),
    /// Every case of the generator up to this many steps from its simplest.
    Distance(u32),
}

impl Stream<'_> {
    fn enumeration(&self) -> Option<&'static Enumeration> {
        type Known = HashMap<(usize, usize), &'static Enumeration>;
        static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);
        let grammar = self.grammar()?;
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = known.entry((grammar.as_ptr().addr(), grammar.len()));
        Some(entry.or_insert_with(|| Box::leak(Box::new(Enumeration::of(grammar)))))
    }

    fn grammar(&self) -> Option<&'static [Production]> {
        Some(self.subject.grammar()).filter(|grammar| !grammar.is_empty() && !self.is_aimed)
    }

    /// Whether cases come from the walk over the generator's choices.
    pub(super) fn walks(&self) -> bool {
        self.strategy == Strategy::Enumerate && self.grammar().is_none()
    }

    /// How many cases there are, as far as is known before trying them.
    pub(super) fn length(&self) -> u64 {
        let enumeration = (self.strategy == Strategy::Enumerate).then(|| self.enumeration());
        enumeration.flatten().map_or(u64::MAX, |texts| self.shard.share_of(texts.total()))
    }

    /// The larger budgets that an enumeration may go on to, since its first cases show little.
    pub fn extensions(&self) -> impl Iterator<Item = u64> + use<> {
        let (cases, doublings) = (self.default_cases, if self.walks() { 4 } else { 10 });
        let doublings = if self.strategy == Strategy::Enumerate { doublings } else { 0 };
        (1..=doublings)
            .map(move |times| cases.saturating_mul(1 << times).min(cases.max(MOST_TEXTS)))
    }

    /// What a search that found nothing has covered in full.
    pub fn exhausted(&self, explorer: &Explorer) -> Option<Exhausted> {
        if self.strategy != Strategy::Enumerate || self.shard != Shard::WHOLE {
            return None;
        }
        match self.enumeration() {
            Some(texts) => Some(Exhausted::Size(texts.complete_size(explorer.cases))),
            None => explorer.walk.distance.checked_sub(1).map(Exhausted::Distance),
        }
    }

    #[inline]
    pub(super) fn origin(&self, index: u64, batch: &mut Batch) -> Origin {
        let special = match (self.strategy, index % PERIOD) {
            (Strategy::Enumerate, _) => {
                batch.walked.pop_front().map(Origin::Record).or_else(|| self.text(index))
            }
            (Strategy::Mixed, _) if index < OPENING => None,
            (Strategy::Mixed, 15) if index < OPENING + PERIOD * MIXED_TEXTS => {
                self.text((index - OPENING) / PERIOD)
            }
            (Strategy::Mixed, 6 | 14) => self.mutation(index, batch),
            // Fresh cases keep a guided search from dwelling on its first few.
            (Strategy::Guided, place) if place % 4 != 0 => self.mutation(index, batch),
            _ => None,
        };
        special.unwrap_or(Origin::Random(self.shard.number(index)))
    }

    /// The first texts of the grammar, up to `size` nodes.
    pub fn small_texts(&self, size: usize) -> impl Iterator<Item = Printed> + use<> {
        let texts = self.enumeration();
        let all = (0..MIXED_TEXTS).map_while(move |number| texts?.text(number));
        all.map_while(move |(text, nodes)| (nodes <= size).then_some(Printed { text, size: nodes }))
    }

    fn text(&self, own: u64) -> Option<Origin> {
        let (text, size) = self.enumeration()?.text(self.shard.number(own))?;
        Some(Origin::Text(Printed { text, size }))
    }

    fn mutation(&self, index: u64, batch: &Batch) -> Option<Origin> {
        let number = self.shard.number(index);
        let kept = &batch.kept[..batch.kept.partition_point(|kept| kept.index < horizon(index))];
        let mut choices = Choices::random(!self.id, number);
        // Later cases reached rarer pairs, so they are picked more often.
        let mut pick = || {
            let count = Some(kept.len()).filter(|&count| count > 0)?;
            let kept = &kept[choices.below(count).max(choices.below(count))];
            Some(kept.record(self)).filter(|record| !record.is_empty())
        };
        let (parent, donor) = (pick()?, pick()?);
        Some(Origin::Mutated(mutate(parent, donor, &mut choices), number))
    }
}
