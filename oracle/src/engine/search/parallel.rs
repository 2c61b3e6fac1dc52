//! One search on many threads.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rayon::ThreadPool;
use semoracle_machines::{Lab, Limits};

use super::explorer::{Batch, Novelty, horizon};
use super::{Explorer, Stream, Tally};

/// When a search stops, if no case fails.
pub struct Budget {
    /// Counted from the start of the stream.
    pub cases: u64,
    pub deadline: Option<Instant>,
}

struct Shared<'e> {
    explorer: &'e mut Explorer,
    /// The first case that no thread has taken.
    next: u64,
    /// No batch may start here or later.
    end: u64,
    total: Tally,
    /// Batches that ended before an earlier one did, by their first case.
    early: BTreeMap<u64, (Tally, Vec<Novelty>)>,
}

impl Stream<'_> {
    /// Tries further cases on every thread of `pool`, for as long as `goes_on` says so when told
    /// how many are done.
    ///
    /// Batches are added up in order and the sum stops at the first failure, so the result is that
    /// of a single thread.
    pub fn search(
        &self,
        pool: &ThreadPool,
        explorer: &mut Explorer,
        budget: &Budget,
        goes_on: impl Fn(u64) -> bool + Sync,
    ) -> Tally {
        let (next, end, early) = (explorer.cases, budget.cases, BTreeMap::new());
        let shared = Mutex::new(Shared { explorer, next, end, total: Tally::default(), early });
        let changed = Condvar::new();
        pool.broadcast(|_| {
            let mut lab = Lab::new(Limits::SEARCH);
            self.watch(&mut lab);
            let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
            while budget.deadline.is_none_or(|deadline| Instant::now() < deadline)
                && let Some(batch) = self.take(lock(), &changed)
            {
                let (indexes, result) = (batch.indexes.clone(), self.run(&mut lab, batch));
                let mut shared = lock();
                shared.add(indexes, result);
                if !goes_on(shared.explorer.cases) {
                    shared.end = shared.end.min(shared.next);
                }
                changed.notify_all();
            }
        });
        shared.into_inner().unwrap_or_else(PoisonError::into_inner).total
    }

    fn take(&self, shared: MutexGuard<'_, Shared<'_>>, changed: &Condvar) -> Option<Batch> {
        let is_early = |shared: &mut Shared<'_>| {
            let last = self.batch_end(shared.next..shared.end).saturating_sub(1);
            shared.next < shared.end && shared.explorer.cases < horizon(last)
        };
        let mut shared = changed.wait_while(shared, is_early).ok()?;
        let rest = shared.next..shared.end;
        let batch = shared.explorer.batch(self, rest)?;
        shared.next = batch.indexes.end;
        Some(batch)
    }
}

impl Shared<'_> {
    fn add(&mut self, Range { start, end }: Range<u64>, result: (Tally, Vec<Novelty>)) {
        if result.0.failure.is_some() || result.0.counts.cases < end - start {
            self.end = self.end.min(start);
        }
        self.early.insert(start, result);
        while self.total.failure.is_none()
            && let Some((tally, novelties)) = self.early.remove(&self.explorer.cases)
        {
            self.explorer.absorb(tally.counts.cases, novelties);
            self.total.append(tally);
        }
    }
}
