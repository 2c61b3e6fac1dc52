//! Searching one target to its verdict, for `check` and `diff`.

use std::path::Path;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use semoracle_machines::{Lab, Limits};

use crate::cli::output::progress;
use crate::corpus::save::Draft;
use crate::engine::claim::ClaimInfo;
use crate::engine::counterexample::Counterexample;
use crate::engine::search::{Budget, Explorer, Found, Strategy, Stream, Tally};
use crate::engine::shrink::{Effort, Finding};
use crate::engine::suite::MutantRef;
use crate::engine::target::Target;
use crate::external::External;
use crate::input::BadInput;
use crate::interrupt;
use crate::results::{ClaimResult, RuleCount};

/// What stays the same from target to target.
pub struct Session<'s> {
    pub seed: u64,
    pub strategy: Strategy,
    pub cases: Option<u64>,
    pub time: Option<Duration>,
    pub mutant: Option<MutantRef<'s>>,
    pub external: Option<&'s External>,
    pub save: Option<&'s Path>,
    pub pool: ThreadPool,
}

impl Session<'_> {
    pub fn run(&self, target: &Target<'_>) -> Result<ClaimResult, BadInput> {
        let (started, stream) = (Instant::now(), target.stream(self.seed, self.strategy));
        let mut explorer = Explorer::default();
        let tally = self.search(&target.info, &stream, &mut explorer);
        self.external.map(External::has_started).transpose()?;
        let rules = RuleCount::named(target.family, &tally.rule_counts);
        let (info, calculus) = (target.info.clone(), target.family.name);
        let result = ClaimResult::new(info, calculus, &tally.counts, stream.strategy);
        let mut result = result.with_coverage(explorer.pairs(), rules);
        match tally.failure {
            Some(found) => result.set_counterexample(self.counterexample(target, stream, found)?),
            None => result.exhausted = stream.exhausted(&explorer),
        }
        result.seconds = started.elapsed().as_secs_f64();
        Ok(result)
    }

    fn search(&self, info: &ClaimInfo, stream: &Stream<'_>, explorer: &mut Explorer) -> Tally {
        const BAR: u64 = 1000;
        let (started, time) = (Instant::now(), self.time);
        let cases = match self.cases.or(time.map(|_| u64::MAX)) {
            Some(cases) if !info.is_fixed => cases,
            _ => info.default_cases,
        };
        let deadline = time.and_then(|time| started.checked_add(time));
        let bar = progress(&info.id, BAR);
        let is_built_in = self.external.is_none();
        let has_time = || is_built_in || interrupt::has_time(deadline);
        let stream = Stream { has_time: &has_time, ..*stream };
        let search = |explorer: &mut Explorer, cases| {
            stream.search(&self.pool, explorer, &Budget { cases, deadline }, |done| {
                let by_time = time.map_or(0.0, |time| started.elapsed().div_duration_f64(time));
                bar.set_position((by_time.max(done as f64 / cases as f64) * BAR as f64) as u64);
                !interrupt::is_requested()
            })
        };
        let mut tally = search(explorer, cases);
        let is_open_ended = self.cases.is_none() && time.is_none();
        for cases in stream.extensions().filter(|_| is_open_ended) {
            let standing = info.standing(&tally.counts, stream.strategy);
            if tally.failure.is_none() && standing != info.expected {
                tally.append(search(explorer, cases));
            }
        }
        bar.finish_and_clear();
        tally
    }

    fn counterexample(
        &self,
        target: &Target<'_>,
        stream: Stream<'_>,
        found: Found,
    ) -> Result<Counterexample, BadInput> {
        let original = Finding::of(&stream, &Lab::new(Limits::SEARCH), &found);
        self.save(target, &[("as found", &original)])?;
        let deadline = self.external.map(External::shrink_deadline);
        let shrunk = target.shrink(stream, found, Effort::Thorough, deadline);
        self.save(target, &[("shrunk", &shrunk), ("as found", &original)])?;
        Ok(target.counterexample(shrunk))
    }

    fn save(&self, target: &Target<'_>, findings: &[(&str, &Finding)]) -> Result<(), BadInput> {
        let Some(folder) = self.save else { return Ok(()) };
        let (mut draft, info) = (Draft::default(), &target.info);
        for (stage, Finding { case, failure }) in findings {
            let (name, mutant) =
                (format!("{}, {stage}", failure.kind()), self.mutant.map(MutantRef::id));
            match self.external {
                Some(_) => draft.example(name, target.family, &case.text),
                None => draft.case(name, &info.id, mutant, &case.text, info.expected),
            }
        }
        let planted = self.mutant.map(|mutant| format!("-{}", mutant.name())).unwrap_or_default();
        let name = format!("{}{planted}-seed-{}.toml", info.id.replace('/', "-"), self.seed);
        draft.save(&folder.join(name))
    }
}
