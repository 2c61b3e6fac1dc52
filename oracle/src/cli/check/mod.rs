//! `check`: search for counterexamples to claims.

mod session;
mod stats;
mod table;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

pub use session::Session;

use super::options::{Jobs, Planted, Seed, ShrinkTime, StrategyFlag, duration};
use super::output::{Output, warn};
use super::reports::{Records, ReportFlags};
use super::scope::Scope;
use super::{Status, Stop, test};
use crate::RuleFile;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_records::input::BadInput;
use semoracle_records::results::{ClaimResult, Examples, RESULTS_FILE, Results};
use semoracle_records::{files, store};
use semoracle_reports::terminal;
use table::Table;

/// Search for counterexamples to claims, and shrink them
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle check
  semoracle check lambda.sem --watch
  semoracle check objects/theorem-3 --seed 7 --cases 1000000
  semoracle check objects/theorem-2 --mutant objects/clone-aliases")]
pub struct Check {
    /// A claim's id, a calculus, a rule file, or a prefix that ends at a `/`, `-` or `.` [default: all]
    #[arg(value_name = "CLAIM")]
    pub claims: Vec<String>,

    #[command(flatten)]
    seed: Seed,

    /// How many cases to try for each claim [default: set by the claim]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// How long to search for each claim, such as 10s or 2m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,

    #[command(flatten)]
    shrink_time: ShrinkTime,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,

    /// Write each counterexample to this folder, as a corpus file for `replay`, and the results for `report`
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    /// Stop after the first claim that does not end as expected
    #[arg(long)]
    fail_fast: bool,

    /// Check again each time that the rule file, or one that it extends, is saved
    #[arg(long)]
    pub watch: bool,

    /// Show each claim's sizes, steps, outcomes, discards and rule counts
    #[arg(long)]
    stats: bool,

    /// With no CLAIM, show every claim and counterexample and not just a row for each calculus
    #[arg(long, short)]
    verbose: bool,

    #[command(flatten)]
    reports: ReportFlags,
}

impl Check {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let catalog = scope.catalog();
        let patterns = scope.patterns(&self.claims);
        let mutant = self.planted.find(catalog)?;
        let claims = self.planted.claims(catalog, &patterns)?;
        // The examples are about the correct rules.
        let files = if mutant.is_none() { test::selected(scope, &patterns) } else { Vec::new() };
        if claims.is_empty() && files.is_empty() && !patterns.is_empty() {
            Err(BadInput::new(format!("there is no claim of {}", patterns.join(" or "))))?;
        }
        let session = Session {
            seed: self.seed.or_new(),
            strategy: self.strategy.get(),
            cases: self.cases,
            time: self.time,
            shrink_time: self.shrink_time.after(self.time),
            mutant,
            external: None,
            save: self.save.as_deref(),
            pool: self.jobs.pool()?,
            unsaved: Default::default(),
        };
        session.prepare()?;
        self.reports.prepare(out)?;
        out.seed(session.seed)?;

        let examples = run_examples(out, &files)?;
        if claims.is_empty() && examples.is_none() && !files.is_empty() {
            warn("there is no theorem and no example, so this shows only that the rules load");
        }
        let has_failed_example = examples.as_ref().is_some_and(|examples| examples.failed > 0);
        let claims = if self.fail_fast && has_failed_example { Vec::new() } else { claims };

        let is_brief = patterns.is_empty()
            && !(self.verbose || self.stats || self.strategy.is_given())
            && claims.iter().any(|claim| claim.calculus.name != claims[0].calculus.name);
        let table = Table::start(out, &claims, is_brief)?;
        let mut all: Vec<ClaimResult> = Vec::new();
        for of_calculus in claims.chunk_by(|a, b| a.calculus.name == b.calculus.name) {
            let first = all.len();
            for &claim in of_calculus {
                if self.fail_fast && all.last().is_some_and(|last| !last.as_expected) {
                    break;
                }
                let result = session.run(&ClaimUnderTest::new(catalog, claim, mutant))?;
                table.after_claim(out, &result)?;
                all.push(result);
            }
            table.after_calculus(out, &all[first..])?;
        }
        let mutant = mutant.map(|mutant| mutant.id.clone());
        let results = Results::new(catalog, session.seed, session.strategy, mutant, all);
        let mut results = results.with_examples(catalog, examples);
        let written =
            self.reports.write(catalog, Records { results: &results, campaign: None, gaps: &[] });
        let saved = session
            .save
            .map(|folder| files::replace(&folder.join(RESULTS_FILE), &store::encode(&results)));
        for result in &mut results.claims {
            if self.stats {
                stats::show(out, result)?;
            } else {
                result.stats = None;
            }
        }
        table.finish(out, &catalog.command, &results)?;
        out.json(&results)?;
        written.and(saved.transpose()).and(session.finish())?;
        Ok(results.is_as_expected())
    }
}

/// Shows them at once, as the search that follows takes a while. `None` if there are none.
fn run_examples(out: &mut Output, files: &[&RuleFile]) -> Result<Option<Examples>, Stop> {
    let examples = test::examples_of(files)?;
    if examples.details.is_empty() {
        return Ok(None);
    }
    terminal::example_counts(out, &examples)?;
    terminal::examples(out, &examples)?;
    out.flush()?;
    Ok(Some(examples))
}
