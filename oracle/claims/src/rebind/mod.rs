//! Sewell et al.'s three call-by-value calculi, and what the claims of their extensions share.

pub mod ast;
pub mod cases;
mod claims;
mod contexts;
pub mod fuel;
mod grammar;
pub mod walk;

use semoracle_generators::rebind::Reach;
use semoracle_generators::{Choices, rebind as generate};
use semoracle_machines::rebind::annotated::translations;
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::parse::LEXICON;
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{
    Answer, Program, Values, annotated, construct, decompose, destruct, environment,
    equal_up_to_functions, redex,
};
use semoracle_machines::{Lab, Parsed, Parser, RuleName, RuleSet, Run, constant};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant, register};

pub const PAPER: (&str, &str) = (
    "Sewell, Stoyle, Hicks, Bierman and Wansbrough",
    "Dynamic Rebinding for Marshalling and Update, via Redex-Time and Destruct-Time Reduction",
);

const TRUE_TAGS: &str = "Assume that each tagged function is a copy of the function of its letrec.";

register! {
    /// One choice of each machine.
    pub struct Rebind {
        construct: dyn construct::Rules = construct::Paper {
            mutants: construct::mutants::ALL,
            rules: [construct::Rule::set()],
            machines: [
                Machine::new(
                    "construct-time",
                    "λc, which substitutes (Figure 2)",
                    Self::run_construct,
                ),
            ],
        },
        redex: dyn redex::Rules = redex::Paper {
            mutants: redex::mutants::ALL,
            rules: [redex::Rule::set()],
            machines: [
                Machine::new("redex-time", "λr (Figure 2)", Self::run_redex),
            ],
        },
        destruct: dyn destruct::Rules = destruct::Paper {
            mutants: destruct::mutants::ALL,
            rules: [destruct::Rule::set()],
            machines: [
                Machine::new("destruct-time", "λd (Figure 2)", Self::run_destruct),
            ],
        },
        environment: dyn environment::Rules = environment::Paper {
            mutants: environment::mutants::ALL,
            rules: [environment::Rule::set()],
            machines: [
                Machine::new("environment", "closures and a stack", Self::run_environment),
            ],
        },
        annotated: dyn annotated::Rules = annotated::Paper {
            mutants: annotated::mutants::ALL,
            rules: [annotated::Rule::set()],
        },
        translations: dyn translations::Rules = translations::Paper {
            mutants: translations::mutants::ALL,
        },
        grammar: dyn decompose::Rules = decompose::Paper {
            mutants: decompose::mutants::ALL,
        },
    }
}

impl Rebind {
    fn run_construct<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.construct.run(lab, program.term, fuel)
    }

    fn run_redex<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.redex.run(lab, program.term, fuel)
    }

    fn run_destruct<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.destruct.run(lab, program.term, fuel)
    }

    fn run_environment<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.environment.run(lab, program.term, fuel)
    }

    /// A step of the calculus that has these values.
    fn step<'a>(&self, lab: &'a Lab, strategy: Values, s: &mut State<'a>) -> Step<'a> {
        match strategy {
            Values::Construct => self.construct.step(lab, s),
            Values::Redex => self.redex.step(lab, s),
            _ => self.destruct.step(lab, s),
        }
    }
}

impl Calculus for Rebind {
    const NAME: &'static str = "rebind";
    const ABOUT: &'static str = "call by value with delayed instantiation (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        ("rebind/lemma-31", "Give Figure A2 the argument context u _ of Figure 2."),
        ("rebind/lemma-43", "Give Figure A2 the argument context u _ of Figure 2."),
        ("rebind/lemma-34", "Exclude (zerorec) as well as (zero)."),
        ("rebind/lemma-38", "Let Definition 12 rule out a letrec₁ as well as a let₁."),
        ("rebind/lemma-39", "Assume that the term in the hole is no value."),
        ("rebind/proposition-1", TRUE_TAGS),
        ("rebind/corollary-15", TRUE_TAGS),
    ];

    type Program = cases::RebindPrograms;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices, Reach::Full)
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
        Self::registered_rule_sets()
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        Self::registered_mutants()
    }
}

/// Between two reductions, a machine visits each node of the program at most thrice, and λd follows
/// a chain of variables that has at most one link for each binding made so far.
pub fn step_bound(size: usize, steps: u64) -> u64 {
    (steps + 1).saturating_mul(3 * size as u64 + steps)
}

/// Our copy is the revised and extended version of a paper of 2003.
pub fn cite(statement: &str) -> String {
    format!("{}, {} (extended version), {statement}", PAPER.0, PAPER.1)
}

/// Parses the text of an example. Call it once, in a `LazyLock`.
pub fn parse_example<T>(
    text: &str,
    parse: impl FnOnce(&mut Parser<'static, '_>) -> Parsed<T>,
) -> T {
    constant(|lab| Parser::parse(lab, &LEXICON, text, parse).expect("the example parses"))
}
