//! `run`: one program on every machine.

use std::io::{self, Write};

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::execution::{DEFAULT_FUEL, MachineResult, RunRequest};
use semoracle_engine::explanation::Explanation;
use semoracle_kernel::{Lab, Limits, Outcome, Trace};
use semoracle_records::input::BadInput;
use semoracle_reports::dot;
use semoracle_reports::terminal::{self, BAD, GOOD, HEADING, NOTABLE, counted, styled};
use serde_json::{Value, json};

use super::Status;
use super::flags::Flags;
use super::options::{Planted, ProgramSource};
use super::output::Output;

/// Measuring a state takes time in proportion to its size, so a series is no longer than this.
const MEASURED_STEPS: u64 = 2_000;

/// Run one program on every machine of a calculus, and compare the results
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle run objects -e '[l = sigma(s) s].l'
  semoracle run objects -e '(\\(x) \\(y) x)([])' --machine zam --trace")]
pub struct Run {
    /// A rule file, or a calculus of `list calculi`
    pub calculus: String,

    #[command(flatten)]
    program: ProgramSource,

    /// Run only this machine; `list machines` shows them
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,

    /// How many steps a machine may take; once one ends, the others get as many as they can need
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,

    /// Show every state and rule name, and the bytecode
    #[arg(long)]
    trace: bool,

    /// Show the space of each state, with garbage collected, where the calculus has a measure
    #[arg(long)]
    space: bool,

    /// Print the reduction graph for Graphviz instead, with every path where there are several
    #[arg(long, conflicts_with_all = ["trace", "space"])]
    dot: bool,

    #[command(flatten)]
    planted: Planted,
}

impl Run {
    pub fn run(&self, catalog: &Catalog, flags: &Flags, out: &mut Output) -> Status {
        let calculus = catalog.runnable(&self.calculus)?;
        let machine = self.machine.as_deref().map(|name| calculus.machine(name)).transpose()?;
        let semantics = calculus.semantics_with(self.planted.find_in(catalog, calculus)?);
        let request = RunRequest { machine, fuel: self.fuel };
        if self.space && !calculus.has_space {
            Err(BadInput::new(format!("{} has no measure of space", calculus.name)))?;
        }
        let source = flags.extend(calculus, self.program.read()?)?;
        if self.dot {
            let graph = semantics.graph(&Lab::tracing(Limits::RUN), &source.text, request);
            let dot = dot::render(&graph.map_err(|error| source.error(&error))?);
            write!(out, "{dot}")?;
            out.json(&json!({"dot": dot}))?;
            return Ok(true);
        }
        let execute = |lab: Lab| {
            let execution = semantics.execute(&lab, &source.text, request);
            execution.map_err(|error| source.error(&error))
        };
        let lab = if self.trace { Lab::tracing(Limits::RUN) } else { Lab::new(Limits::RUN) };
        let mut execution = execute(lab)?;
        if execution.failure.is_some() && !self.trace {
            // Only a trace shows where the machines part.
            execution.failure = execute(Lab::tracing(Limits::RUN))?.failure.or(execution.failure);
        }

        for (title, listing) in &execution.listings {
            writeln!(out, "{}", styled(HEADING, title))?;
            for line in listing.lines() {
                writeln!(out, "  {line}")?;
            }
            writeln!(out)?;
        }
        execution.traces.retain(|trace| trace.start.is_some() || !trace.steps.is_empty());
        for trace in &execution.traces {
            terminal::trace(out, trace)?;
        }
        let space = self.space.then(|| {
            let fuel = self.fuel.min(MEASURED_STEPS);
            semantics.space(&Lab::new(Limits::RUN), &source.text, fuel).unwrap_or_default()
        });
        if let Some(series) = &space {
            terminal::space(out, series)?;
        }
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
        if let Some(series) = space {
            document["space"] = series.into_iter().collect();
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
        return terminal::explanation(out, failure);
    }
    let column = terminal::width(results.iter().map(|result| result.machine.as_str()));
    for MachineResult { machine, outcome, steps, answer, .. } in results {
        let line = format!(
            "{machine:column$}  {:>10}  {outcome}  {}",
            counted(*steps as usize, "step"),
            answer.as_deref().unwrap_or_default()
        );
        writeln!(out, "{}", line.trim_end().replace('\n', "\n    "))?;
    }
    // Machines mostly give the same causes, so only those of the first that has any are shown.
    let causes = results.iter().map(|result| &result.causes).find(|causes| !causes.is_empty());
    for cause in causes.into_iter().flatten() {
        writeln!(out, "{}: {cause}", styled(NOTABLE, "cause"))?;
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
