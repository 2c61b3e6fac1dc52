//! `mutants`: plant each known bug, and see which claim catches it.

use std::io::{self, Write};

use clap::Args;
use rayon::prelude::*;
use semoracle_machines::{Lab, Limits};
use serde::Serialize;
use serde_json::json;

use super::options::{Jobs, Seed, StrategyFlag};
use super::output::{BAD, FAINT, GOOD, Output, counted, grouped, progress, styled};
use super::{Status, render};
use crate::engine::counterexample::Counterexample;
use crate::engine::hunt::Hunt;
use crate::engine::suite::Suite;
use crate::engine::target::Target;

/// Plant each known bug in turn, and report the claim that catches it by search
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle mutants
  semoracle mutants objects/zam --seed 7")]
pub struct Mutants {
    /// A mutant's id, a calculus, or a prefix that ends at a `/`, `-` or `.` [default: all]
    #[arg(value_name = "PREFIX")]
    mutants: Vec<String>,

    #[command(flatten)]
    seed: Seed,

    /// How many cases of each claim a mutant must pass to survive [default: ten times those of check]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// Try every claim on every mutant of its calculus, and show which kills which
    #[arg(long)]
    matrix: bool,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,
}

#[derive(Serialize)]
struct MutantReport<'s> {
    id: String,
    about: &'s str,
    killed: bool,
    by: Option<&'s str>,
    cases: Option<u64>,
    seconds: f64,
    size: Option<usize>,
    counterexample: Option<Counterexample>,
}

impl Mutants {
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let mutants = suite.select_mutants(&self.mutants)?;
        let (seed, pool) = (self.seed.or_new(), self.jobs.pool()?);
        out.seed(seed)?;
        let strategy = self.strategy.get();
        let hunts: Vec<_> = mutants.iter().map(|&mutant| Hunt { mutant, seed, strategy }).collect();
        if self.matrix {
            return super::matrix::run(out, &pool, &hunts, self.cases);
        }
        let bar = progress("mutants", mutants.len() as u64);
        let reports = hunts.par_iter().with_max_len(1).map(|&hunt| self.report(suite, hunt));
        let reports: Vec<_> = pool.install(|| reports.inspect(|_| bar.inc(1)).collect());
        bar.finish_and_clear();
        show(out, &reports)?;
        out.json(&json!({"seed": seed, "mutants": reports}))?;
        Ok(reports.iter().all(|report| report.killed))
    }

    fn report<'s>(&self, suite: &Suite, hunt: Hunt<'s>) -> MutantReport<'s> {
        let (mutant, (kill, time)) =
            (hunt.mutant, hunt.run(&mut Lab::new(Limits::SEARCH), self.cases));
        MutantReport {
            id: mutant.id(),
            about: mutant.about(),
            killed: kill.is_some(),
            by: kill.as_ref().map(|kill| kill.claim.info().id.as_str()),
            cases: kill.as_ref().map(|kill| kill.cases),
            seconds: time.as_secs_f64(),
            size: kill.as_ref().map(|kill| kill.finding.case.size),
            counterexample: kill.map(|kill| {
                Target::claim(suite, kill.claim, Some(mutant)).counterexample(kill.finding)
            }),
        }
    }
}

fn show(out: &mut Output, reports: &[MutantReport<'_>]) -> io::Result<()> {
    let ids = render::width(reports.iter().map(|report| report.id.as_str()));
    let killers = render::width(reports.iter().filter_map(|report| report.by).chain(["killed by"]));
    let heading = format!(
        "{:ids$}  {:killers$} {:>8} {:>7} {:>4}  counterexample",
        "mutant", "killed by", "cases", "seconds", "size"
    );
    writeln!(out, "\n{}", styled(FAINT, heading))?;
    for report in reports {
        write!(out, "{:ids$}  ", report.id)?;
        match (report.by, report.cases, &report.counterexample) {
            (Some(by), Some(cases), Some(Counterexample { size, text, .. })) => {
                let (by, cases, text) = (styled(GOOD, by), grouped(cases), text.replace('\n', " "));
                writeln!(
                    out,
                    "{by:killers$} {cases:>8} {:>7.3} {size:>4}  {text}",
                    report.seconds
                )?;
            }
            _ => writeln!(out, "{}: {}", styled(BAD, "SURVIVED"), report.about)?,
        }
    }
    let killed = reports.iter().filter(|report| report.killed).count();
    writeln!(out, "\n{killed} of {} killed", counted(reports.len(), "mutant"))
}
