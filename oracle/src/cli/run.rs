//! `run`: one program on every machine.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use semoracle_machines::{Lab, Limits, Outcome, Trace};
use serde_json::{Value, json};

use super::options::{Planted, inline};
use super::output::{BAD, GOOD, HEADING, NOTABLE, Output, counted, styled};
use super::{Status, render};
use crate::engine::counterexample::Explanation;
use crate::engine::family::{DEFAULT_FUEL, MachineResult, RunRequest};
use crate::engine::suite::Suite;
use crate::input::{BadInput, Source};

/// Run one program on every machine of a calculus, and compare the results
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle run objects -e '[l = sigma(s) s].l'
  semoracle run objects -e '(\\(x) \\(y) x)([])' --machine zam --trace")]
pub struct Run {
    /// The calculus; `list calculi` shows them
    calculus: String,

    /// The file that holds the program, or - for standard input [default: -]
    file: Option<PathBuf>,

    /// The program itself
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "TERM",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    term: Option<OsString>,

    /// Run only this machine; `list machines` shows them
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,

    /// How many steps a machine may take; once one ends, the others get as many as they can need
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,

    /// Show every state and rule name, and the bytecode
    #[arg(long)]
    trace: bool,

    #[command(flatten)]
    planted: Planted,
}

impl Run {
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let family = suite.family(&self.calculus)?;
        let machine = self.machine.as_deref().map(|name| family.machine(name)).transpose()?;
        let mutant = self.planted.find(suite)?.map(|mutant| {
            let foreign =
                || BadInput::new(format!("{} is no mutant of {}", mutant.id(), family.name));
            mutant.index_in(family).ok_or_else(foreign)
        });
        let request = RunRequest { machine, mutant: mutant.transpose()?, fuel: self.fuel };
        let source = match &self.term {
            Some(term) => inline(term)?,
            None => Source::read(self.file.as_deref().unwrap_or(Path::new("-")))?,
        };
        let execute = |lab: Lab| {
            let execution = family.code.execute(&lab, &source.text, request);
            execution.map_err(|error| source.error(error.span, &error.message))
        };
        let mut execution = execute(if self.trace { Lab::tracing } else { Lab::new }(Limits::RUN))?;
        if execution.failure.is_some() && !self.trace {
            // Only a trace shows where the machines part.
            execution.failure = execute(Lab::tracing(Limits::RUN))?.failure.or(execution.failure);
        }

        for (title, listing) in &execution.listings {
            writeln!(out, "{}", styled(HEADING, title))?;
            listing.lines().try_for_each(|line| writeln!(out, "  {line}"))?;
            writeln!(out)?;
        }
        execution.traces.retain(|trace| trace.start.is_some() || !trace.steps.is_empty());
        execution.traces.iter().try_for_each(|trace| render::trace(out, trace))?;
        let failure = execution.failure.map(Explanation::from);
        summary(out, &execution.results, failure.as_ref())?;

        let mut document = json!({
            "agree": failure.is_none(),
            "conclusive": execution.results.iter().all(|result| result.outcome.ended()),
            "results": execution.results,
            "disagreement": failure,
        });
        if self.trace {
            document["listings"] = execution.listings.into_iter().collect();
            document["traces"] = execution.traces.iter().map(trace_json).collect();
        }
        out.json(&document)?;
        Ok(failure.is_none())
    }
}

fn summary(
    out: &mut Output,
    results: &[MachineResult],
    failure: Option<&Explanation>,
) -> io::Result<()> {
    if let Some(failure) = failure {
        writeln!(out, "{}", styled(BAD, "the machines disagree"))?;
        return render::explanation(out, failure);
    }
    let column = render::width(results.iter().map(|result| result.machine));
    for MachineResult { machine, outcome, steps, answer, .. } in results {
        let line = format!(
            "{machine:column$}  {:>10}  {outcome}  {}",
            counted(*steps as usize, "step"),
            answer.as_deref().unwrap_or_default()
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    let was_cut = results.iter().any(|result| matches!(result.outcome, Outcome::Unknown(_)));
    match results.len() {
        1 => Ok(()),
        _ if was_cut => writeln!(
            out,
            "{}",
            styled(NOTABLE, "no machine contradicts another, but not all of them ended")
        ),
        _ => writeln!(out, "{}", styled(GOOD, "the machines agree")),
    }
}

fn trace_json(trace: &Trace) -> Value {
    let steps = trace
        .steps
        .iter()
        .map(|step| json!({"rule": step.rule, "state": step.state, "depth": step.depth}));
    json!({
        "machine": trace.machine,
        "start": trace.start,
        "steps": steps.collect::<Value>(),
        "truncated": trace.truncated,
    })
}
