//! Sewell et al.'s calculus of marshalling and dynamic rebinding.

mod claims;

use semoracle_generators::rebind::Reach;
use semoracle_generators::{Choices, marsh as generate};
use semoracle_machines::marsh::{frames, reduction};
use semoracle_machines::rebind::{Answer, Program, alpha_equal, destruct};
use semoracle_machines::{Lab, PRINTED_BYTES, RuleName, RuleSet, Run, clipped};

use crate::rebind::cases::MarshPrograms;
use crate::rebind::step_bound;
use crate::{Ast, Calculus, Claim, Machine, Mutant, register};

register! {
    /// One choice of each machine.
    pub struct Marsh {
        reduction: dyn reduction::Rules = reduction::Paper {
            mutants: reduction::mutants::ALL,
            rules: [destruct::Rule::set(), reduction::Rule::set()],
            machines: [
                Machine::new(
                    "reduction",
                    "the reduction semantics (Figures 6 to 8)",
                    Self::run_reduction,
                ),
            ],
        },
        frames: dyn frames::Rules = frames::Paper {
            mutants: frames::mutants::ALL,
            rules: [frames::Rule::set(), frames::Marshalling::set()],
            machines: [
                Machine::new(
                    "frames",
                    "linked frames and variable closures (4.6)",
                    Self::run_frames,
                ),
            ],
        },
    }
}

impl Marsh {
    fn run_reduction<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.reduction.run(lab, program.term, fuel)
    }

    fn run_frames<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.frames.run(lab, program.term, fuel)
    }
}

impl Calculus for Marsh {
    const NAME: &'static str = "marsh";
    const ABOUT: &'static str = "marks, marshalling and rebinding (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const OPAQUE: &'static [&'static str] = &["λ", "marshalled"];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        ("marsh/theorem-6", "Give Figure 6 the argument context u _ of Figures 2 and 10."),
        ("marsh/ungrab-err3", "Require the nearest mark, as (unmarshal) does."),
    ];

    type Program = MarshPrograms;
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
        step_bound(program.term.size(), run.steps)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        crate::rebind::ast::term(program.term)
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
