//! Sewell et al.'s three call-by-value calculi, and what the claims of their extensions share.

pub mod ast;
pub mod cases;
mod claims;
mod contexts;
mod grammar;
pub mod walk;

use semoracle_generators::{Choices, rebind as generate};
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{
    Answer, Program, Values, annotated, construct, decompose, destruct, environment,
    equal_up_to_functions, redex,
};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant};

pub const PAPER: (&str, &str) = (
    "Sewell, Stoyle, Hicks, Bierman and Wansbrough",
    "Dynamic Rebinding for Marshalling and Update",
);

/// The steps that the first machine of a claim gets.
pub const FUEL: u64 = 150;

/// One choice of each machine.
#[derive(Clone)]
pub struct Rebind {
    construct: &'static dyn construct::Rules,
    redex: &'static dyn redex::Rules,
    destruct: &'static dyn destruct::Rules,
    environment: &'static dyn environment::Rules,
    annotated: &'static dyn annotated::Rules,
    grammar: &'static dyn decompose::Rules,
}

impl Default for Rebind {
    fn default() -> Rebind {
        Rebind {
            construct: &construct::Paper,
            redex: &redex::Paper,
            destruct: &destruct::Paper,
            environment: &environment::Paper,
            annotated: &annotated::Paper,
            grammar: &decompose::Paper,
        }
    }
}

impl Calculus for Rebind {
    const NAME: &'static str = "rebind";
    const ABOUT: &'static str = "call by value with delayed instantiation (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new(
            "construct-time",
            "λc, which substitutes (Figure 2)",
            |m, lab, &Program { term, .. }, fuel| m.construct.run(lab, term, fuel),
        ),
        Machine::new("redex-time", "λr (Figure 2)", |m, lab, &Program { term, .. }, fuel| {
            m.redex.run(lab, term, fuel)
        }),
        Machine::new("destruct-time", "λd (Figure 2)", |m, lab, &Program { term, .. }, fuel| {
            m.destruct.run(lab, term, fuel)
        }),
        Machine::new(
            "environment",
            "closures and a stack",
            |m, lab, &Program { term, .. }, fuel| m.environment.run(lab, term, fuel),
        ),
    ];
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        ("rebind/lemma-31", "Give Figure A2 the argument context u _ of Figure 2."),
        ("rebind/lemma-43", "Give Figure A2 the argument context u _ of Figure 2."),
    ];

    type Program = cases::RebindPrograms;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    /// The strategies unroll recursive functions to different depths (Definition 14).
    fn same_answer<'a>(_: &Program<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left.is_like(right, equal_up_to_functions)
    }

    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        step_bound(program.term.size(), run.steps)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::term(program.term)
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![
            construct::Rule::set(),
            redex::Rule::set(),
            destruct::Rule::set(),
            environment::Rule::set(),
            annotated::Rule::set(),
        ]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(construct::mutants::ALL, |m: &mut Self, rules| m.construct = rules),
            Mutant::each(redex::mutants::ALL, |m: &mut Self, rules| m.redex = rules),
            Mutant::each(destruct::mutants::ALL, |m: &mut Self, rules| m.destruct = rules),
            Mutant::each(environment::mutants::ALL, |m: &mut Self, rules| m.environment = rules),
            Mutant::each(annotated::mutants::ALL, |m: &mut Self, rules| m.annotated = rules),
            Mutant::each(decompose::mutants::ALL, |m: &mut Self, rules| m.grammar = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

impl Rebind {
    /// A step of the calculus that has these values.
    fn step<'a>(&self, lab: &'a Lab, strategy: Values, s: &mut State<'a>) -> Step<'a> {
        match strategy {
            Values::Construct => self.construct.step(lab, s),
            Values::Redex => self.redex.step(lab, s),
            _ => self.destruct.step(lab, s),
        }
    }
}

/// Between two reductions, a machine visits each node of the program at most thrice, and λd follows
/// a chain of variables that has at most one link for each binding made so far.
pub fn step_bound(size: usize, steps: u64) -> u64 {
    (steps + 1).saturating_mul(3 * size as u64 + steps)
}

pub fn cite(statement: &str) -> String {
    format!("{}, {}, {statement}", PAPER.0, PAPER.1)
}
