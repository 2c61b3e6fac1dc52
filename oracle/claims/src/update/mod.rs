//! Sewell et al.'s calculus of dynamic update.

mod ast;
mod cases;
mod claims;

use semoracle_generators::{Choices, update as generate};
use semoracle_machines::rebind::{Answer, Values, alpha_equal, decompose};
use semoracle_machines::update::{Program, frames, reduction};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::rebind::step_bound;
use crate::{Ast, Calculus, Claim, Flag, Machine, Mutant};
use cases::Programs;

pub const FLAGS: &[Flag] = &[Flag::new(
    "update",
    "update, modules: offer this to the next update point; may repeat",
    "updates {•}",
)];

/// One choice of each machine.
#[derive(Clone)]
pub struct Update {
    reduction: &'static dyn reduction::Rules,
    frames: &'static dyn frames::Rules,
    grammar: &'static dyn decompose::Rules,
}

impl Default for Update {
    fn default() -> Update {
        Update { reduction: &reduction::Paper, frames: &frames::Paper, grammar: &decompose::Paper }
    }
}

impl Calculus for Update {
    const NAME: &'static str = "update";
    const ABOUT: &'static str = "dynamic update of bindings (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new("reduction", "λd with the rule of Figure 14", |m, lab, program, fuel| {
            m.reduction.run(lab, Values::Destruct, *program, fuel)
        }),
        Machine::new("frames", "linked frames, overwritten in place", |m, lab, program, fuel| {
            m.frames.run(lab, *program, fuel)
        }),
        Machine::new(
            "construct-time",
            "the same rule over λc, which differs; only on request",
            |m: &Self, lab, program, fuel| m.reduction.run(lab, Values::Construct, *program, fuel),
        )
        .only_if(|_| false),
        Machine::new(
            "redex-time",
            "the same rule over λr, which differs; only on request",
            |m: &Self, lab, program, fuel| m.reduction.run(lab, Values::Redex, *program, fuel),
        )
        .only_if(|_| false),
    ];
    const FLAGS: &'static [Flag] = FLAGS;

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

    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        step_bound(program.size(), run.steps)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::program(program)
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![reduction::Rule::set(), frames::Rule::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules),
            Mutant::each(frames::mutants::ALL, |m: &mut Self, rules| m.frames = rules),
            Mutant::each(decompose::mutants::ALL, |m: &mut Self, rules| m.grammar = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}
