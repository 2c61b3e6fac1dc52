//! `mutants`: plant each known bug, and see which claim catches it.

use std::io::{self, Write};

use clap::Args;
use rayon::prelude::*;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::hunt::Hunt;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::input::BadInput;
use semoracle_reports::terminal::{self, BAD, FAINT, GOOD, HEADING, counted, grouped, styled};
use serde::Serialize;
use serde_json::json;

use super::Status;
use super::options::{Jobs, Seed, StrategyFlag};
use super::output::{Output, progress};
use super::scope::Scope;

/// Plant each known bug in turn, and report the claim that catches it by search
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle mutants
  semoracle mutants objects/zam --seed 7")]
pub struct Mutants {
    /// A mutant's id, a calculus, a rule file, or a prefix that ends at a `/`, `-` or `.` [default: all]
    #[arg(value_name = "PREFIX")]
    pub mutants: Vec<String>,

    #[command(flatten)]
    seed: Seed,

    /// How many cases of each claim a mutant must pass to survive [default: ten times those of check]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// Try every claim on every mutant of its calculus, and show which kills which
    #[arg(long)]
    matrix: bool,

    /// Show each counterexample in full, as is done for a single mutant
    #[arg(long, short, conflicts_with = "matrix")]
    verbose: bool,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,
}

#[derive(Serialize)]
struct MutantReport<'s> {
    id: String,
    about: String,
    killed: bool,
    by: Option<&'s str>,
    cases: Option<u64>,
    seconds: f64,
    size: Option<usize>,
    counterexample: Option<Counterexample>,
}

impl Mutants {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let catalog = scope.catalog();
        let patterns = scope.patterns(&self.mutants);
        let mutants = catalog.select_mutants(&patterns)?;
        if mutants.is_empty() && !patterns.is_empty() {
            Err(BadInput::new(format!("there is no mutant of {}", patterns.join(" or "))))?;
        }
        let seed = self.seed.or_new();
        let pool = self.jobs.pool()?;
        out.seed(seed)?;
        let strategy = self.strategy.get();
        let hunts: Vec<_> = mutants.iter().map(|&mutant| Hunt { mutant, seed, strategy }).collect();
        if self.matrix {
            return super::matrix::run(out, &pool, &hunts, self.cases);
        }
        let bar = progress("mutants", mutants.len() as u64);
        let reports = hunts.par_iter().with_max_len(1).map(|&hunt| self.report(catalog, hunt));
        let reports: Vec<_> = pool.install(|| reports.inspect(|_| bar.inc(1)).collect());
        bar.finish_and_clear();
        show(out, &reports, self.verbose || reports.len() == 1)?;
        out.json(&json!({"seed": seed, "mutants": reports}))?;
        Ok(reports.iter().all(|report| report.killed))
    }

    fn report<'s>(&self, catalog: &Catalog, hunt: Hunt<'s>) -> MutantReport<'s> {
        let mutant = hunt.mutant;
        let (kill, time) = hunt.run(&mut Lab::new(Limits::SEARCH), self.cases);
        MutantReport {
            id: mutant.id.clone(),
            about: mutant.about.clone(),
            killed: kill.is_some(),
            by: kill.as_ref().map(|kill| kill.claim.info().id.as_str()),
            cases: kill.as_ref().map(|kill| kill.cases),
            seconds: time.as_secs_f64(),
            size: kill.as_ref().map(|kill| kill.counterexample.size),
            counterexample: kill.map(|kill| {
                ClaimUnderTest::new(catalog, kill.claim, Some(mutant)).explain(kill.counterexample)
            }),
        }
    }
}

fn show(out: &mut Output, reports: &[MutantReport<'_>], in_full: bool) -> io::Result<()> {
    let ids = terminal::width(reports.iter().map(|report| report.id.as_str()));
    let killers =
        terminal::width(reports.iter().filter_map(|report| report.by).chain(["killed by"]));
    let heading = format!(
        "{:ids$}  {:killers$} {:>8} {:>7} {:>4}  counterexample",
        "mutant", "killed by", "cases", "seconds", "size"
    );
    writeln!(out, "\n{}", styled(FAINT, heading))?;
    for report in reports {
        write!(out, "{:ids$}  ", report.id)?;
        match (report.by, report.cases, &report.counterexample) {
            (Some(by), Some(cases), Some(Counterexample { size, text, .. })) => {
                let by = styled(GOOD, by);
                let cases = grouped(cases);
                let text = text.replace('\n', " ");
                writeln!(
                    out,
                    "{by:killers$} {cases:>8} {:>7.3} {size:>4}  {text}",
                    report.seconds
                )?;
            }
            _ => writeln!(out, "{}: {}", styled(BAD, "SURVIVED"), report.about)?,
        }
    }
    for report in reports.iter().filter(|_| in_full) {
        if let Some((by, counterexample)) = report.by.zip(report.counterexample.as_ref()) {
            writeln!(out, "\n{}, killed by {by}", styled(HEADING, &report.id))?;
            if !report.about.is_empty() {
                writeln!(out, "  {}", report.about)?;
            }
            terminal::counterexample(out, counterexample)?;
        }
    }
    let killed = reports.iter().filter(|report| report.killed).count();
    writeln!(out, "\n{killed} of {} killed", counted(reports.len(), "mutant"))
}
