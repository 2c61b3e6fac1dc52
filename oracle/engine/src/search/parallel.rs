//! One search on many threads.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rayon::ThreadPool;
use semoracle_kernel::{Lab, Limits};

use super::state::{Batch, Novelty, horizon};
use super::{Search, SearchState, Tally};

struct Shared<'e> {
    state: &'e mut SearchState,
    /// The first case that no thread has taken.
    next: u64,
    /// No batch may start here or later.
    end: u64,
    total: Tally,
    /// Batches that ended before an earlier one did, by their first case.
    early: BTreeMap<u64, (Tally, Vec<Novelty>)>,
}

impl Search<'_> {
    /// Tries further cases on every thread of `pool`, until `cases` are done in all, and for as long
    /// as `goes_on` says so when told how many are.
    ///
    /// Batches are added up in order and the sum stops at the first failure, so the result is that
    /// of a single thread.
    pub fn run(
        &self,
        pool: &ThreadPool,
        state: &mut SearchState,
        cases: u64,
        goes_on: impl Fn(u64) -> bool + Sync,
    ) -> Tally {
        let shared = Mutex::new(Shared {
            next: state.cases,
            end: cases,
            state,
            total: Tally::default(),
            early: BTreeMap::new(),
        });
        let changed = Condvar::new();
        pool.broadcast(|_| {
            let mut lab = Lab::new(Limits::SEARCH);
            self.prepare(&mut lab);
            let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
            while lab.has_time().is_ok()
                && let Some(batch) = self.take(lock(), &changed)
            {
                let indexes = batch.indexes.clone();
                let (tally, novelties) = self.try_batch(&mut lab, batch);
                let mut shared = lock();
                shared.add(indexes, tally, novelties);
                if !goes_on(shared.state.cases) {
                    shared.end = shared.end.min(shared.next);
                }
                changed.notify_all();
            }
        });
        shared.into_inner().unwrap_or_else(PoisonError::into_inner).total
    }

    /// The next batch, once the search is complete up to its horizon.
    fn take(&self, shared: MutexGuard<'_, Shared<'_>>, changed: &Condvar) -> Option<Batch> {
        let must_wait = |shared: &mut Shared<'_>| {
            let last = self.batch_end(shared.next..shared.end).saturating_sub(1);
            shared.next < shared.end && shared.state.cases < horizon(last)
        };
        let mut shared = changed.wait_while(shared, must_wait).ok()?;
        let rest = shared.next..shared.end;
        let batch = shared.state.batch(self, rest)?;
        shared.next = batch.indexes.end;
        Some(batch)
    }
}

impl Shared<'_> {
    fn add(&mut self, Range { start, end }: Range<u64>, tally: Tally, novelties: Vec<Novelty>) {
        if tally.counterexample.is_some() || tally.counts.cases < end - start {
            self.end = self.end.min(start);
        }
        self.early.insert(start, (tally, novelties));
        while self.total.counterexample.is_none()
            && let Some((tally, novelties)) = self.early.remove(&self.state.cases)
        {
            self.state.absorb(tally.counts.cases, novelties);
            self.total.append(tally);
        }
    }
}
