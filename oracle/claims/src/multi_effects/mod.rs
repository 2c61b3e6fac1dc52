//! Matthews's section 6: three equations that a naive boundary breaks, and a repair for each.

mod ast;
mod cases;
mod claims;
mod contexts;
mod rewrites;

use semoracle_generators::{Choices, multi_effects as generate};
use semoracle_machines::multi_effects::Program;
use semoracle_machines::multi_effects::machine::{self, Endings};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Graph, Machine, Mutant, register};
use cases::Programs;

register! {
    /// The languages of effects and their boundaries.
    pub struct MultiEffects {
        cek: dyn machine::Rules = machine::Paper {
            mutants: machine::mutants::ALL,
            rules: [machine::Rule::set()],
            machines: [Machine::new("cek", "every schedule of the threads", Self::run_cek)],
        },
    }
}

impl MultiEffects {
    fn run_cek<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Endings> {
        self.cek.run(lab, program, fuel)
    }
}

impl Calculus for MultiEffects {
    const NAME: &'static str = "multi-effects";
    const PREFIX: &'static str = "multi";
    const ABOUT: &'static str = "boundaries against state, exceptions and threads (Matthews)";
    const PAPER: (&'static str, &'static str) = crate::multi::PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const OPAQUE: &'static [&'static str] = &["<opaque>"];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        (
            "multi/section-6.1",
            "A function that enters L returns an io type, and runs only when K performs that.",
        ),
        ("multi/section-6.2", "An exception that reaches a boundary ends the program."),
        ("multi/section-6.3", "Between two boundaries, L runs alone."),
    ];

    type Program = Programs;
    type Answer<'a> = Endings;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn values(endings: &Endings) -> Vec<String> {
        endings.0.iter().map(ToString::to_string).collect()
    }

    fn same_answer(_: &Program<'_>, left: &Endings, right: &Endings) -> bool {
        left == right
    }

    fn step_bound(_: &Program<'_>, run: &Run<Endings>) -> u64 {
        run.steps
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::program(program)
    }

    /// A path for each schedule: the thread of each access in turn, and then the ending.
    fn graph<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64, graph: &mut Graph) {
        let run = self.cek.run_watched(lab, program, fuel, &mut |schedule, ending| {
            graph.path(schedule.iter().map(|thread| format!("thread {thread}")), ending);
        });
        if !run.outcome.ended() {
            graph.cut_off();
        }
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
