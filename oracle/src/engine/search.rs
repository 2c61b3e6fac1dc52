//! Trying the cases of one claim, on many threads, with a result that does not depend on them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use rayon::ThreadPool;
use semoracle_generators::Choices;
use semoracle_machines::{Lab, Limits, RuleSet};

use super::claim::{ClaimInfo, Standing};
use super::subject::Subject;
use super::verdict::{Failure, Pass};

/// Threads take this many consecutive cases at a time.
const CHUNK: u64 = 256;

/// A claim holds only with this many nontrivial cases, and with one in every `RAREST_NONTRIVIAL`.
pub const FEWEST_NONTRIVIAL: u64 = 10;
pub const RAREST_NONTRIVIAL: u64 = 100;

/// What a run of consecutive cases came to. It ends at its first failure.
#[derive(Default)]
pub struct Tally {
    pub cases: u64,
    pub nontrivial: u64,
    pub discarded: u64,
    total_size: u64,
    pub largest: usize,
    /// How often each rule fired, set after set.
    pub rule_counts: Vec<u64>,
    /// The index of the case that failed, and how.
    pub failure: Option<(u64, Failure)>,
}

impl Tally {
    pub fn mean_size(&self) -> f64 {
        self.total_size as f64 / self.cases.max(1) as f64
    }

    pub fn standing(&self, claim: &ClaimInfo) -> Standing {
        let fewest = if claim.is_fixed { 1 } else { FEWEST_NONTRIVIAL };
        match self.failure {
            Some(_) => Standing::Refuted,
            None if self.nontrivial < fewest.max(self.cases / RAREST_NONTRIVIAL) => {
                Standing::Inconclusive
            }
            None => Standing::Holds,
        }
    }

    fn append(&mut self, next: Tally) {
        self.cases += next.cases;
        self.nontrivial += next.nontrivial;
        self.discarded += next.discarded;
        self.total_size += next.total_size;
        self.largest = self.largest.max(next.largest);
        self.rule_counts.resize(next.rule_counts.len(), 0);
        self.rule_counts.iter_mut().zip(next.rule_counts).for_each(|(sum, count)| *sum += count);
        self.failure = next.failure;
    }
}

/// The cases of one claim under one seed. Case `i` depends on those two and on `i` alone.
pub struct Stream<'s> {
    pub subject: &'s dyn Subject,
    pub default_cases: u64,
    id: u64,
}

/// When a search stops, if no case fails.
pub struct Budget {
    pub cases: u64,
    pub deadline: Option<Instant>,
}

impl<'s> Stream<'s> {
    pub fn new(subject: &'s dyn Subject, seed: u64, claim: &ClaimInfo) -> Stream<'s> {
        Stream::named(subject, seed, &claim.id, claim.default_cases)
    }

    pub fn named(
        subject: &'s dyn Subject,
        seed: u64,
        name: &str,
        default_cases: u64,
    ) -> Stream<'s> {
        Stream { subject, default_cases, id: Choices::stream(seed, name) }
    }

    pub fn choices(&self, index: u64) -> Choices<'static> {
        Choices::random(self.id, index)
    }

    /// Tries the cases `indexes` on this thread.
    pub fn scan(&self, lab: &mut Lab, indexes: Range<u64>) -> Tally {
        let mut tally = Tally::default();
        for index in indexes {
            lab.reset();
            let (size, verdict) = self.subject.try_choices(lab, &mut self.choices(index));
            tally.cases += 1;
            tally.total_size += size as u64;
            tally.largest = tally.largest.max(size);
            match verdict {
                Ok(Pass::Nontrivial) => tally.nontrivial += 1,
                Ok(Pass::Trivial) => {}
                Ok(Pass::Discarded) => tally.discarded += 1,
                Err(failure) => {
                    tally.nontrivial += 1;
                    tally.failure = Some((index, failure));
                    break;
                }
            }
        }
        tally
    }

    /// Tries cases from the first on, on every thread of `pool`. Tells `progress` how many are done.
    ///
    /// Chunks are added up in order and the sum stops at the first failure, so the result is that
    /// of a single thread.
    pub fn search(
        &self,
        pool: &ThreadPool,
        budget: &Budget,
        rule_sets: &[&'static RuleSet],
        progress: impl Fn(u64) + Sync,
    ) -> Tally {
        let (next, end) = (AtomicU64::new(0), AtomicU64::new(budget.cases));
        let sums = Mutex::new((Tally::default(), BTreeMap::new()));
        pool.broadcast(|_| {
            let mut lab = Lab::new(Limits::SEARCH);
            while budget.deadline.is_none_or(|deadline| Instant::now() < deadline) {
                let start = next.fetch_add(CHUNK, Ordering::Relaxed);
                if start >= end.load(Ordering::Relaxed) {
                    break;
                }
                let mut chunk = self.scan(&mut lab, start..budget.cases.min(start + CHUNK));
                chunk.rule_counts = rule_sets.iter().flat_map(|set| lab.take_counts(set)).collect();
                if chunk.failure.is_some() {
                    end.fetch_min(start, Ordering::Relaxed);
                }
                let (total, waiting) = &mut *sums.lock().unwrap_or_else(PoisonError::into_inner);
                waiting.insert(start, chunk);
                while total.failure.is_none()
                    && let Some(chunk) = waiting.remove(&total.cases)
                {
                    total.append(chunk);
                }
                progress(total.cases);
            }
        });
        sums.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }
}
