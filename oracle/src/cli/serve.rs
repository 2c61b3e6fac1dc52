//! `serve`: a calculus as the child of `diff`.

use std::io;
use std::time::{Duration, Instant};

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::execution::{DEFAULT_FUEL, MachineResult, RunRequest};
use semoracle_engine::explanation::Explanation;
use semoracle_engine::semantics::AnySemantics;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::external::request::{self, Incoming, Task};
use semoracle_records::input::{BadInput, Source};
use serde::Serialize;
use serde_json::value::RawValue;

use super::Status;
use super::options::{Planted, duration};
use super::output::{Output, note};

/// The fuel of a request counts the steps of another machine, each of which may be many of ours.
const STEPS_PER_FUEL: u64 = 100;
const LEAST_FUEL: u64 = 100_000;

/// Answer the requests of `diff` on standard input, so that a rule file is the implementation under test
#[derive(Args)]
#[command(after_help = "Example:
  semoracle diff lambda.sem --external 'semoracle serve lambda.sem --machine big-step'")]
pub struct Serve {
    /// A rule file, or a calculus of `list calculi`
    pub calculus: String,

    /// The machine that answers [default: the first]
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,

    /// How many steps a program gets [default: 100 times the fuel of its request, and at least 100000]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,

    /// How long a program may run before the answer is `unknown`; keep it below the --timeout of `diff`
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "1s")]
    time: Duration,

    #[command(flatten)]
    planted: Planted,
}

#[derive(Serialize)]
struct Answer {
    id: Box<RawValue>,
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
}

impl Serve {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let calculus = catalog.runnable(&self.calculus)?;
        let machine = self.machine.as_deref().map_or(Ok(0), |name| calculus.machine(name))?;
        let semantics = calculus.semantics_with(self.planted.find_in(catalog, calculus)?);
        let mut input = io::stdin().lock();
        let mut lab = Lab::new(Limits::RUN);
        let unreadable = |error| BadInput::new(format!("cannot read the requests: {error}"));
        while let Some(Incoming { id, task }) = request::next(&mut input).map_err(unreadable)? {
            let task = task.map_err(|why| BadInput::new(format!("a line is no request, as {why}")));
            let result = task.and_then(|task| self.execute(&*semantics, machine, &mut lab, &task));
            let (outcome, value) = match result {
                Ok(result) => (result.outcome.keyword(), result.value()),
                Err(error) => {
                    note(error.0);
                    ("unknown", None)
                }
            };
            if let Some(id) = id {
                out.json_line(&Answer { id, outcome, value })?;
            }
        }
        Ok(true)
    }

    fn execute(
        &self,
        semantics: &dyn AnySemantics,
        machine: usize,
        lab: &mut Lab,
        task: &Task,
    ) -> Result<MachineResult, BadInput> {
        let source = Source::from_bytes("<program>", task.program.as_bytes())?;
        let asked = task.fuel.map(|fuel| fuel.saturating_mul(STEPS_PER_FUEL).max(LEAST_FUEL));
        let fuel = self.fuel.or(asked).unwrap_or(DEFAULT_FUEL);
        lab.reset();
        lab.stop_at(Instant::now().checked_add(self.time));
        let execution =
            semantics.execute(lab, &source.text, RunRequest { machine: Some(machine), fuel });
        let mut execution = execution.map_err(|error| source.error(error.span, &error.message))?;
        match execution.failure {
            Some(failure) => Err(BadInput::new(format!(
                "the machine fails: {}",
                Explanation::from(failure).kind
            ))),
            None => Ok(execution.results.remove(0)),
        }
    }
}
