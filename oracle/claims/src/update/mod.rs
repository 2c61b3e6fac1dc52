//! Sewell et al.'s calculus of dynamic update.

mod ast;
mod cases;
mod claims;

use semoracle_generators::rebind::Reach;
use semoracle_generators::{Choices, update as generate};
use semoracle_machines::rebind::{Answer, Values, alpha_equal, decompose};
use semoracle_machines::update::{Program, frames, reduction};
use semoracle_machines::{Lab, PRINTED_BYTES, RuleName, RuleSet, Run, clipped};

use crate::rebind::step_bound;
use crate::{Ast, Calculus, Claim, Flag, Machine, Mutant, register};
use cases::Programs;

pub const FLAGS: &[Flag] = &[Flag::new(
    "update",
    "update, modules: offer this to the next update point; may repeat",
    "updates {•}",
)];

register! {
    /// One choice of each machine.
    pub struct Update {
        reduction: dyn reduction::Rules = reduction::Paper {
            mutants: reduction::mutants::ALL,
            rules: [reduction::Rule::set()],
            machines: [
                Machine::new("reduction", "λd with the rule of Figure 14", Self::run_reduction),
            ],
        },
        frames: dyn frames::Rules = frames::Paper {
            mutants: frames::mutants::ALL,
            rules: [frames::Rule::set()],
            machines: [
                Machine::new("frames", "linked frames, overwritten in place", Self::run_frames),
                // These two use `reduction`, and are here so that they are listed last.
                Machine::new(
                    "construct-time",
                    "the same rule over λc, which differs; only on request",
                    Self::run_construct_time,
                )
                .only_if(|_| false),
                Machine::new(
                    "redex-time",
                    "the same rule over λr, which differs; only on request",
                    Self::run_redex_time,
                )
                .only_if(|_| false),
            ],
        },
        grammar: dyn decompose::Rules = decompose::Paper {
            mutants: decompose::mutants::ALL,
        },
    }
}

impl Update {
    fn run_reduction<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.reduction.run(lab, Values::Destruct, *program, fuel)
    }

    fn run_frames<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.frames.run(lab, *program, fuel)
    }

    fn run_construct_time<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.reduction.run(lab, Values::Construct, *program, fuel)
    }

    fn run_redex_time<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.reduction.run(lab, Values::Redex, *program, fuel)
    }
}

impl Calculus for Update {
    const NAME: &'static str = "update";
    const ABOUT: &'static str = "dynamic update of bindings (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const FLAGS: &'static [Flag] = FLAGS;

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

    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        step_bound(program.size(), run.steps)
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
