//! What a calculus gives the engine.

use std::fmt::Display;

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, PRINTED_BYTES, RuleSet, Run, clipped};

use super::{Case, Claim, Equivalence, Machine, Mutant};
use crate::Ast;
use crate::calculus::Flag;
use crate::execution::OR;
use crate::graph::Graph;
use crate::semantics::{SpaceSeries, Steps};

/// What `run` accepts for the calculus `C`.
pub type Program<'a, C> = <<C as Calculus>::Program as Case>::Of<'a>;

/// A calculus. A value of the type is one choice of its machines: `default()` is the correct one,
/// and each mutant replaces a part.
pub trait Calculus: Clone + Default + Send + Sync + 'static {
    /// The name on the command line.
    const NAME: &'static str;

    /// What the ids of its mutants start with. Variants of one calculus may share it.
    const PREFIX: &'static str = Self::NAME;

    /// What it is, in one line.
    const ABOUT: &'static str;

    /// The authors and the title of its paper, by which reports group claims.
    const PAPER: (&'static str, &'static str) = ("", "");

    /// The machines that `run` compares. The first is the defining semantics.
    const MACHINES: &'static [Machine<Self>];

    /// What `step` shows, if the calculus has a stepper.
    const STEPPER: Option<Stepper<Self>> = None;

    /// What `run --space` shows, if the calculus has a measure of space.
    const SPACE: Option<SpaceMeter<Self>> = None;

    /// A program whose space the HTML report plots.
    const SPACE_EXAMPLE: &'static str = "";

    /// What `equiv` needs: [`Equivalence::BY_CONTEXTS`], if the calculus has [`Contexts`](super::Contexts).
    const EQUIVALENCE: Option<Equivalence<Self>> = None;

    /// Flags of its own, for the commands that read programs.
    const FLAGS: &'static [Flag] = &[];

    /// A value whose text has one of these is not ground, so `diff` does not compare it.
    const OPAQUE: &'static [&'static str] = &["λ"];

    /// For reports: the id of a repaired claim, and what the repair is, if its statement does not say.
    const REPAIRS: &'static [(&'static str, &'static str)] = &[];

    /// What `run` reads and `generate` prints.
    type Program: Case;

    /// All that can be observed at the end of a run, in a form that every machine can give.
    type Answer<'a>: Display;

    /// A random program.
    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a, Self>;

    /// The value in an answer, in the calculus's syntax.
    fn value(answer: &Self::Answer<'_>) -> String {
        clipped(answer, PRINTED_BYTES)
    }

    /// Each value of an answer that holds all the ways in which a program can end. By default,
    /// the parts of [`Calculus::value`] between the words ` or `.
    fn values(answer: &Self::Answer<'_>) -> Vec<String> {
        Self::value(answer).split(OR).map(str::to_owned).collect()
    }

    /// Whether two machines' answers for `program` agree. By default they must print alike.
    fn same_answer<'a>(
        _program: &Program<'a, Self>,
        left: &Self::Answer<'a>,
        right: &Self::Answer<'a>,
    ) -> bool {
        left.to_string() == right.to_string()
    }

    /// A bound on the steps that any correct machine takes on `program`, given that one machine
    /// ended with `run`. A machine that needs more is reported as not ending.
    ///
    /// The default suits machines that take a few steps for each node that they visit.
    fn step_bound<'a>(program: &Program<'a, Self>, run: &Run<Self::Answer<'a>>) -> u64 {
        let size = Self::Program::size(program) as u64;
        run.steps.saturating_add(1).saturating_mul(size + 1).saturating_mul(100)
    }

    /// What a run did on its way, for `diff` to compare if the other implementation tells it.
    fn output(_answer: &Self::Answer<'_>) -> Vec<String> {
        Vec::new()
    }

    /// `program` as nested arrays, for `diff` and `generate --json`.
    fn ast<'a>(_lab: &'a Lab, _program: &Program<'a, Self>) -> Ast {
        Ast::default()
    }

    /// Translations of `program` to show before the traces, each with a title.
    fn listings<'a>(
        &self,
        _: &'a Lab,
        _program: &Program<'a, Self>,
    ) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Fills in what `run --dot` draws, where a program can take more than one path. If this adds
    /// nothing, the graph is that of the first machine's trace.
    fn graph<'a>(&self, _: &'a Lab, _program: &Program<'a, Self>, _fuel: u64, _: &mut Graph) {}

    /// The rules whose coverage `check` reports.
    fn rule_sets() -> Vec<&'static RuleSet> {
        Vec::new()
    }

    /// The claims, in the order of the report.
    fn claims() -> Vec<Claim<Self>>;

    /// The planted bugs.
    fn mutants() -> Vec<Mutant<Self>> {
        Vec::new()
    }
}

/// Steps through a program with some fuel.
pub type Stepper<C> = for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64) -> Steps;

/// Measures the space that machines take on a program, for at most so many steps.
pub type SpaceMeter<C> = for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64) -> Vec<SpaceSeries>;
