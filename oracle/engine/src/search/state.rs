//! What a search has learnt so far.
//!
//! A guided search mutates the cases that were first to fire some pair of rules in a row. Its
//! result must not depend on threads, so a case may build only on cases well before it: those
//! below its *horizon*. A thread can then start on a batch while the batches just before it are
//! still running, and waits only if the search is not yet complete up to that batch's horizon.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use semoracle_choices::Walk;
use semoracle_kernel::{Lab, Limits, RulePair};

use super::{Origin, Search};

/// The most consecutive cases that a thread takes at a time.
const LARGEST_BATCH: u64 = 256;

/// A claim's default cases make at least this many batches, so that a slow claim uses every thread.
const FEWEST_BATCHES: u64 = 200;

/// The furthest that a case's horizon lies behind it.
const LONGEST_LAG: u64 = 32_768;

/// Case `index` may build on the cases below this.
pub(super) fn horizon(index: u64) -> u64 {
    (index / 2).max(index.saturating_sub(LONGEST_LAG))
}

/// All that a search needs to go on from where it stopped.
#[derive(Default)]
pub struct SearchState {
    /// How many cases are done.
    pub cases: u64,
    /// The first case to reach each pair of consecutive rules, in order.
    pub kept: Arc<Vec<Arc<Kept>>>,
    pub walk: Walk,
    /// How many cases, of all shards, `walk` has given.
    pub walked: u64,
    pairs: HashSet<RulePair>,
}

/// A case that later ones may be mutations of.
pub struct Kept {
    pub index: u64,
    pub origin: Origin,
    record: OnceLock<Vec<u32>>,
}

impl Kept {
    /// The choices that generate it.
    pub fn record(&self, search: &Search<'_>) -> &[u32] {
        self.record.get_or_init(|| search.record(&self.origin))
    }
}

/// A case with pairs of rules that were new to the thread that tried it.
pub(super) struct Novelty {
    pub index: u64,
    pub origin: Origin,
    pub pairs: Vec<RulePair>,
}

/// Consecutive cases for one thread, with all that it needs to make them.
pub(super) struct Batch {
    pub indexes: Range<u64>,
    pub kept: Arc<Vec<Arc<Kept>>>,
    /// The choices of each case, if the search walks the generator.
    pub walked: VecDeque<Vec<u32>>,
}

impl Search<'_> {
    /// Where the first batch of `indexes` ends. Early batches are short, so that no case has its
    /// horizon inside its own batch.
    pub(super) fn batch_end(&self, indexes: Range<u64>) -> u64 {
        let largest = (self.default_cases / FEWEST_BATCHES).clamp(1, LARGEST_BATCH);
        indexes.end.min(indexes.start + largest.min(indexes.start / 8 + 1))
    }
}

impl SearchState {
    /// The state that kept these cases, given with their indexes. Pairs of rules mean nothing to
    /// another process, so they are not stored, and each case is run again to learn its own.
    pub fn restore(search: &Search<'_>, kept: impl Iterator<Item = (u64, Origin)>) -> SearchState {
        let mut state = SearchState::default();
        let mut lab = Lab::new(Limits::SEARCH);
        lab.watch_pairs();
        for (index, origin) in kept {
            lab.reset();
            _ = search.try_case(&lab, &origin);
            state.pairs.extend(lab.take_new_pairs());
            state.keep(index, origin);
        }
        state
    }

    /// How many pairs of consecutive rules have fired.
    pub fn pairs(&self) -> usize {
        self.pairs.len()
    }

    /// The first batch of `indexes`, unless the search has no more cases.
    pub(super) fn batch(&mut self, search: &Search<'_>, indexes: Range<u64>) -> Option<Batch> {
        let mut indexes = indexes.start..search.batch_end(indexes).min(search.length());
        let mut walked = VecDeque::new();
        if search.walks() {
            walked.extend(indexes.clone().map_while(|index| self.walk_to(search, index)));
            indexes.end = indexes.start + walked.len() as u64;
        }
        (!indexes.is_empty()).then(|| Batch { indexes, kept: self.kept.clone(), walked })
    }

    fn walk_to(&mut self, search: &Search<'_>, index: u64) -> Option<Vec<u32>> {
        let number = search.shard.number(index);
        // A walk cannot go back, and a search that stopped at a failure had walked on past it.
        if number < self.walked {
            self.walk = Walk::default();
            self.walked = 0;
        }
        loop {
            let record = self.walk.next(|choices| search.draw(choices))?;
            self.walked += 1;
            if self.walked > number {
                return Some(record);
            }
        }
    }

    /// Takes in the results of the next `cases`, and keeps those with a pair that is new here.
    ///
    /// A thread reports only the pairs that it had not seen. It takes its batches in order, so any
    /// that it leaves out are here already, and what is kept is the same however work was shared.
    pub(super) fn absorb(&mut self, cases: u64, novelties: Vec<Novelty>) {
        self.cases += cases;
        for Novelty { index, origin, pairs } in novelties {
            let known = self.pairs.len();
            self.pairs.extend(pairs);
            if self.pairs.len() > known {
                self.keep(index, origin);
            }
        }
    }

    fn keep(&mut self, index: u64, origin: Origin) {
        let kept = Kept { index, origin, record: OnceLock::new() };
        Arc::make_mut(&mut self.kept).push(Arc::new(kept));
    }
}
