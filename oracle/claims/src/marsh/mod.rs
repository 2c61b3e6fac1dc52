//! Sewell et al.'s calculus of marshalling and dynamic rebinding.

mod claims;

use semoracle_generators::{Choices, marsh as generate};
use semoracle_machines::marsh::{frames, reduction};
use semoracle_machines::rebind::{Answer, Program, alpha_equal, destruct};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::rebind::cases::MarshPrograms;
use crate::rebind::step_bound;
use crate::{Ast, Calculus, Claim, Machine, Mutant};

/// One choice of each machine.
#[derive(Clone)]
pub struct Marsh {
    reduction: &'static dyn reduction::Rules,
    frames: &'static dyn frames::Rules,
}

impl Default for Marsh {
    fn default() -> Marsh {
        Marsh { reduction: &reduction::Paper, frames: &frames::Paper }
    }
}

impl Calculus for Marsh {
    const NAME: &'static str = "marsh";
    const ABOUT: &'static str = "marks, marshalling and rebinding (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new(
            "reduction",
            "the reduction semantics (Figures 6 to 8)",
            |m, lab, &Program { term, .. }, fuel| m.reduction.run(lab, term, fuel),
        ),
        Machine::new(
            "frames",
            "linked frames and variable closures (4.6)",
            |m, lab, &Program { term, .. }, fuel| m.frames.run(lab, term, fuel),
        ),
    ];
    const OPAQUE: &'static [&'static str] = &["λ", "marshalled"];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        ("marsh/theorem-6", "Give Figure 6 the argument context u _ of Figures 2 and 10."),
        ("marsh/ungrab-err3", "Require the nearest mark, as (unmarshal) does."),
    ];

    type Program = MarshPrograms;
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
        step_bound(program.term.size(), run.steps)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        crate::rebind::ast::term(program.term)
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![
            destruct::Rule::set(),
            reduction::Rule::set(),
            frames::Rule::set(),
            frames::Marshalling::set(),
        ]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules),
            Mutant::each(frames::mutants::ALL, |m: &mut Self, rules| m.frames = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}
