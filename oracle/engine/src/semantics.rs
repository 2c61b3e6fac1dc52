//! One choice of a calculus's machines, and what can be done with a program on them.

use std::fmt::Display;
use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Limit, Outcome, Parsed, Run};

use crate::Ast;
use crate::equivalence::{Comparison, Question, Refusal};
use crate::execution::{self, Execution, RunRequest, Specimen};
use crate::graph::Graph;
use crate::notation::{AnyNotation, Notation, Printed};
use crate::panics::guard;
use crate::peer::{AgreesWithPeer, Peer};
use crate::property::AnyProperty;

pub type ProgramOf<'a, S> = <<S as Semantics>::Notation as Notation>::Case<'a>;

#[derive(Clone, Debug)]
pub struct MachineInfo {
    /// That of its rule set too, by which its trace is found.
    pub name: String,
    pub about: String,
}

/// A program, and what it becomes step by step.
#[non_exhaustive]
pub struct Steps {
    #[doc(hidden)]
    pub programs: Vec<String>,
    #[doc(hidden)]
    pub outcome: Outcome,
}

impl Steps {
    /// `programs` starts with the program itself, and `outcome` says why it has no more.
    pub fn new(programs: Vec<String>, outcome: Outcome) -> Steps {
        Steps { programs, outcome }
    }
}

/// The name of a machine, and the space of each of its states in turn.
pub type SpaceSeries = (&'static str, Vec<usize>);

/// A translation of a program, with its title.
pub type Listing = (String, String);

/// The machines of a calculus: the correct ones, or those of a mutant.
pub trait Semantics: Send + Sync + 'static {
    /// That of programs.
    type Notation: Notation;

    /// All that can be observed at the end of a run, in a form that every machine can give. Where
    /// a program can end in several ways, it holds them all.
    type Answer<'a>: Display;

    fn notation(&self) -> &Self::Notation;

    /// The first defines the calculus. Other methods take a machine by its index here.
    fn machines(&self) -> &[MachineInfo];

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> ProgramOf<'a, Self>;

    /// Whether a comparison of all machines on `program` includes this one.
    fn applies(&self, _machine: usize, _program: &ProgramOf<'_, Self>) -> bool {
        true
    }

    fn run<'a>(
        &'a self,
        machine: usize,
        lab: &'a Lab,
        program: &ProgramOf<'a, Self>,
        fuel: u64,
    ) -> Run<Self::Answer<'a>>;

    /// The set of values in an answer, in the calculus's syntax. A deterministic run has one.
    fn values(&self, answer: &Self::Answer<'_>) -> Vec<String>;

    /// Whether every implementation must print this value alike.
    fn is_ground(&self, value: &str) -> bool;

    fn same_answer<'a>(
        &'a self,
        program: &ProgramOf<'a, Self>,
        left: &Self::Answer<'a>,
        right: &Self::Answer<'a>,
    ) -> bool;

    /// The most steps that a correct machine can take on `program`, given that one ended with `run`.
    fn step_bound<'a>(&'a self, program: &ProgramOf<'a, Self>, run: &Run<Self::Answer<'a>>) -> u64;

    /// Whether [`Semantics::step_bound`] is known to hold. If not, it is only advice to a peer: each
    /// machine gets the same fuel, and one that runs out contradicts no other.
    fn is_step_bound_sure(&self) -> bool {
        true
    }

    /// What a run did on its way.
    fn output(&self, _answer: &Self::Answer<'_>) -> Vec<String> {
        Vec::new()
    }

    fn ast<'a>(&'a self, _: &'a Lab, _program: &ProgramOf<'a, Self>) -> Ast {
        Ast::default()
    }

    fn listings<'a>(&'a self, _: &'a Lab, _program: &ProgramOf<'a, Self>) -> Vec<Listing> {
        Vec::new()
    }

    /// Every path of the first machine. If this is empty, the graph is that of its trace.
    fn graph<'a>(&'a self, _: &'a Lab, _program: &ProgramOf<'a, Self>, _fuel: u64, _: &mut Graph) {}

    /// `None` if there is no stepper.
    fn steps<'a>(
        &'a self,
        _: &'a Lab,
        _program: &ProgramOf<'a, Self>,
        _fuel: u64,
    ) -> Option<Steps> {
        None
    }

    fn space<'a>(&'a self, _: &'a Lab, _: &ProgramOf<'a, Self>, _fuel: u64) -> Vec<SpaceSeries> {
        Vec::new()
    }

    /// The search for a context that tells two terms apart.
    fn compare(&self, _question: Question) -> Result<Box<dyn Comparison>, Refusal> {
        Err(Refusal::Pair("this calculus has no contexts".to_owned()))
    }
}

