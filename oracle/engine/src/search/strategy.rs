//! Which driver makes each case of a search.

use std::fmt;

use semoracle_choices::{Choices, Enumeration};
use serde::{Deserialize, Serialize};

use super::mutation::mutate;
use super::state::{Batch, SearchState, horizon};
use super::{Origin, Search};
use crate::notation::Printed;

/// The mix opens with this many random cases, which find an easy bug soonest.
const OPENING: u64 = 256;

/// Then it repeats after this many cases. These places are not random.
const PERIOD: u64 = 16;
const ENUMERATED_PLACE: u64 = 15;
const GUIDED_PLACES: [u64; 2] = [6, 14];

/// One case in so many of a guided search is random, which keeps it from dwelling on its first few.
const FRESH_EVERY: u64 = 4;

/// The mix enumerates this many texts. Later ones are the same for every seed, and find little.
const MIXED_TEXTS: u64 = 4_096;

/// A search of no set length enumerates no more than this.
const MOST_TEXTS: u64 = 4_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Strategy {
    /// Mostly random cases, with some of the other two kinds.
    #[default]
    Mixed,
    /// Independent random cases.
    Random,
    /// Every term, in order of size.
    Enumerate,
    /// Mutations of the cases that reached new pairs of consecutive rules.
    Guided,
}

impl Strategy {
    pub fn name(self) -> &'static str {
        match self {
            Strategy::Mixed => "mixed",
            Strategy::Random => "random",
            Strategy::Enumerate => "enumerate",
            Strategy::Guided => "guided",
        }
    }

    pub(super) fn is_guided(self) -> bool {
        matches!(self, Strategy::Mixed | Strategy::Guided)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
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

impl<'s> Search<'s> {
    fn enumeration(&self) -> Option<&'s Enumeration> {
        if self.is_aimed { None } else { self.property.notation().enumeration() }
    }

    /// Whether cases come from the walk over the generator's choices.
    pub(super) fn walks(&self) -> bool {
        self.strategy == Strategy::Enumerate && self.enumeration().is_none()
    }

    /// How many cases there are, as far as is known before trying them.
    pub(super) fn length(&self) -> u64 {
        let enumeration = (self.strategy == Strategy::Enumerate).then(|| self.enumeration());
        enumeration.flatten().map_or(u64::MAX, |texts| self.shard.share_of(texts.total()))
    }

    /// The larger budgets that an enumeration may go on to, since its first cases show little.
    pub fn extensions(&self) -> impl Iterator<Item = u64> + use<> {
        let cases = self.default_cases;
        let doublings = match self.strategy {
            // Each case of a walk costs more than the last.
            Strategy::Enumerate if self.walks() => 4,
            Strategy::Enumerate => 10,
            _ => 0,
        };
        (1..=doublings)
            .map(move |times| cases.saturating_mul(1 << times).min(cases.max(MOST_TEXTS)))
    }

    /// What a search that found nothing has covered in full.
    pub fn exhausted(&self, state: &SearchState) -> Option<Exhausted> {
        if self.strategy != Strategy::Enumerate || self.shard != Shard::WHOLE {
            return None;
        }
        match self.enumeration() {
            Some(texts) => Some(Exhausted::Size(texts.complete_size(state.cases))),
            None => state.walk.distance.checked_sub(1).map(Exhausted::Distance),
        }
    }

    #[inline]
    pub(super) fn origin(&self, index: u64, batch: &mut Batch) -> Origin {
        let special = match (self.strategy, index % PERIOD) {
            (Strategy::Enumerate, _) => {
                batch.walked.pop_front().map(Origin::Record).or_else(|| self.text(index))
            }
            (Strategy::Mixed, _) if index < OPENING => None,
            (Strategy::Mixed, ENUMERATED_PLACE) if index < OPENING + PERIOD * MIXED_TEXTS => {
                self.text((index - OPENING) / PERIOD)
            }
            (Strategy::Mixed, place) if GUIDED_PLACES.contains(&place) => {
                self.mutation(index, batch)
            }
            (Strategy::Guided, place) if place % FRESH_EVERY != 0 => self.mutation(index, batch),
            _ => None,
        };
        special.unwrap_or(Origin::Random(self.shard.number(index)))
    }

    /// The first texts of the grammar, up to `size` nodes.
    pub(crate) fn small_texts(&self, size: usize) -> impl Iterator<Item = Printed> + use<'s> {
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
        let mut choices = Choices::random(!self.stream, number);
        // Later cases reached rarer pairs, so they are picked more often.
        let mut pick = || {
            let count = Some(kept.len()).filter(|&count| count > 0)?;
            let kept = &kept[choices.below(count).max(choices.below(count))];
            Some(kept.record(self)).filter(|record| !record.is_empty())
        };
        let parent = pick()?;
        let donor = pick()?;
        Some(Origin::Mutated(mutate(parent, donor, &mut choices), number))
    }
}
