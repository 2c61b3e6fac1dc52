//! Sewell et al.'s calculus of module-level update.

mod ast;
mod cases;
mod claims;

use semoracle_generators::{Choices, modules as generate};
use semoracle_machines::modules::{Program, environment, reduction};
use semoracle_machines::rebind::{Answer, alpha_equal};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Flag, Machine, Mutant};
use cases::Programs;

/// One choice of each machine.
#[derive(Clone)]
pub struct Modules {
    reduction: &'static dyn reduction::Rules,
    environment: &'static dyn environment::Rules,
}

impl Default for Modules {
    fn default() -> Modules {
        Modules { reduction: &reduction::Paper, environment: &environment::Paper }
    }
}

impl Calculus for Modules {
    const NAME: &'static str = "modules";
    const ABOUT: &'static str = "dynamic update of versioned modules (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new("reduction", "the reduction rules (Figure 16)", |m, lab, program, fuel| {
            m.reduction.run(lab, *program, fuel)
        }),
        Machine::new(
            "environment",
            "closures, and a table of linked members",
            |m, lab, program, fuel| m.environment.run(lab, *program, fuel),
        ),
    ];
    const FLAGS: &'static [Flag] = crate::update::FLAGS;

    type Program = Programs;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn value(answer: &Answer<'_>) -> String {
        answer.ending.to_string()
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
        vec![reduction::Rule::set(), environment::Rule::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules),
            Mutant::each(environment::mutants::ALL, |m: &mut Self, rules| m.environment = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}
