//! Searching one claim to its verdict, for `check` and `diff`.

use std::path::Path;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use semoracle_engine::Effort;
use semoracle_engine::catalog::MutantRef;
use semoracle_engine::claim::ClaimInfo;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::search::{Budget, Search, SearchState, Strategy, Tally};
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_records::corpus::save::Draft;
use semoracle_records::external::External;
use semoracle_records::input::BadInput;
use semoracle_records::interrupt;
use semoracle_records::results::{ClaimResult, RuleCount};

use crate::cli::output::progress;

/// What stays the same from claim to claim.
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
    pub fn run(&self, tested: &ClaimUnderTest<'_>) -> Result<ClaimResult, BadInput> {
        let started = Instant::now();
        let search = tested.search(self.seed, self.strategy);
        let mut state = SearchState::default();
        let tally = self.search(&tested.info, &search, &mut state);
        self.external.map(External::has_started).transpose()?;
        let rules = RuleCount::named(tested.calculus, &tally.rule_counts);
        let calculus = &tested.calculus.name;
        let result =
            ClaimResult::new(tested.info.clone(), calculus, &tally.counts, search.strategy);
        let mut result = result.with_coverage(state.pairs(), rules);
        match tally.counterexample {
            Some(as_found) => result.set_counterexample(self.shrink(tested, search, as_found)?),
            None => result.exhausted = search.exhausted(&state),
        }
        result.seconds = started.elapsed().as_secs_f64();
        Ok(result)
    }

    fn search(&self, info: &ClaimInfo, search: &Search<'_>, state: &mut SearchState) -> Tally {
        const BAR: u64 = 1000;
        let started = Instant::now();
        let time = self.time;
        let cases = match self.cases.or(time.map(|_| u64::MAX)) {
            Some(cases) if !info.is_fixed => cases,
            _ => info.default_cases,
        };
        let deadline = time.and_then(|time| started.checked_add(time));
        let bar = progress(&info.id, BAR);
        let is_built_in = self.external.is_none();
        let has_time = || is_built_in || interrupt::has_time(deadline);
        let search = Search { has_time: &has_time, ..*search };
        let run = |state: &mut SearchState, cases| {
            search.run(&self.pool, state, &Budget { cases, deadline }, |done| {
                let by_time = time.map_or(0.0, |time| started.elapsed().div_duration_f64(time));
                bar.set_position((by_time.max(done as f64 / cases as f64) * BAR as f64) as u64);
                !interrupt::is_requested()
            })
        };
        let mut tally = run(state, cases);
        let is_open_ended = self.cases.is_none() && time.is_none();
        for cases in search.extensions().filter(|_| is_open_ended) {
            let standing = info.standing(&tally.counts, search.strategy);
            if tally.counterexample.is_none() && standing != info.expected {
                tally.append(run(state, cases));
            }
        }
        bar.finish_and_clear();
        tally
    }

    /// The case is saved before shrinking starts, so that no crash can lose it.
    fn shrink(
        &self,
        tested: &ClaimUnderTest<'_>,
        search: Search<'_>,
        as_found: Counterexample,
    ) -> Result<Counterexample, BadInput> {
        self.save(tested, &[("as found", &as_found)])?;
        let deadline = self.external.map(External::shrink_deadline);
        let search = Search { has_time: &|| interrupt::has_time(deadline), ..search };
        let shrunk = search.shrink(as_found.clone(), Effort::Thorough);
        self.save(tested, &[("shrunk", &shrunk), ("as found", &as_found)])?;
        Ok(tested.explain(shrunk))
    }

    fn save(
        &self,
        tested: &ClaimUnderTest<'_>,
        stages: &[(&str, &Counterexample)],
    ) -> Result<(), BadInput> {
        let Some(folder) = self.save else { return Ok(()) };
        let info = &tested.info;
        let mut draft = Draft::default();
        for (stage, counterexample) in stages {
            let name = format!("{}, {stage}", counterexample.kind());
            let mutant = self.mutant.map(|mutant| mutant.id.clone());
            match self.external {
                Some(_) => draft.example(name, tested.calculus, &counterexample.text),
                None => draft.case(name, &info.id, mutant, &counterexample.text, info.expected),
            }
        }
        let planted = self.mutant.map(|mutant| format!("-{}", mutant.name)).unwrap_or_default();
        let name = format!("{}{planted}-seed-{}.toml", info.id.replace('/', "-"), self.seed);
        draft.save(&folder.join(name))
    }
}
