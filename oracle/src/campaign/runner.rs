//! Giving claims turns, and storing what each turn brings.

use std::time::{Duration, Instant};

use rayon::ThreadPool;
use semoracle_machines::{Lab, Limits};

use super::records::{Point, Search, Settings, StoredFinding, Timeline};
use super::worker::Worker;
use super::{Contents, Folder};
use crate::engine::claim::Standing;
use crate::engine::search::{Budget, Found, Origin, Shard, Stream};
use crate::engine::shrink::{Effort, Finding};
use crate::engine::subject::Printed;
use crate::engine::target::Target;
use crate::external::External;
use crate::input::BadInput;
use crate::interrupt;

pub const MOST_SHARDS: u32 = 100_000;

/// Turns start short, so that even a short run reaches every claim, and grow with a claim's time.
/// A `kill -9` costs the work of one turn.
const SHORTEST_TURN: Duration = Duration::from_millis(2);
const LONGEST_TURN: Duration = Duration::from_secs(1);

/// Shrinking may go on for this long past the end of a run. What is left is done by the next.
const OVERTIME: Duration = Duration::from_secs(5);

pub enum Event<'e> {
    /// It is on disk.
    Finding(&'e StoredFinding),
    /// The totals of this search so far.
    Turn(Point),
}

pub struct Runner<'r> {
    pub folder: &'r Folder,
    pub settings: &'r Settings,
    pub search: Search,
    pub pool: &'r ThreadPool,
    pub external: Option<&'r External>,
    /// For each claim, over all runs.
    pub cases: u64,
    pub deadline: Option<Instant>,
    pub tell: &'r dyn Fn(Event<'_>),
}

