//! `check`: search for counterexamples to claims.

mod stats;
mod table;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use rayon::ThreadPool;
use semoracle_machines::{Lab, Limits};

use super::options::{Jobs, Planted, Seed, StrategyFlag, duration};
use super::output::{Output, progress};
use super::{Status, Stop};
use crate::corpus::save::{SavedCase, save};
use crate::engine::claim::ClaimInfo;
use crate::engine::counterexample::Counterexample;
use crate::engine::search::{Budget, Explorer, Found, Stream, Tally};
use crate::engine::shrink::{Effort, Finding, shrink};
use crate::engine::suite::{ClaimRef, MutantRef, Suite};
use crate::input::BadInput;
use crate::results::{ClaimResult, Results, RuleCount};
use table::Table;

/// Search for counterexamples to claims, and shrink them
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle check
  semoracle check objects/theorem-3 --seed 7 --cases 1000000
  semoracle check objects/theorem-2 --mutant objects/clone-aliases")]
pub struct Check {
    /// A claim's id, a calculus, or a prefix that ends at a `/`, `-` or `.` [default: all]
    #[arg(value_name = "CLAIM")]
    claims: Vec<String>,

    #[command(flatten)]
    seed: Seed,

    /// How many cases to try for each claim [default: set by the claim]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// How long to search for each claim, such as 10s or 2m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,

    /// Write each counterexample to this folder, as a corpus file for `replay`
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    /// Stop after the first claim that does not end as expected
    #[arg(long)]
    fail_fast: bool,

    /// Show each claim's sizes, steps, outcomes, discards and rule counts
    #[arg(long)]
    stats: bool,

    /// With no CLAIM, show every claim and counterexample and not just a row for each calculus
    #[arg(long, short)]
    verbose: bool,
}

/// What stays the same from claim to claim.
struct Session<'s> {
    options: &'s Check,
    suite: &'s Suite,
    seed: u64,
    mutant: Option<MutantRef<'s>>,
    pool: ThreadPool,
}

impl Check {
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let mutant = self.planted.find(suite)?;
        let claims = self.planted.claims(suite, &self.claims)?;
        let (seed, pool) = (self.seed.or_new(), self.jobs.pool()?);
        let session = Session { options: self, suite, seed, mutant, pool };
        out.seed(seed)?;

        let is_brief = self.claims.is_empty()
            && !(self.verbose || self.stats || self.strategy.is_given())
            && claims.iter().any(|claim| claim.family.name != claims[0].family.name);
        let table = Table::start(out, &claims, is_brief)?;
        let mut all: Vec<ClaimResult> = Vec::new();
        for of_calculus in claims.chunk_by(|a, b| a.family.name == b.family.name) {
            let first = all.len();
            for &claim in of_calculus {
                if self.fail_fast && all.last().is_some_and(|last| !last.as_expected) {
                    break;
                }
                let result = session.check(claim)?;
                table.after_claim(out, &result)?;
                all.push(result);
            }
            table.after_calculus(out, &all[first..])?;
        }
        let mutant = mutant.map(MutantRef::id);
        let mut results = Results::new(suite, seed, self.strategy.get(), mutant, all);
        match self.stats {
            true => results.claims.iter().try_for_each(|result| stats::show(out, result))?,
            false => results.claims.iter_mut().for_each(|result| result.stats = None),
        }
        table.finish(out, suite.command, &results)?;
        out.json(&results)?;
        Ok(results.is_as_expected())
    }
}

impl Session<'_> {
    fn check(&self, claim: ClaimRef<'_>) -> Result<ClaimResult, Stop> {
        let (started, info, subject) = (Instant::now(), claim.info(), claim.subject(self.mutant));
        let stream = Stream::new(&*subject, self.seed, info, self.options.strategy.get());
        let stream = Stream { rule_sets: &claim.family.rule_sets, ..stream };
        let mut explorer = Explorer::default();
        let tally = self.search(info, &stream, &mut explorer);
        let rules = RuleCount::named(claim.family, &tally.rule_counts);
        let result =
            ClaimResult::new(info.clone(), claim.family.name, &tally.counts, stream.strategy);
        let mut result = result.with_coverage(explorer.pairs(), rules);
        match tally.failure {
            Some(found) => result.set_counterexample(self.counterexample(claim, &stream, found)?),
            None => result.exhausted = stream.exhausted(&explorer),
        }
        result.seconds = started.elapsed().as_secs_f64();
        Ok(result)
    }

    fn search(&self, info: &ClaimInfo, stream: &Stream<'_>, explorer: &mut Explorer) -> Tally {
        const BAR: u64 = 1000;
        let (started, Check { cases, time, .. }) = (Instant::now(), self.options);
        let cases = match cases.or(time.map(|_| u64::MAX)) {
            Some(cases) if !info.is_fixed => cases,
            _ => info.default_cases,
        };
        let deadline = time.and_then(|time| started.checked_add(time));
        let bar = progress(&info.id, BAR);
        let search = |explorer: &mut Explorer, cases| {
            stream.search(&self.pool, explorer, &Budget { cases, deadline }, |done| {
                let by_time = time.map_or(0.0, |time| started.elapsed().div_duration_f64(time));
                bar.set_position((by_time.max(done as f64 / cases as f64) * BAR as f64) as u64);
                true
            })
        };
        let mut tally = search(explorer, cases);
        let is_open_ended = self.options.cases.is_none() && time.is_none();
        for cases in stream.extensions().filter(|_| is_open_ended) {
            if tally.failure.is_none() && info.standing(&tally.counts, stream.strategy) != info.expected {
                tally.append(search(explorer, cases));
            }
        }
        bar.finish_and_clear();
        tally
    }

    fn counterexample(
        &self,
        claim: ClaimRef<'_>,
        stream: &Stream<'_>,
        found: Found,
    ) -> Result<Counterexample, BadInput> {
        let (info, original) =
            (claim.info(), Finding::of(stream, &Lab::new(Limits::SEARCH), &found));
        self.save(info, &[("as found", &original)])?;
        let shrunk =
            if info.is_fixed { original.clone() } else { shrink(stream, found, Effort::Thorough) };
        self.save(info, &[("shrunk", &shrunk), ("as found", &original)])?;
        let replay = super::replay::command(self.suite, claim, self.mutant);
        Ok(Counterexample::new(stream.subject, shrunk, &replay))
    }

    fn save(&self, claim: &ClaimInfo, findings: &[(&str, &Finding)]) -> Result<(), BadInput> {
        let Some(folder) = &self.options.save else { return Ok(()) };
        let mutant = self.mutant.map(MutantRef::id);
        let planted = self.mutant.map(|mutant| format!("-{}", mutant.name())).unwrap_or_default();
        let path =
            folder.join(format!("{}{planted}-seed-{}.toml", claim.id.replace('/', "-"), self.seed));
        let cases = findings.iter().map(|(stage, finding)| SavedCase {
            name: format!("{}, {stage}", finding.failure.kind()),
            claim: &claim.id,
            mutant: mutant.as_deref(),
            input: &finding.case.text,
            expected: claim.expected,
        });
        save(&path, &cases.collect::<Vec<_>>())
            .map_err(|error| BadInput::new(format!("cannot write {}: {error}", path.display())))
    }
}
