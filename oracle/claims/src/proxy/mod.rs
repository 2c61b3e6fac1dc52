//! The calculus of virtual values of Austin, Disney and Flanagan.

mod answer;
mod ast;
mod cases;
mod claims;
mod contexts;
mod grammar;

use semoracle_generators::{Choices, proxy as generate};
use semoracle_machines::proxy::extensions::{
    self, Extension, Extensions, LIBRARY, Library, Program,
};
use semoracle_machines::proxy::{State, Term, big_step, cek, small_step, symbolic};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Flag, Machine, Mutant, register};
use answer::Answer;

pub const PAPER: (&str, &str) =
    ("Austin, Disney and Flanagan", "Virtual Values for Language Extension (draft)");

const STAND_IN_OR_KEY: &str = "Show the table a stand-in for the proxy, as Figure 7 does. Our \
                               modules keep no table, and let each proxy carry a key.";

register! {
    /// One choice of each machine, and of the extensions.
    pub struct Proxy {
        small_step: dyn small_step::Rules = small_step::Paper {
            mutants: small_step::mutants::ALL,
            rules: [small_step::Rule::set()],
            machines: [Machine::new(
                "small-step",
                "reduction with substitution (Figure 2)",
                Self::run_small_step,
            )],
        },
        big_step: dyn big_step::Rules = big_step::Paper {
            mutants: big_step::mutants::ALL,
            rules: [big_step::Rule::set()],
            machines: [Machine::new("big-step", "evaluation with closures", Self::run_big_step)],
        },
        cek: dyn cek::Rules = cek::Paper {
            mutants: cek::mutants::ALL,
            rules: [cek::Rule::set()],
            machines: [Machine::new("cek", "closures and a stack", Self::run_cek)],
        },
        library: Library = LIBRARY {
            mutants: extensions::mutants::ALL,
        },
    }
}

impl Calculus for Proxy {
    const NAME: &'static str = "proxy";
    const ABOUT: &'static str = "virtual values and their extensions (Austin, Disney and Flanagan)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const FLAGS: &'static [Flag] = &[Flag::new(
        "with",
        "Load an extension of proxy, such as delay or taint; may repeat",
        "with •",
    )];
    const OPAQUE: &'static [&'static str] = &["λ", "@", "proxy"];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        ("proxy/lemma-1", "Relate (e; v); v to e; v."),
        ("proxy/taint", STAND_IN_OR_KEY),
        ("proxy/membranes", STAND_IN_OR_KEY),
        ("proxy/symbolic", STAND_IN_OR_KEY),
        ("proxy/units", STAND_IN_OR_KEY),
        ("proxy/taint-functions", "Look up only proxies."),
        ("proxy/membranes-functions", "Neither look up nor record a function."),
        ("proxy/membranes-operands", "Let the proxy's stand-in be the operand."),
        ("proxy/units-order", "Pass the inner unit, its index and the rest as three arguments."),
        ("proxy/symbolic-complex", "Let the complex number take the symbolic one in."),
    ];

    type Program = cases::Programs;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn value(answer: &Answer<'_>) -> String {
        answer.value()
    }

    /// A run has one value, which may be a string with any words in it.
    fn values(answer: &Answer<'_>) -> Vec<String> {
        vec![answer.value()]
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left.is_like(right)
    }

    /// Between two reductions, a machine visits each node at most twice. No module has 2,000.
    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        let modules = if program.extensions == Extensions::default() { 0 } else { 2_000 };
        (run.steps + 1).saturating_mul(2 * (program.term.size() as u64 + modules) + 8)
    }

    fn ast<'a>(lab: &'a Lab, program: &Program<'a>) -> Ast {
        ast::term(LIBRARY.link(lab, program))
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

impl Proxy {
    fn run_small_step<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.run(lab, program, |e| self.small_step.run(lab, e, fuel))
    }

    fn run_big_step<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.run(lab, program, |e| self.big_step.run(lab, e, fuel))
    }

    fn run_cek<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.run(lab, program, |e| self.cek.run(lab, e, fuel))
    }

    /// Runs a program with its extensions on `machine`: once, or once for each symbolic branch.
    fn run<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        machine: impl Fn(Term<'a>) -> Run<State<'a>>,
    ) -> Run<Answer<'a>> {
        let linked = self.library.link(lab, program);
        if program.extensions.has(Extension::Symbolic) {
            let mut run = symbolic::explore(lab, linked, symbolic::solve, machine);
            for path in run.answer.iter_mut().flatten() {
                path.make_exact();
            }
            return Answer::of_paths(run);
        }
        let shows_heap = program.extensions == Extensions::default();
        machine(linked).unload(|state| Ok(Answer::State { state, shows_heap }))
    }
}

fn cite(statement: &str) -> String {
    format!("{}, {}, {statement}", PAPER.0, PAPER.1)
}
