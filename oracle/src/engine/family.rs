//! A calculus with its types erased, as the commands see it.

use std::cell::RefCell;
use std::sync::Arc;

use semoracle_generators::Choices;
use semoracle_machines::{Lab, Lexicon, Limit, Outcome, Parsed, RuleSet, Run, Trace};
use serde::Serialize;
use serde_json::value::RawValue;

use super::agreement::Runs;
use super::calculus::{Calculus, Flag, Program, SpaceSeries, Steps};
use super::case::{Case, read};
use super::claim::{Claim, ClaimInfo};
use super::comparison::{Comparison, Question, Refusal};
use super::counterexample::locate_parting;
use super::graph::Graph;
use super::panics::guard;
use super::peer::{self, PEER_FUEL, Peer};
use super::subject::{Printed, Subject, Trial};
use super::verdict::Failure;

/// The steps that a program gets unless the user says otherwise.
pub const DEFAULT_FUEL: u64 = 1_000_000;

/// A machine or a mutant, for listing.
#[derive(Clone, Debug)]
pub struct Named {
    pub name: &'static str,
    pub about: &'static str,
}

/// How to run a program.
#[derive(Clone, Copy)]
pub struct RunRequest {
    /// Only this machine, by index.
    pub machine: Option<usize>,
    pub mutant: Option<usize>,
    pub fuel: u64,
}

/// What one machine did.
#[derive(Debug, Serialize)]
pub struct MachineResult {
    pub machine: &'static str,
    #[serde(serialize_with = "outcome_keyword")]
    pub outcome: Outcome,
    pub value: Option<String>,
    pub steps: u64,
    /// The whole answer: the value with the store or the output, or the state that is stuck.
    pub answer: Option<String>,
}

impl MachineResult {
    fn of<C: Calculus>(machine: &'static str, run: &Run<C::Answer<'_>>) -> MachineResult {
        MachineResult {
            machine,
            outcome: run.outcome,
            value: run.answer.as_ref().filter(|_| run.outcome == Outcome::Value).map(C::value),
            steps: run.steps,
            answer: run.answer.as_ref().map(ToString::to_string),
        }
    }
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

fn outcome_keyword<S: serde::Serializer>(outcome: &Outcome, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(outcome.keyword())
}

/// What the machines did with one program. Traces and listings are there only if the lab traces.
pub struct Execution {
    pub results: Vec<MachineResult>,
    pub failure: Option<Failure>,
    pub traces: Vec<Trace>,
    pub listings: Vec<(&'static str, String)>,
}

/// Everything about one calculus.
pub struct Family {
    pub name: &'static str,
    pub prefix: &'static str,
    pub about: &'static str,
    pub paper: (&'static str, &'static str),
    pub repairs: &'static [(&'static str, &'static str)],
    pub space_example: &'static str,
    pub lexicon: Lexicon,
    pub machines: Vec<Named>,
    pub mutants: Vec<Named>,
    pub claims: Vec<ClaimInfo>,
    pub rule_sets: Vec<&'static RuleSet>,
    pub flags: &'static [Flag],
    /// Empty if `equiv` does not apply.
    pub context_kinds: &'static [&'static str],
    pub has_stepper: bool,
    pub has_space: bool,
    pub code: Box<dyn Code>,
}

/// The parts of a calculus that depend on its types. Claims, machines and mutants go by index.
pub trait Code: Send + Sync {
    fn subject(&self, claim: usize, mutant: Option<usize>) -> Box<dyn Subject>;

    /// The claim that `peer` agrees with the defining machine.
    fn against(&self, mutant: Option<usize>, peer: Arc<dyn Peer>) -> Box<dyn Subject>;

