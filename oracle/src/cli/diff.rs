//! `diff`: somebody else's implementation against the built-in machines.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::{FEWEST_NONTRIVIAL, Standing};
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::notation::Printed;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_engine::verdict::Pass;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::external::External;
use semoracle_records::interrupt;
use semoracle_reports::terminal::{self, BAD, GOOD, counted, grouped, styled};
use serde_json::json;

use super::Status;
use super::check::Session;
use super::options::{Jobs, Planted, Seed, StrategyFlag, Timeout, duration, inline};
use super::output::Output;

/// Test another implementation of a calculus, in any language, against the built-in machines
#[derive(Args)]
#[command(after_help = "Example:
  semoracle diff rebind --external 'python3 ci/adapters/template.py'")]
pub struct Diff {
    /// The calculus; `list calculi` shows them
    calculus: String,

    /// The shell command that starts it; it gets and gives one JSON object a line
    #[arg(long, value_name = "COMMAND")]
    external: String,

    #[command(flatten)]
    timeout: Timeout,

    #[command(flatten)]
    seed: Seed,

    /// How many programs to try [default: 10000]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// How long to search, such as 10s or 2m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,

    /// Try only this program
    #[arg(short = 'e', long = "eval", value_name = "TERM", allow_hyphen_values = true)]
    program: Option<OsString>,

    /// Write a counterexample to this folder, as a corpus file for `replay --external`
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,
}

impl Diff {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let calculus = catalog.calculus(&self.calculus)?;
        let mutant = self.planted.find_in(catalog, calculus)?;
        let external = self.timeout.external(&self.external)?;
        let tested =
            ClaimUnderTest::external(catalog, calculus, mutant, &self.external, external.clone());
        if let Some(program) = &self.program {
            return one_program(out, &tested, &external, program);
        }
        let session = Session {
            seed: self.seed.or_new(),
            strategy: self.strategy.get(),
            cases: self.cases,
            time: self.time,
            mutant,
            external: Some(&external),
            save: self.save.as_deref(),
            pool: self.jobs.pool()?,
        };
        out.seed(session.seed)?;
        interrupt::catch();
        let result = session.run(&tested)?;
        let unknown = result.discarded - result.stats.as_ref().map_or(0, |stats| stats.refused);
        let verdict = match result.verdict {
            // An implementation that mostly gives up has not been tested.
            Standing::Holds if 2 * unknown > result.cases || interrupt::is_requested() => {
                Standing::Inconclusive
            }
            verdict => verdict,
        };
        let cases = counted(result.cases as usize, "program");
        let nontrivial = grouped(result.nontrivial);
        let given_up = grouped(unknown);
        let counts = format!("{cases}; {nontrivial} nontrivial, {given_up} answered `unknown`");
        match (&result.counterexample, verdict) {
            (Some(counterexample), _) => {
                writeln!(out, "{}, after {cases}", styled(BAD, "the implementation fails"))?;
                terminal::counterexample(out, counterexample)?;
            }
            (None, Standing::Holds) => {
                writeln!(out, "{} on {counts}", styled(GOOD, "no disagreement"))?
            }
            (None, _) if interrupt::is_requested() => {
                writeln!(out, "{} after {counts}", styled(BAD, "interrupted"))?
            }
            (None, _) => writeln!(
                out,
                "{}: {counts}\nIt takes {FEWEST_NONTRIVIAL} nontrivial programs, and answers to half of all.",
                styled(BAD, "inconclusive"),
            )?,
        }
        out.json(&json!({
            "seed": session.seed,
            "agree": verdict == Standing::Holds,
            "verdict": verdict,
            "cases": result.cases,
            "nontrivial": result.nontrivial,
            "unknown": unknown,
            "seconds": result.seconds,
            "counterexample": result.counterexample,
        }))?;
        Ok(verdict == Standing::Holds)
    }
}

fn one_program(
    out: &mut Output,
    tested: &ClaimUnderTest<'_>,
    external: &External,
    program: &OsString,
) -> Status {
    let source = inline(program)?;
    let lab = Lab::new(Limits::RUN);
    let started = Instant::now();
    let verdict = tested.property.try_text(&lab, &source.text);
    let verdict = verdict.map_err(|error| source.error(error.span, &error.message))?;
    external.has_started()?;
    let case = tested.property.notation().reprint(&lab, &source.text).unwrap_or_else(Printed::lost);
    let (verdict, counterexample) = match verdict {
        Err(failure) => {
            let counterexample = tested.explain(Counterexample::new(case, failure));
            terminal::counterexample(out, &counterexample)?;
            (Standing::Refuted, Some(counterexample))
        }
        Ok(Pass::Discarded) => {
            writeln!(out, "{}: the answer is `unknown`", styled(BAD, "inconclusive"))?;
            (Standing::Inconclusive, None)
        }
        Ok(_) => {
            writeln!(out, "{}", styled(GOOD, "no disagreement"))?;
            (Standing::Holds, None)
        }
    };
    out.json(&json!({
        "agree": verdict == Standing::Holds,
        "verdict": verdict,
        "cases": 1,
        "seconds": started.elapsed().as_secs_f64(),
        "counterexample": counterexample,
    }))?;
    Ok(verdict == Standing::Holds)
}