impl Runner<'_> {
    /// Goes on from `contents`, and keeps that as the folder is.
    pub fn run(&self, targets: &[Target<'_>], contents: &mut Contents) -> Result<(), BadInput> {
        let fresh = Timeline { search: self.search, points: Vec::new() };
        let mut timeline = contents.timelines.remove(&self.search).unwrap_or(fresh);
        // This also stores the seed, before any case depends on it.
        self.folder.write_timeline(&timeline)?;
        let mut workers = Vec::new();
        for target in targets {
            let stored = contents.progress.remove(&(self.search, target.info.id.clone()));
            let mut worker = Worker::new(target, self.search, stored, self.cases);
            self.recover_findings(&worker, contents)?;
            let keys = contents.findings.keys().filter(|(claim, _)| *claim == target.info.id);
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
        self.folder.write_timeline(&timeline)?;
        contents.add_timeline(timeline);
        let started = workers.into_iter().filter(|worker| worker.progress.counts.cases > 0);
        started.for_each(|worker| _ = contents.add_progress(worker.progress));
        Ok(())
    }

    fn stream<'t>(&self, target: &'t Target<'_>) -> Stream<'t> {
        let shard = Shard { index: self.search.shard, count: self.settings.shards };
        Stream { shard, ..target.stream(self.search.seed, self.settings.strategy) }
    }

    fn turn(&self, worker: &mut Worker<'_>, contents: &mut Contents) -> Result<(), BadInput> {
        let (target, known_failures) = (worker.target, &worker.known_failures.clone());
        let stream = Stream { known_failures, ..self.stream(target) };
        let mut explorer = worker.take_explorer(&stream);
        let so_far = Duration::try_from_secs_f64(worker.progress.seconds).unwrap_or_default();
        let (started, length) = (Instant::now(), so_far.clamp(SHORTEST_TURN, LONGEST_TURN));
        let budget = Budget { cases: worker.limit, deadline: None };
        let (deadline, is_built_in) = (self.deadline, self.external.is_none());
        // Cutting a batch short wastes those after it, so that waits for a run that is overdue.
        let has_time =
            || is_built_in || started.elapsed() < 2 * LONGEST_TURN || interrupt::has_time(deadline);
        let goes_on = |_| started.elapsed() < length && interrupt::has_time(deadline);
        let tally = Stream { has_time: &has_time, ..stream }.search(
            self.pool,
            &mut explorer,
            &budget,
            goes_on,
        );
        self.external.map(External::has_started).transpose()?;
        if tally.counts.cases == 0 {
            // An enumeration has run out.
            worker.limit = 0;
        }
        worker.record(&stream, explorer, &tally, started.elapsed().as_secs_f64());
        // The finding goes first: were its case on record as done, a crash now would lose it.
        let Some(found) = tally.failure else {
            return self.folder.write_progress(&worker.progress);
        };
        let original = Finding::of(&stream, &Lab::new(Limits::SEARCH), &found);
        let as_found = original.case.text.clone();
        self.store(target, &as_found, original, false, contents)?;
        worker.progress.failures.push(as_found.clone());
        worker.known_failures.push(found.failure.kind().to_owned());
        self.folder.write_progress(&worker.progress)?;
        self.shrink(target, found, &as_found, contents)
    }

    fn shrink(
        &self,
        target: &Target<'_>,
        found: Found,
        as_found: &str,
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let overtime = self.deadline.and_then(|deadline| deadline.checked_add(OVERTIME));
        let deadline =
            self.external.map(External::shrink_deadline).into_iter().chain(overtime).min();
        let effort = match target.info.expected {
            // A known refutation is not worth much of the time.
            Standing::Refuted => Effort::Quick,
            _ => Effort::Thorough,
        };
        // The pool's threads have already paid for the stack and heap that a deep run takes.
        let stream = self.stream(target);
        let shrunk = self.pool.install(|| target.shrink(stream, found, effort, deadline));
        let key = (target.info.id.clone(), shrunk.failure.kind().to_owned());
        self.store(target, as_found, shrunk, interrupt::has_time(overtime), contents)?;
        contents.findings.get(&key).into_iter().for_each(|f| (self.tell)(Event::Finding(f)));
        Ok(())
    }

    /// Shrinks the findings that an earlier run was stopped at, and remakes those that are lost.
    fn recover_findings(
        &self,
        worker: &Worker<'_>,
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let (target, id) = (worker.target, &worker.target.info.id);
        let stored: Vec<_> =
            contents.findings.values().filter(|found| found.claim == *id).collect();
        let unshrunk = stored.iter().filter(|found| !found.is_shrunk).map(|found| &found.as_found);
        let recorded = worker.progress.failures.iter();
        let lost = recorded.filter(|&text| stored.iter().all(|found| found.as_found != *text));
        for text in unshrunk.chain(lost).cloned().collect::<Vec<_>>() {
            let (stream, lab) = (self.stream(target), Lab::new(Limits::SEARCH));
            let origin = Origin::Text(Printed { text: text.clone(), size: 0 });
            let Err(failure) = stream.try_case(&lab, &origin).1 else { continue };
            self.external.map(External::has_started).transpose()?;
            let key = (id.clone(), failure.kind().to_owned());
            if contents.findings.get(&key).is_none_or(|found| !found.is_shrunk) {
                self.shrink(target, Found { index: 0, origin, failure }, &text, contents)?;
            }
        }
        Ok(())
    }

    fn store(
        &self,
        target: &Target<'_>,
        as_found: &str,
        finding: Finding,
        is_shrunk: bool,
        contents: &mut Contents,
    ) -> Result<(), BadInput> {
        let text = finding.case.text.clone();
        let finding = StoredFinding {
            claim: target.info.id.clone(),
            calculus: target.family.name.to_owned(),
            mutant: self.settings.mutant.clone(),
            expected: target.info.expected,
            is_shrunk,
            as_found: as_found.to_owned(),
            counterexample: self.pool.install(|| target.counterexample(finding)),
        };
        let written = contents.add_finding(finding).map(|kept| self.folder.write_finding(kept));
        written.transpose().map_err(|BadInput(error)| {
            BadInput(format!("{error}\nthe case that refutes {} is: {text}", target.info.id))
        })?;
        Ok(())
    }

    fn totals(&self, workers: &[Worker<'_>], contents: &Contents) -> Point {
        let others = contents.progress.values().filter(|progress| progress.search == self.search);
        let start = Point { findings: contents.findings.len(), ..Point::default() };
        workers.iter().map(|worker| &worker.progress).chain(others).fold(start, |sum, progress| {
            Point {
                seconds: sum.seconds + progress.seconds,
                cases: sum.cases.saturating_add(progress.counts.cases),
                pairs: sum.pairs.saturating_add(progress.pairs),
                ..sum
            }
        })
    }
}