    fn generate(&self, lab: &Lab, choices: &mut Choices<'_>) -> Printed;

    /// A generated program with what any implementation must make of it.
    fn specimen(&self, lab: &Lab, choices: &mut Choices<'_>) -> Specimen;

    fn execute(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Execution>;

    fn steps(&self, lab: &Lab, text: &str, mutant: Option<usize>, fuel: u64) -> Parsed<Steps>;

    fn space(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Vec<SpaceSeries>>;

    /// `lab` must trace.
    fn graph(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Graph>;

    fn compare(
        &self,
        mutant: Option<usize>,
        question: Question,
    ) -> Result<Box<dyn Comparison>, Refusal>;
}

struct Typed<C> {
    claims: Vec<Claim<C>>,
    mutants: Vec<C>,
}

impl Family {
    pub fn of<C: Calculus>() -> Family {
        let (claims, mutants) = (C::claims(), C::mutants());
        Family {
            name: C::NAME,
            prefix: C::PREFIX,
            about: C::ABOUT,
            paper: C::PAPER,
            repairs: C::REPAIRS,
            space_example: C::SPACE_EXAMPLE,
            lexicon: C::Program::LEXICON,
            machines: C::MACHINES.iter().map(|m| Named { name: m.name, about: m.about }).collect(),
            mutants: mutants.iter().map(|m| Named { name: m.name, about: m.about }).collect(),
            claims: claims.iter().map(|claim| claim.info.within(C::PREFIX)).collect(),
            rule_sets: C::rule_sets(),
            flags: C::FLAGS,
            context_kinds: C::EQUIVALENCE.map_or(&[], |equivalence| equivalence.kinds),
            has_stepper: C::STEPPER.is_some(),
            has_space: C::SPACE.is_some(),
            code: Box::new(Typed {
                claims,
                mutants: mutants.into_iter().map(|m| m.machines).collect(),
            }),
        }
    }
}

impl<C: Calculus> Typed<C> {
    fn machines(&self, mutant: Option<usize>) -> C {
        mutant.map_or_else(C::default, |index| self.mutants[index].clone())
    }
}

impl<C: Calculus> Code for Typed<C> {
    fn subject(&self, claim: usize, mutant: Option<usize>) -> Box<dyn Subject> {
        (self.claims[claim].bind)(self.machines(mutant))
    }

    fn against(&self, mutant: Option<usize>, peer: Arc<dyn Peer>) -> Box<dyn Subject> {
        Trial::<C, C::Program, _, _>::boxed(
            self.machines(mutant),
            C::generate,
            move |machines, lab, program| peer::compare(machines, &*peer, lab, program),
        )
    }

    fn specimen(&self, lab: &Lab, choices: &mut Choices<'_>) -> Specimen {
        let program = C::generate(lab, choices);
        let run = C::MACHINES[0].run(&C::default(), lab, &program, PEER_FUEL);
        let result = MachineResult::of::<C>(C::MACHINES[0].name, &run);
        Specimen {
            program: program.to_string(),
            size: C::Program::size(&program),
            ground: result.value.as_deref().is_some_and(peer::is_ground::<C>),
            result,
            output: run.answer.as_ref().map(C::output).unwrap_or_default(),
            ast: RawValue::from_string(C::ast(lab, &program).to_string()).ok(),
        }
    }

    fn generate(&self, lab: &Lab, choices: &mut Choices<'_>) -> Printed {
        let program = C::generate(lab, choices);
        Printed { text: program.to_string(), size: C::Program::size(&program) }
    }

    fn execute(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Execution> {
        let program = read::<C::Program>(lab, text)?;
        Ok(execute(&self.machines(request.mutant), lab, &program, request))
    }

    fn steps(&self, lab: &Lab, text: &str, mutant: Option<usize>, fuel: u64) -> Parsed<Steps> {
        let program = read::<C::Program>(lab, text)?;
        let steps = C::STEPPER
            .and_then(|step| guard(|| step(&self.machines(mutant), lab, &program, fuel)).ok());
        Ok(steps.unwrap_or(Steps::new(Vec::new(), Outcome::Unknown(Limit::Panic))))
    }

    fn space(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Vec<SpaceSeries>> {
        let (program, machines) = (read::<C::Program>(lab, text)?, self.machines(request.mutant));
        let series = C::SPACE
            .and_then(|measure| guard(|| measure(&machines, lab, &program, request.fuel)).ok());
        Ok(series.unwrap_or_default())
    }

    fn graph(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Graph> {
        let (program, machines) = (read::<C::Program>(lab, text)?, self.machines(request.mutant));
        let (mut graph, machine) = (Graph::default(), request.machine.unwrap_or(0));
        if machine == 0 {
            _ = guard(|| lab.quietly(|| machines.graph(lab, &program, request.fuel, &mut graph)));
        }
        if graph.states.is_empty() {
            let run =
                execute(&machines, lab, &program, RunRequest { machine: Some(machine), ..request });
            let trace = run.traces.into_iter().max_by_key(|trace| trace.steps.len());
            graph = Graph::of_trace(&program.to_string(), &trace.unwrap_or_default());
            graph.is_cut |= matches!(run.results[0].outcome, Outcome::Unknown(_));
        }
        Ok(graph)
    }

    fn compare(
        &self,
        mutant: Option<usize>,
        question: Question,
    ) -> Result<Box<dyn Comparison>, Refusal> {
        let equivalence =
            C::EQUIVALENCE.ok_or_else(|| Refusal::Pair(format!("{} has no contexts", C::NAME)))?;
        (equivalence.compare)(self.machines(mutant), question)
    }
}

fn execute<'a, C: Calculus>(
    machines: &C,
    lab: &'a Lab,
    program: &Program<'a, C>,
    request: RunRequest,
) -> Execution {
    let chosen: Vec<_> = match request.machine {
        Some(index) => vec![&C::MACHINES[index]],
        None => C::MACHINES.iter().filter(|machine| (machine.applies)(program)).collect(),
    };
    let panicked = RefCell::new(None);
    let run = |index: usize, fuel| {
        let machine = &chosen[index];
        let run = guard(|| (machine.run)(machines, lab, program, fuel)).unwrap_or_else(|panic| {
            panicked.replace(Some(panic.with("machine", machine.name)));
            Run::new(Err(Outcome::Unknown(Limit::Panic)), 0)
        });
        (machine.name, run)
    };
    let runs = Runs::settle(chosen.len(), request.fuel, |run| C::step_bound(program, run), run);
    let disagreement = runs.agree(|left, right| C::same_answer(program, left, right)).err();
    let traces = lab.take_traces();
    let failure = panicked.take().or(disagreement).map(|failure| locate_parting(failure, &traces));
    let listings = match lab.is_tracing() {
        true => guard(|| lab.quietly(|| machines.listings(lab, program))).unwrap_or_default(),
        false => Vec::new(),
    };
    let results = runs.runs.iter().map(|(machine, run)| MachineResult::of::<C>(machine, run));
    Execution { results: results.collect(), failure, traces, listings }
}
