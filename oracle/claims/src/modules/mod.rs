//! Sewell et al.'s calculus of module-level update.

mod ast;
mod cases;
mod claims;

use semoracle_generators::rebind::Reach;
use semoracle_generators::{Choices, modules as generate};
use semoracle_machines::modules::{Program, environment, reduction};
use semoracle_machines::rebind::{Answer, alpha_equal};
use semoracle_machines::{Lab, PRINTED_BYTES, RuleName, RuleSet, Run, clipped};

use crate::{Ast, Calculus, Claim, Flag, Machine, Mutant, register};
use cases::Programs;

register! {
    /// One choice of each machine.
    pub struct Modules {
        reduction: dyn reduction::Rules = reduction::Paper {
            mutants: reduction::mutants::ALL,
            rules: [reduction::Rule::set()],
            machines: [
                Machine::new("reduction", "the reduction rules (Figure 16)", Self::run_reduction),
            ],
        },
        environment: dyn environment::Rules = environment::Paper {
            mutants: environment::mutants::ALL,
            rules: [environment::Rule::set()],
            machines: [
                Machine::new(
                    "environment",
                    "closures, and a table of linked members",
                    Self::run_environment,
                ),
            ],
        },
    }
}

impl Modules {
    fn run_reduction<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.reduction.run(lab, *program, fuel)
    }

    fn run_environment<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.environment.run(lab, *program, fuel)
    }
}

impl Calculus for Modules {
    const NAME: &'static str = "modules";
    const ABOUT: &'static str = "dynamic update of versioned modules (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const FLAGS: &'static [Flag] = crate::update::FLAGS;

    type Program = Programs;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices, Reach::Full)
    }

    fn value(answer: &Answer<'_>) -> String {
        clipped(answer.ending, PRINTED_BYTES)
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left.is_like(right, alpha_equal)
    }

    /// Between two reductions, the environment machine visits each node at most thrice.
    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        (run.steps + 1).saturating_mul(3 * program.size() as u64)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::program(program)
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
