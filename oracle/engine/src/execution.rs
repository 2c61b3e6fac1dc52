//! Running one program on the machines of a calculus, for a person to read.

use std::cell::RefCell;

use semoracle_kernel::{Lab, Limit, Outcome, PRINTED_BYTES, Run, Trace, clipped};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::agreement::Runs;
use crate::graph::Graph;
use crate::notation::Notation;
use crate::panics::guard;
use crate::peer::DEFINING_FUEL;
use crate::semantics::{Listing, ProgramOf, Semantics};
use crate::verdict::Failure;

/// The steps that a program gets unless the user says otherwise.
pub const DEFAULT_FUEL: u64 = 1_000_000;

/// What stands between the values of a program that can end in several ways, wherever they are text.
pub(crate) const OR: &str = " or ";

/// How to run a program.
#[derive(Clone, Copy)]
pub struct RunRequest {
    /// Only this machine, by index.
    pub machine: Option<usize>,
    pub fuel: u64,
}

/// What one machine did.
#[derive(Debug, Serialize)]
pub struct MachineResult {
    pub machine: String,
    #[serde(serialize_with = "as_keyword")]
    pub outcome: Outcome,
    /// Each value that the program can end with; none unless the outcome is a value.
    #[serde(rename = "value", serialize_with = "as_alternatives")]
    pub values: Vec<String>,
    pub steps: u64,
    /// The whole answer: the value with the store or the output, or the state that is stuck.
    pub answer: Option<String>,
    /// Why it is stuck or in error, or refused something on its way.
    #[serde(rename = "cause", skip_serializing_if = "Vec::is_empty", serialize_with = "as_lines")]
    pub causes: Vec<String>,
}

impl MachineResult {
    fn of<S: Semantics>(semantics: &S, machine: &str, run: &Run<S::Answer<'_>>) -> MachineResult {
        let value = run.answer.as_ref().filter(|_| run.outcome == Outcome::Value);
        MachineResult {
            machine: machine.to_owned(),
            outcome: run.outcome,
            values: value.map(|answer| semantics.values(answer)).unwrap_or_default(),
            steps: run.steps,
            answer: run.answer.as_ref().map(|answer| clipped(answer, PRINTED_BYTES)),
            causes: Vec::new(),
        }
    }

    /// The values as one text, which is how JSON and corpus files have them.
    pub fn value(&self) -> Option<String> {
        alternatives(&self.values)
    }
}

fn alternatives(values: &[String]) -> Option<String> {
    (!values.is_empty()).then(|| values.join(OR))
}

fn as_alternatives<S: Serializer>(values: &[String], out: S) -> Result<S::Ok, S::Error> {
    alternatives(values).serialize(out)
}

fn as_lines<S: Serializer>(lines: &[String], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(&lines.join("\n"))
}

fn as_keyword<S: Serializer>(outcome: &Outcome, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(outcome.keyword())
}

/// What the machines did with one program. Traces and listings are there only if the lab traces.
pub struct Execution {
    pub results: Vec<MachineResult>,
    pub failure: Option<Failure>,
    pub traces: Vec<Trace>,
    pub listings: Vec<Listing>,
}

pub(crate) fn execute<'a, S: Semantics>(
    semantics: &'a S,
    lab: &'a Lab,
    program: &ProgramOf<'a, S>,
    request: RunRequest,
) -> Execution {
    let machines = semantics.machines();
    let chosen: Vec<usize> = match request.machine {
        Some(machine) => vec![machine],
        None => {
            (0..machines.len()).filter(|&machine| semantics.applies(machine, program)).collect()
        }
    };
    let panicked = RefCell::new(None);
    let causes = RefCell::new(vec![Vec::new(); chosen.len()]);
    let run = |index: usize, fuel| {
        let name = semoracle_kernel::intern(&machines[chosen[index]].name);
        let (run, explained) =
            lab.listening(|| guard(|| semantics.run(chosen[index], lab, program, fuel)));
        causes.borrow_mut()[index] = explained;
        match run {
            Ok(run) => (name, run),
            Err(panic) => {
                panicked.replace(Some(panic.with("machine", name)));
                (name, Run::new(Err(Outcome::Unknown(Limit::Panic)), 0))
            }
        }
    };
    let bound = |run: &Run<_>| semantics.step_bound(program, run);
    let same = |left: &_, right: &_| semantics.same_answer(program, left, right);
    let (runs, verdict) = if semantics.is_step_bound_sure() {
        let runs = Runs::settle(chosen.len(), request.fuel, bound, run);
        let verdict = runs.agree(same);
        (runs, verdict)
    } else {
        let runs = Runs::apart((0..chosen.len()).map(|index| run(index, request.fuel)).collect());
        let verdict = runs.agree_where_certain(same);
        (runs, verdict)
    };
    let disagreement = verdict.err();
    let traces = lab.take_traces();
    let mut failure = panicked.take().or(disagreement);
    if let Some(failure) = &mut failure {
        failure.0.locate_parting(&traces);
    }
    let listings = match lab.is_tracing() {
        true => guard(|| lab.quietly(|| semantics.listings(lab, program))).unwrap_or_default(),
        false => Vec::new(),
    };
    let results = runs.runs.iter().zip(causes.take()).map(|((name, run), causes)| MachineResult {
        causes,
        ..MachineResult::of(semantics, name, run)
    });
    Execution { results: results.collect(), failure, traces, listings }
}

/// Every path where the calculus gives them, and otherwise the one of the machine's trace.
pub(crate) fn graph<'a, S: Semantics>(
    semantics: &'a S,
    lab: &'a Lab,
    program: &ProgramOf<'a, S>,
    request: RunRequest,
) -> Graph {
    let machine = request.machine.unwrap_or(0);
    let mut graph = Graph::default();
    if machine == 0 {
        _ = guard(|| lab.quietly(|| semantics.graph(lab, program, request.fuel, &mut graph)));
    }
    if graph.states.is_empty() {
        let run =
            execute(semantics, lab, program, RunRequest { machine: Some(machine), ..request });
        let trace = run.traces.into_iter().max_by_key(|trace| trace.steps.len());
        graph = Graph::of_trace(&program.to_string(), &trace.unwrap_or_default());
        graph.is_cut |= matches!(run.results[0].outcome, Outcome::Unknown(_));
    }
    graph
}

/// One entry of a conformance suite.
#[derive(Serialize)]
pub struct Specimen {
    program: String,
    size: usize,
    #[serde(flatten)]
    result: MachineResult,
    /// Whether every implementation must print the same value.
    ground: bool,
    output: Vec<String>,
    ast: Option<Box<RawValue>>,
}

impl Specimen {
    pub(crate) fn of<'a, S: Semantics>(
        semantics: &'a S,
        lab: &'a Lab,
        program: &ProgramOf<'a, S>,
    ) -> Specimen {
        let run = semantics.run(0, lab, program, DEFINING_FUEL);
        let result = MachineResult::of(semantics, &semantics.machines()[0].name, &run);
        let is_ground = |value: &String| semantics.is_ground(value);
        Specimen {
            program: program.to_string(),
            size: semantics.notation().size(program),
            ground: !result.values.is_empty() && result.values.iter().all(is_ground),
            result,
            output: run.answer.as_ref().map(|answer| semantics.output(answer)).unwrap_or_default(),
            ast: RawValue::from_string(semantics.ast(lab, program).to_string()).ok(),
        }
    }
}
