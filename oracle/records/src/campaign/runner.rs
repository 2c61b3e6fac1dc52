//! Giving claims turns, and storing what each turn brings.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use semoracle_engine::Effort;
use semoracle_engine::claim::Standing;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::search::{Origin, Search, Shard};
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_kernel::{Lab, Limits};

use super::records::{Finding, Point, SearchId, Settings, Timeline};
use super::worker::Worker;
use super::{Contents, Folder};
use crate::external::External;
use crate::input::BadInput;
use crate::interrupt;
use crate::shrinking::Shrinking;

pub const MOST_SHARDS: u32 = 100_000;

/// Turns start short, so that even a short run reaches every claim, and grow with a claim's time.
/// A `kill -9` costs the work of one turn.
const SHORTEST_TURN: Duration = Duration::from_millis(2);
const LONGEST_TURN: Duration = Duration::from_secs(1);

/// Shrinking may go on for this long past the end of a run. What is left is done by the next.
const OVERTIME: Duration = Duration::from_secs(5);

pub enum Event<'e> {
    /// It is on disk.
    Finding(&'e Finding),
    /// The totals of this search so far.
    Turn(Point),
}

pub struct Runner<'r> {
    pub folder: &'r Folder,
    pub settings: &'r Settings,
    pub search: SearchId,
    pub pool: &'r ThreadPool,
    pub external: Option<&'r Arc<External>>,
    /// For each claim, over all runs.
    pub cases: u64,
    pub deadline: Option<Instant>,
    /// For each finding. By default only an external implementation has a limit.
    pub shrink_time: Option<Duration>,
    pub tell: &'r dyn Fn(Event<'_>),
}

