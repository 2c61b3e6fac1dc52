//! What a search has learnt so far, and the cases that come next.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use semoracle_generators::Walk;
use semoracle_machines::{Lab, Limits};

use super::{Origin, Stream};

/// Threads take at most this many consecutive cases at a time, and fewer of a slow claim.
const LARGEST_BATCH: u64 = 256;
const BATCHES_PER_DEFAULT: u64 = 200;

/// How many cases later a kept case may first be mutated, at most.
const LAG: u64 = 32_768;

/// Case `index` may build on the cases below this. Threads that work on those between need not
/// be waited for.
pub fn horizon(index: u64) -> u64 {
    (index / 2).max(index.saturating_sub(LAG))
}

/// The state of the search of one stream.
#[derive(Default)]
pub struct Explorer {
    /// How many cases are done.
    pub cases: u64,
    /// The first case to reach each pair of consecutive rules, in order.
    pub kept: Arc<Vec<Arc<Kept>>>,
    pub walk: Walk,
    /// How many cases, of all shards, `walk` has given.
    pub walked: u64,
    pairs: HashSet<u32>,
}

pub struct Kept {
    pub index: u64,
    pub origin: Origin,
    record: OnceLock<Vec<u32>>,
}

impl Kept {
    pub fn record(&self, stream: &Stream<'_>) -> &[u32] {
        self.record.get_or_init(|| stream.record(&self.origin))
    }
}

/// A case with pairs that were new to the thread that tried it.
pub(super) struct Novelty {
    pub index: u64,
    pub origin: Origin,
    pub pairs: Vec<u32>,
}

/// Consecutive cases for one thread, with all that it needs to make them.
pub(super) struct Batch {
    pub indexes: Range<u64>,
    pub kept: Arc<Vec<Arc<Kept>>>,
    pub walked: VecDeque<Vec<u32>>,
}

impl Stream<'_> {
    /// Where the batch that starts `indexes` ends. Its horizon is never past its start.
    pub(super) fn batch_end(&self, indexes: Range<u64>) -> u64 {
        let largest = (self.default_cases / BATCHES_PER_DEFAULT).clamp(1, LARGEST_BATCH);
        indexes.end.min(indexes.start + largest.min(indexes.start / 8 + 1))
    }
}

impl Explorer {
    /// The explorer that kept these cases, given with their indexes. It runs them for their pairs.
    pub fn restore(stream: &Stream<'_>, kept: impl Iterator<Item = (u64, Origin)>) -> Explorer {
        let (mut explorer, mut lab) = (Explorer::default(), Lab::new(Limits::SEARCH));
        lab.watch_pairs();
        for (index, origin) in kept {
            lab.reset();
            _ = stream.try_case(&lab, &origin);
            explorer.pairs.extend(lab.take_new_pairs());
            explorer.keep(index, origin);
        }
        explorer
    }

    /// How many pairs of consecutive rules have fired.
    pub fn pairs(&self) -> usize {
        self.pairs.len()
    }

    /// The first batch of `indexes`, unless the stream has no more.
    pub(super) fn batch(&mut self, stream: &Stream<'_>, indexes: Range<u64>) -> Option<Batch> {
        let mut indexes = indexes.start..stream.batch_end(indexes).min(stream.length());
        let mut walked = VecDeque::new();
        if stream.walks() {
            walked.extend(indexes.clone().map_while(|index| self.walk_to(stream, index)));
            indexes.end = indexes.start + walked.len() as u64;
        }
        (!indexes.is_empty()).then(|| Batch { indexes, kept: self.kept.clone(), walked })
    }

    fn walk_to(&mut self, stream: &Stream<'_>, index: u64) -> Option<Vec<u32>> {
        let number = stream.shard.number(index);
        if number < self.walked {
            (self.walk, self.walked) = (Walk::default(), 0);
        }
        loop {
            let record = self.walk.next(|choices| stream.draw(choices))?;
            self.walked += 1;
            if self.walked > number {
                return Some(record);
            }
        }
    }

    /// Takes in the next `cases`. A thread takes its batches in order, so what was old to it is old
    /// here too, and what is kept does not depend on which thread tried what.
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
        Arc::make_mut(&mut self.kept).push(Arc::new(Kept {
            index,
            origin,
            record: OnceLock::new(),
        }));
    }
}
