//! `diff`: somebody else's implementation against the built-in machines.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::{FEWEST_NONTRIVIAL, Standing};
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::notation::Printed;
use semoracle_engine::peer::Request;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::external::{External, HISTORY_BYTES, sequence};
use semoracle_records::input::{BadInput, Source};
use semoracle_records::interrupt;
use semoracle_reports::terminal::{self, BAD, GOOD, counted, grouped, styled};
use serde_json::json;

use super::check::Session;
use super::options::{Jobs, Planted, Seed, ShrinkTime, StrategyFlag, Timeout, duration, inline};
use super::output::Output;
use super::{Status, exchanges};

/// Test another implementation of a calculus, in any language, against the built-in machines
#[derive(Args)]
#[command(after_help = "Example:
  semoracle diff rebind --external 'python3 ci/adapters/template.py'")]
pub struct Diff {
    /// A rule file, or a calculus of `list calculi`
    pub calculus: String,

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

    /// With -e: give the same child this program first; may repeat
    #[arg(long, value_name = "TERM", requires = "program", allow_hyphen_values = true)]
    after: Vec<OsString>,

    /// Give it the programs of --after this many times over
    #[arg(long, value_name = "N", requires = "after", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    times: u32,

    /// Write a counterexample to this folder, as a corpus file for `replay --external`
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    #[command(flatten)]
    shrink_time: ShrinkTime,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,
}

impl Diff {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let calculus = catalog.runnable(&self.calculus)?;
        let mutant = self.planted.find_in(catalog, calculus)?;
        let external = self.timeout.external(&self.external)?;
        let tested =
            ClaimUnderTest::external(catalog, calculus, mutant, &self.external, external.clone());
        if let Some(program) = &self.program {
            let earlier = self.earlier(&tested)?;
            return one_program(out, &tested, &external, earlier, program);
        }
        let session = Session {
            seed: self.seed.or_new(),
            strategy: self.strategy.get(),
            cases: self.cases,
            time: self.time,
            shrink_time: self.shrink_time.after(self.time),
            mutant,
            external: Some(&external),
            save: self.save.as_deref(),
            pool: self.jobs.pool()?,
            unsaved: Default::default(),
        };
        session.prepare()?;
        out.seed(session.seed)?;
        let result = session.run(&tested)?;
        let unknown = result.discarded - result.stats.as_ref().map_or(0, |stats| stats.refused);
        let exchanges = external.exchanges();
        let verdict = exchanges.temper(result.verdict);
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
                "{}: {counts}\nIt takes {FEWEST_NONTRIVIAL} nontrivial programs, and answers to half of all, none of them wrong.",
                styled(BAD, "inconclusive"),
            )?,
        }
        if result.counterexample.is_none() {
            exchanges::show(out, &exchanges)?;
        }
        let document = json!({
            "seed": session.seed,
            "agree": verdict == Standing::Holds,
            "verdict": verdict,
            "cases": result.cases,
            "nontrivial": result.nontrivial,
            "unknown": unknown,
            "seconds": result.seconds,
            "counterexample": result.counterexample,
        });
        out.json(&exchanges::added_to(document, &exchanges))?;
        session.finish()?;
        Ok(verdict == Standing::Holds)
    }

    fn earlier(&self, tested: &ClaimUnderTest<'_>) -> Result<Vec<Request>, BadInput> {
        let mut requests = Vec::new();
        for program in &self.after {
            let source = Source::from_bytes("<--after>", program.as_encoded_bytes())?;
            let request = sequence::request(tested, &source.text);
            requests.extend(request.map_err(|error| source.error(error.span, &error.message))?);
        }
        let bytes: usize = requests.iter().map(|request| request.members.len()).sum();
        if bytes.saturating_mul(self.times as usize) > HISTORY_BYTES {
            let limit = HISTORY_BYTES >> 20;
            return Err(BadInput::new(format!(
                "the earlier requests pass the limit of {limit} MiB"
            )));
        }
        Ok((0..self.times).flat_map(|_| requests.clone()).collect())
    }
}

fn one_program(
    out: &mut Output,
    tested: &ClaimUnderTest<'_>,
    external: &Arc<External>,
    earlier: Vec<Request>,
    program: &OsString,
) -> Status {
    let source = inline(program)?;
    let lab = Lab::new(Limits::RUN);
    let started = Instant::now();
    let verdict = match earlier.is_empty() {
        true => tested.property.try_text(&lab, &source.text),
        false => sequence::after(tested, external, earlier).try_text(&lab, &source.text),
    };
    let verdict = verdict.map_err(|error| source.error(error.span, &error.message))?;
    external.has_started()?;
    let case = tested.property.notation().reprint(&lab, &source.text).unwrap_or_else(Printed::lost);
    let exchanges = external.exchanges();
    let (verdict, counterexample) = match verdict {
        Err(failure) => {
            let counterexample = tested.explain(Counterexample::new(case, failure));
            terminal::counterexample(out, &counterexample)?;
            (Standing::Refuted, Some(counterexample))
        }
        Ok(_) if exchanges.standing(true) == Standing::Inconclusive => {
            let why = match exchanges.asked {
                0 => "the program got no answer, or the defining machine does not end it",
                _ => "the answer is `unknown`, or was not the same twice",
            };
            writeln!(out, "{}: {why}", styled(BAD, "inconclusive"))?;
            (Standing::Inconclusive, None)
        }
        Ok(_) => {
            writeln!(out, "{}", styled(GOOD, "no disagreement"))?;
            (Standing::Holds, None)
        }
    };
    if verdict == Standing::Holds {
        exchanges::show(out, &exchanges)?;
    }
    let document = json!({
        "agree": verdict == Standing::Holds,
        "verdict": verdict,
        "cases": 1,
        "seconds": started.elapsed().as_secs_f64(),
        "counterexample": counterexample,
    });
    out.json(&exchanges::added_to(document, &exchanges))?;
    Ok(verdict == Standing::Holds)
}