impl Runner<'_> {
    /// Goes on from `contents`, and keeps that as the folder is.
    pub fn run(
        &self,
        claims: &[ClaimUnderTest<'_>],
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let fresh = Timeline { search: self.search, points: Vec::new(), is_cut_short: true };
        let mut timeline = contents.timelines.remove(&self.search).unwrap_or(fresh);
        timeline.is_cut_short = true;
        // This also stores the seed, before any case depends on it.
        self.folder.write_timeline(&timeline)?;
        let mut workers = Vec::new();
        for tested in claims {
            let stored = contents.progress.remove(&(self.search, tested.info.id.clone()));
            let mut worker = Worker::new(tested, self.search, stored, self.cases);
            self.recover_findings(&worker, contents)?;
            let keys = contents.findings.keys().filter(|(claim, _)| *claim == tested.info.id);
            worker.known_failures = keys.map(|(_, kind)| kind.clone()).collect();
            workers.push(worker);
        }
        let mut saved = Instant::now();
        while interrupt::has_time(self.deadline)
            && let Some(worker) = (workers.iter_mut().filter(|worker| worker.has_work()))
                .min_by(|a, b| a.time_for_share().total_cmp(&b.time_for_share()))
        {
            self.turn(worker, contents)?;
            let point = self.totals(&workers, contents);
            timeline.add(point);
            if saved.elapsed() > LONGEST_TURN {
                self.folder.write_timeline(&timeline)?;
                saved = Instant::now();
            }
            (self.tell)(Event::Turn(point));
        }
        // A signal is the only end that a run without a time or a number of cases has.
        let has_goal = self.deadline.is_some() || self.cases != u64::MAX;
        timeline.is_cut_short = has_goal && interrupt::is_requested();
        self.folder.write_timeline(&timeline)?;
        contents.add_timeline(timeline);
        for worker in workers {
            if worker.progress.counts.cases > 0 {
                contents.add_progress(worker.progress);
            }
        }
        Ok(())
    }

    fn has_started(&self) -> Result<(), BadInput> {
        self.external.map_or(Ok(()), |external| external.has_started())
    }

    fn search_of<'t>(&self, tested: &'t ClaimUnderTest<'_>) -> Search<'t> {
        let shard = Shard { index: self.search.shard, count: self.settings.shards };
        Search { shard, ..tested.search(self.search.seed, self.settings.strategy) }
    }

    fn turn(&self, worker: &mut Worker<'_>, contents: &mut Contents) -> Result<(), BadInput> {
        let tested = worker.tested;
        let known_failures = &worker.known_failures.clone();
        let search = Search { known_failures, ..self.search_of(tested) };
        let mut state = worker.take_state(&search);
        let so_far = Duration::try_from_secs_f64(worker.progress.seconds).unwrap_or_default();
        let length = so_far.clamp(SHORTEST_TURN, LONGEST_TURN);
        let deadline = self.deadline;
        if let Some(external) = self.external {
            external.stop_at(deadline);
            external.pass_over(known_failures);
        }
        let started = Instant::now();
        let goes_on = |_| started.elapsed() < length && interrupt::has_time(deadline);
        let is_built_in = self.external.is_none();
        let has_time = || is_built_in || interrupt::has_time(deadline);
        let timed = Search { has_time: &has_time, deadline, ..search };
        let tally = timed.run(self.pool, &mut state, worker.limit, goes_on);
        self.has_started()?;
        if tally.counts.cases == 0 && interrupt::has_time(deadline) {
            // An enumeration has run out.
            worker.limit = 0;
        }
        worker.record(&search, state, &tally, started.elapsed().as_secs_f64());
        let Some(counterexample) = tally.counterexample else {
            return self.folder.write_progress(&worker.progress);
        };
        // The finding goes first: were its case on record as done, a crash now would lose it.
        let as_found = counterexample.text.clone();
        self.store(tested, &as_found, counterexample.clone(), false, contents)?;
        worker.progress.failures.push(as_found.clone());
        worker.known_failures.push(counterexample.kind().to_owned());
        self.folder.write_progress(&worker.progress)?;
        self.shrink(tested, counterexample, &as_found, contents)
    }

    fn shrink(
        &self,
        tested: &ClaimUnderTest<'_>,
        counterexample: Counterexample,
        as_found: &str,
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let overtime = self.deadline.and_then(|deadline| deadline.checked_add(OVERTIME));
        let time = self.shrink_time.or(self.external.map(|external| external.shrink_time()));
        let own_deadline = time.and_then(|time| Instant::now().checked_add(time));
        let deadline = own_deadline.into_iter().chain(overtime).min();
        let effort = match tested.info.expected {
            // A known refutation is not worth much of the time.
            Standing::Refuted => Effort::Quick,
            _ => Effort::Thorough,
        };
        let search = self.search_of(tested);
        let shrinking = Shrinking { tested, search, external: self.external, effort, deadline };
        // The pool's threads have already paid for the stack and heap that a deep run takes.
        let shrunk = self.pool.install(|| shrinking.run(counterexample));
        let key = (tested.info.id.clone(), shrunk.kind().to_owned());
        self.store(tested, as_found, shrunk, interrupt::has_time(overtime), contents)?;
        if let Some(finding) = contents.findings.get(&key) {
            (self.tell)(Event::Finding(finding));
        }
        Ok(())
    }

    /// Shrinks the findings that an earlier run was stopped at, and remakes those that are lost.
    fn recover_findings(
        &self,
        worker: &Worker<'_>,
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let id = &worker.tested.info.id;
        let stored: Vec<_> = contents.findings.values().filter(|one| one.claim == *id).collect();
        let unshrunk = stored.iter().filter(|one| !one.is_shrunk).map(|one| &one.as_found);
        let recorded = worker.progress.failures.iter();
        let lost = recorded.filter(|&text| stored.iter().all(|one| one.as_found != *text));
        let search = self.search_of(worker.tested);
        for text in unshrunk.chain(lost).cloned().collect::<Vec<_>>() {
            let origin = Origin::stored(&text);
            let (_, verdict) = search.try_case(&Lab::new(Limits::SEARCH), &origin);
            let Err(failure) = verdict else { continue };
            self.has_started()?;
            let key = (id.clone(), failure.kind().to_owned());
            if contents.findings.get(&key).is_none_or(|finding| !finding.is_shrunk) {
                let counterexample = search.counterexample(0, &origin, failure);
                self.shrink(worker.tested, counterexample, &text, contents)?;
            }
        }
        Ok(())
    }

    fn store(
        &self,
        tested: &ClaimUnderTest<'_>,
        as_found: &str,
        counterexample: Counterexample,
        is_shrunk: bool,
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let text = counterexample.text.clone();
        let mutant = self.settings.mutant.clone();
        let finding = self.pool.install(|| Finding::new(tested, mutant, counterexample));
        let finding = Finding { is_shrunk, as_found: as_found.to_owned(), ..finding };
        let Some(kept) = contents.add_finding(finding) else { return Ok(()) };
        self.folder.write_finding(kept).map_err(|BadInput(error)| {
            BadInput(format!("{error}\nthe case that refutes {} is: {text}", tested.info.id))
        })
    }

    fn totals(&self, workers: &[Worker<'_>], contents: &Contents) -> Point {
        let others = contents.progress.values().filter(|progress| progress.search == self.search);
        let mut sum = Point { findings: contents.findings.len(), ..Point::default() };
        for progress in workers.iter().map(|worker| &worker.progress).chain(others) {
            sum.seconds += progress.seconds;
            sum.cases = sum.cases.saturating_add(progress.counts.cases);
            sum.pairs = sum.pairs.saturating_add(progress.pairs);
        }
        sum
    }
}