/// A [`Semantics`] with its types erased, so that programs come and go as text.
pub trait AnySemantics: Send + Sync {
    fn notation(&self) -> &dyn AnyNotation;

    fn machines(&self) -> &[MachineInfo];

    fn generate(&self, lab: &Lab, choices: &mut Choices<'_>) -> Printed;

    /// A generated program with what any implementation must make of it.
    fn specimen(&self, lab: &Lab, choices: &mut Choices<'_>) -> Specimen;

    fn execute(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Execution>;

    /// How long `times` runs of one machine take, without the reading of the program, and how they end.
    fn time(
        &self,
        lab: &Lab,
        text: &str,
        request: RunRequest,
        times: u32,
    ) -> Parsed<(Duration, Outcome)>;

    /// `lab` must trace.
    fn graph(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Graph>;

    fn steps(&self, lab: &Lab, text: &str, fuel: u64) -> Parsed<Steps>;

    fn space(&self, lab: &Lab, text: &str, fuel: u64) -> Parsed<Vec<SpaceSeries>>;

    fn compare(&self, question: Question) -> Result<Box<dyn Comparison>, Refusal>;

    /// The property that `peer` agrees with the defining machine. `calculus` is the name that it is told.
    fn against(self: Arc<Self>, calculus: &str, peer: Arc<dyn Peer>) -> Box<dyn AnyProperty>;
}

impl<S: Semantics> AnySemantics for S {
    fn notation(&self) -> &dyn AnyNotation {
        Semantics::notation(self)
    }

    fn machines(&self) -> &[MachineInfo] {
        Semantics::machines(self)
    }

    fn generate(&self, lab: &Lab, choices: &mut Choices<'_>) -> Printed {
        Printed::of(Semantics::notation(self), &Semantics::generate(self, lab, choices))
    }

    fn specimen(&self, lab: &Lab, choices: &mut Choices<'_>) -> Specimen {
        Specimen::of(self, lab, &Semantics::generate(self, lab, choices))
    }

    fn execute(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Execution> {
        let program = Semantics::notation(self).read(lab, text)?;
        Ok(execution::execute(self, lab, &program, request))
    }

    fn time(
        &self,
        lab: &Lab,
        text: &str,
        request: RunRequest,
        times: u32,
    ) -> Parsed<(Duration, Outcome)> {
        let program = Semantics::notation(self).read(lab, text)?;
        let run = || {
            black_box(self.run(request.machine.unwrap_or(0), lab, &program, request.fuel)).outcome
        };
        let outcome = run();
        let started = Instant::now();
        for _ in 0..times {
            run();
        }
        Ok((started.elapsed(), outcome))
    }

    fn graph(&self, lab: &Lab, text: &str, request: RunRequest) -> Parsed<Graph> {
        let program = Semantics::notation(self).read(lab, text)?;
        Ok(execution::graph(self, lab, &program, request))
    }

    fn steps(&self, lab: &Lab, text: &str, fuel: u64) -> Parsed<Steps> {
        let program = Semantics::notation(self).read(lab, text)?;
        let steps = guard(|| Semantics::steps(self, lab, &program, fuel)).ok().flatten();
        Ok(steps.unwrap_or(Steps::new(Vec::new(), Outcome::Unknown(Limit::Panic))))
    }

    fn space(&self, lab: &Lab, text: &str, fuel: u64) -> Parsed<Vec<SpaceSeries>> {
        let program = Semantics::notation(self).read(lab, text)?;
        Ok(guard(|| Semantics::space(self, lab, &program, fuel)).unwrap_or_default())
    }

    fn compare(&self, question: Question) -> Result<Box<dyn Comparison>, Refusal> {
        Semantics::compare(self, question)
    }

    fn against(self: Arc<Self>, calculus: &str, peer: Arc<dyn Peer>) -> Box<dyn AnyProperty> {
        Box::new(AgreesWithPeer { semantics: self, calculus: calculus.to_owned(), peer })
    }
}
