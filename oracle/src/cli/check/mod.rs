//! `check`: search for counterexamples to claims.

mod coverage;
mod table;

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use rayon::ThreadPool;
use serde::Serialize;

use super::options::{Jobs, Planted, Seed, duration};
use super::output::{Output, progress};
use super::{Status, Stop};
use crate::corpus::save::{SavedCase, save};
use crate::engine::claim::{ClaimInfo, Standing};
use crate::engine::counterexample::Counterexample;
use crate::engine::search::{Budget, Stream, Tally};
use crate::engine::shrink::{Effort, Finding, shrink};
use crate::engine::suite::{ClaimRef, MutantRef, Suite};
use crate::input::BadInput;
use coverage::{Coverage, RuleCount};
use table::Table;

/// Test claims on random cases, and shrink the counterexamples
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
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,

    /// Write each counterexample to this folder, as a corpus file for `replay`
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    /// Stop after the first claim that does not end as expected
    #[arg(long)]
    fail_fast: bool,
}

#[derive(Serialize)]
struct Report<'s> {
    seed: u64,
    mutant: Option<String>,
    claims: Vec<ClaimReport<'s>>,
    rules: Vec<RuleCount>,
    unfired_rules: Vec<RuleCount>,
}

#[derive(Serialize)]
struct ClaimReport<'s> {
    #[serde(flatten)]
    claim: &'s ClaimInfo,
    verdict: Standing,
    as_expected: bool,
    cases: u64,
    nontrivial: u64,
    discarded: u64,
    mean_size: f64,
    seconds: f64,
    counterexample: Option<Counterexample>,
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
        let mut claims = suite.select_claims(&self.claims)?;
        if let Some(mutant) = mutant {
            claims.retain(|claim| mutant.index_in(claim.family).is_some());
            if claims.is_empty() {
                Err(BadInput::new(format!("{} affects none of these claims", mutant.id())))?;
            }
        }
        let (seed, pool) = (self.seed.or_new(), self.jobs.pool()?);
        let session = Session { options: self, suite, seed, mutant, pool };
        out.seed(seed)?;

        let table = Table::start(out, claims.iter().map(|claim| claim.info()))?;
        let mut coverage = Coverage::default();
        let mut reports = Vec::new();
        for &claim in &claims {
            let report = session.check(claim, &mut coverage)?;
            table.row(out, &report)?;
            out.flush()?;
            let stops = self.fail_fast && !report.as_expected;
            reports.push(report);
            if stops {
                break;
            }
        }
        let rules = coverage.into_counts();
        let unfired_rules = rules.iter().filter(|rule| rule.count == 0).cloned().collect();
        let mutant = mutant.map(MutantRef::id);
        let report = Report { seed, mutant, claims: reports, rules, unfired_rules };
        table::finish(out, &report)?;
        out.json(&report)?;
        Ok(report.claims.iter().all(|claim| claim.as_expected))
    }
}

impl<'s> Session<'s> {
    fn check(
        &self,
        claim: ClaimRef<'s>,
        coverage: &mut Coverage<'s>,
    ) -> Result<ClaimReport<'s>, Stop> {
        let (started, info, subject) = (Instant::now(), claim.info(), claim.subject(self.mutant));
        let stream = Stream::new(&*subject, self.seed, info);
        let tally = self.search(claim, &stream);
        coverage.add(claim.family, &tally.rule_counts);
        let verdict = tally.standing(info);
        let has_panicked = tally.failure.as_ref().is_some_and(|(_, failure)| failure.0.is_panic);

        let mut counterexample = None;
        if let Some((index, failure)) = tally.failure.clone() {
            let original = Finding::at(&stream, index, failure.clone());
            self.save(info, &[("as found", &original)])?;
            let shrunk = if info.is_fixed {
                original.clone()
            } else {
                shrink(&stream, index, failure, Effort::Thorough)
            };
            self.save(info, &[("shrunk", &shrunk), ("as found", &original)])?;
            let replay = super::replay::command(self.suite, claim, self.mutant);
            counterexample = Some(Counterexample::new(&*subject, shrunk, &replay));
        }
        Ok(ClaimReport {
            claim: info,
            verdict,
            as_expected: verdict == info.expected && !has_panicked,
            cases: tally.cases,
            nontrivial: tally.nontrivial,
            discarded: tally.discarded,
            mean_size: tally.mean_size(),
            seconds: started.elapsed().as_secs_f64(),
            counterexample,
        })
    }

    fn search(&self, claim: ClaimRef<'_>, stream: &Stream<'_>) -> Tally {
        const BAR: u64 = 1000;
        let (started, info, Check { cases, time, .. }) =
            (Instant::now(), claim.info(), self.options);
        let cases = match cases.or(time.map(|_| u64::MAX)) {
            Some(cases) if !info.is_fixed => cases,
            _ => info.default_cases,
        };
        let budget = Budget { cases, deadline: time.and_then(|time| started.checked_add(time)) };
        let bar = progress(&info.id, BAR);
        let tally = stream.search(&self.pool, &budget, &claim.family.rule_sets, |done| {
            let by_time = time.map_or(0.0, |time| started.elapsed().div_duration_f64(time));
            bar.set_position((by_time.max(done as f64 / cases as f64) * BAR as f64) as u64);
        });
        bar.finish_and_clear();
        tally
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
