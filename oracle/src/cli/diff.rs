//! `diff`: somebody else's implementation against the built-in machines.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use semoracle_machines::{Lab, Limits};
use serde_json::json;

use super::check::Session;
use super::options::{Jobs, Planted, Seed, StrategyFlag, Timeout, duration, inline};
use super::output::{BAD, GOOD, Output, counted, grouped, styled};
use super::{Status, render};
use crate::engine::claim::Standing;
use crate::engine::search::FEWEST_NONTRIVIAL;
use crate::engine::shrink::Finding;
use crate::engine::subject::Printed;
use crate::engine::suite::Suite;
use crate::engine::target::Target;
use crate::engine::verdict::Pass;
use crate::external::External;
use crate::interrupt;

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
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let (family, mutant) = (suite.family(&self.calculus)?, self.planted.find(suite)?);
        self.planted.index_in(suite, family)?;
        let external = self.timeout.external(&self.external)?;
        let target = Target::external(suite, family, mutant, (&self.external, external.clone()));
        if let Some(program) = &self.program {
            return one_program(out, &target, &external, program);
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
        let result = session.run(&target)?;
        let unknown = result.discarded - result.stats.as_ref().map_or(0, |stats| stats.refused);
        let verdict = match result.verdict {
            // An implementation that mostly gives up has not been tested.
            Standing::Holds if 2 * unknown > result.cases || interrupt::is_requested() => {
                Standing::Inconclusive
            }
            verdict => verdict,
        };
        let cases = counted(result.cases as usize, "program");
        let (nontrivial, given_up) = (grouped(result.nontrivial), grouped(unknown));
        let counts = format!("{cases}; {nontrivial} nontrivial, {given_up} answered `unknown`");
        match (&result.counterexample, verdict) {
            (Some(found), _) => {
                writeln!(out, "{}, after {cases}", styled(BAD, "the implementation fails"))?;
                render::counterexample(out, found)?;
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
    target: &Target<'_>,
    external: &External,
    program: &OsString,
) -> Status {
    let (source, lab, started) = (inline(program)?, Lab::new(Limits::RUN), Instant::now());
    let verdict = target.subject.try_text(&lab, &source.text);
    let verdict = verdict.map_err(|error| source.error(error.span, &error.message))?;
    external.has_started()?;
    let case = target.subject.reprint(&lab, &source.text).unwrap_or_else(Printed::lost);
    let (pass, found) = match verdict {
        Ok(pass) => (Some(pass), None),
        Err(failure) => (None, Some(target.counterexample(Finding { case, failure }))),
    };
    let verdict = match &found {
        Some(found) => render::counterexample(out, found).map(|()| Standing::Refuted),
        None if pass == Some(Pass::Discarded) => {
            writeln!(out, "{}: the answer is `unknown`", styled(BAD, "inconclusive"))
                .map(|()| Standing::Inconclusive)
        }
        None => writeln!(out, "{}", styled(GOOD, "no disagreement")).map(|()| Standing::Holds),
    }?;
    out.json(&json!({
        "agree": verdict == Standing::Holds,
        "verdict": verdict,
        "cases": 1,
        "seconds": started.elapsed().as_secs_f64(),
        "counterexample": found,
    }))?;
    Ok(verdict == Standing::Holds)
}
