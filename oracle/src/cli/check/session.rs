//! Searching one claim to its verdict, for `check` and `diff`.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use semoracle_engine::Effort;
use semoracle_engine::catalog::MutantRef;
use semoracle_engine::claim::ClaimInfo;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::search::{Search, SearchState, Strategy, Tally};
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_records::corpus::save::Draft;
use semoracle_records::external::External;
use semoracle_records::files;
use semoracle_records::input::BadInput;
use semoracle_records::interrupt;
use semoracle_records::results::{ClaimResult, RESULTS_FILE, RuleCount};
use semoracle_records::shrinking::Shrinking;

use crate::cli::output::progress;

/// What stays the same from claim to claim.
pub struct Session<'s> {
    pub seed: u64,
    pub strategy: Strategy,
    pub cases: Option<u64>,
    pub time: Option<Duration>,
    pub shrink_time: Option<Duration>,
    pub mutant: Option<MutantRef<'s>>,
    pub external: Option<&'s Arc<External>>,
    pub save: Option<&'s Path>,
    pub pool: ThreadPool,
    /// Why a counterexample could not be saved. It is still shown, so this waits until the end.
    pub unsaved: RefCell<Option<BadInput>>,
}

impl Session<'_> {
    /// Finds out before any search that nothing could be saved.
    pub fn prepare(&self) -> Result<(), BadInput> {
        self.save.map_or(Ok(()), |folder| files::ensure_writable(&folder.join(RESULTS_FILE)))
    }

    pub fn finish(&self) -> Result<(), BadInput> {
        self.unsaved.take().map_or(Ok(()), Err)
    }

    pub fn run(&self, tested: &ClaimUnderTest<'_>) -> Result<ClaimResult, BadInput> {
        let started = Instant::now();
        let search = tested.search(self.seed, self.strategy);
        let mut state = SearchState::default();
        let tally = self.search(&tested.info, &search, &mut state);
        if let Some(external) = self.external {
            external.has_started()?;
        }
        let rules = RuleCount::named(tested.calculus, &tally.rule_counts);
        let calculus = &tested.calculus.name;
        let result =
            ClaimResult::new(tested.info.clone(), calculus, &tally.counts, search.strategy);
        let mut result = result.with_coverage(state.pairs(), rules);
        match tally.counterexample {
            Some(as_found) => result.set_counterexample(self.shrink(tested, search, as_found)),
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
        let search = Search { has_time: &has_time, deadline, ..*search };
        if let Some(external) = self.external {
            external.stop_at(deadline);
        }
        let run = |state: &mut SearchState, cases| {
            search.run(&self.pool, state, cases, |done| {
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
    ) -> Counterexample {
        self.save(tested, &[("as found", &as_found)]);
        let time = self.shrink_time.or(self.external.map(|external| external.shrink_time()));
        let shrinking = Shrinking {
            tested,
            search,
            external: self.external,
            effort: Effort::Thorough,
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
        };
        let shrunk = shrinking.run(as_found.clone());
        let stage = if shrunk.is_cut_short { "shrunk until that was cut short" } else { "shrunk" };
        self.save(tested, &[(stage, &shrunk), ("as found", &as_found)]);
        tested.explain(shrunk)
    }

    fn save(&self, tested: &ClaimUnderTest<'_>, stages: &[(&str, &Counterexample)]) {
        let Some(folder) = self.save else { return };
        let info = &tested.info;
        let mut draft = Draft::default();
        for (stage, counterexample) in stages {
            let name = format!("{}, {stage}", counterexample.kind());
            let mutant = self.mutant.map(|mutant| mutant.id.clone());
            match self.external {
                Some(_) => draft.failure(name, tested.calculus, counterexample),
                None => draft.case(name, &info.id, mutant, &counterexample.text, info.expected),
            }
        }
        let planted = self.mutant.map(|mutant| format!("-{}", mutant.name)).unwrap_or_default();
        let name = format!("{}{planted}-seed-{}.toml", info.id.replace('/', "-"), self.seed);
        if let Err(error) = draft.save(&folder.join(name), tested.calculus) {
            self.unsaved.replace(Some(error));
        }
    }
}
