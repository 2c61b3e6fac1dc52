//! Clements's calculus of continuation marks.

mod ast;
mod cases;
mod claims;
mod contexts;
mod extensions;
mod grammar;
mod stepper;

use semoracle_generators::{Choices, marks as generate};
use semoracle_machines::marks::cekd::{self, Config};
use semoracle_machines::marks::{Answer, Datum, Program, substitution};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant, Stepper};

pub const PAPER: (&str, &str) =
    ("Clements", "Portable and High-Level Access to the Stack with Continuation Marks");

/// One choice of each machine and translation.
#[derive(Clone)]
pub struct Marks {
    cekd: &'static dyn cekd::Rules,
    substitution: &'static dyn substitution::Rules,
    stepper: stepper::Parts,
    extensions: extensions::Parts,
}

impl Default for Marks {
    fn default() -> Marks {
        Marks {
            cekd: &cekd::Paper,
            substitution: &substitution::Paper,
            stepper: Default::default(),
            extensions: Default::default(),
        }
    }
}

impl Calculus for Marks {
    const NAME: &'static str = "marks";
    const ABOUT: &'static str = "continuation marks and the stepper (Clements)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new(
            "cekd",
            "the register machine (Figures 3.3 and 3.4)",
            |m, lab, program, fuel| m.run_cekd(lab, *program, fuel),
        ),
        Machine::new(
            "substitution",
            "reduction with evaluation contexts",
            |m, lab, program, fuel| m.substitution.run(lab, *program, fuel),
        ),
    ];
    const STEPPER: Option<Stepper<Self>> = Some(stepper::steps);
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const OPAQUE: &'static [&'static str] = &["(lambda"];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        (
            "marks/safe-for-space",
            "Restrict the environment of the mark expression, as appendix A.2 does.",
        ),
        ("marks/theorem-3", "Use the w-c-m rule of appendix A.2."),
        ("marks/figure-3.21", "Give two outputs between definitions, as Figure 3.17 shows."),
        ("marks/lemma-1", "Call tᵢ₊ⱼ₊₁, and apply E and A_V, as the proof does."),
        ("marks/lemma-4", "Save the current definition in A_D, as Annotate does."),
        ("marks/lemma-6", "Use one label for output frames in A_K and R_K."),
    ];

    type Program = cases::Programs;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn value(answer: &Answer<'_>) -> String {
        answer.value().map(|value| value.to_string()).unwrap_or_default()
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left == right
    }

    /// Between two reductions, the CEKD machine visits no node of the program more than thrice.
    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        (run.steps + 1).saturating_mul(3 * program.size() as u64 + 3)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::program(*program)
    }

    fn output(answer: &Answer<'_>) -> Vec<String> {
        answer.outputs.iter().map(|&(port, v)| format!("{port}: {}", Datum(v))).collect()
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        [
            vec![cekd::Rule::set(), substitution::Rule::set()],
            stepper::rule_sets(),
            extensions::rule_sets(),
        ]
        .concat()
    }

    fn claims() -> Vec<Claim<Self>> {
        [claims::all(), stepper::claims(), extensions::claims()].into_iter().flatten().collect()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        let cekd = Mutant::each(cekd::mutants::ALL, |m: &mut Self, rules| m.cekd = rules);
        let substitution =
            Mutant::each(substitution::mutants::ALL, |m: &mut Self, rules| m.substitution = rules);
        [cekd, substitution, stepper::mutants(), extensions::mutants()]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl Marks {
    fn run_cekd<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.cekd.run(lab, Config::load(lab, program), fuel).unload(|halted| halted.answer(lab))
    }
}

pub fn cite(statement: &str) -> String {
    format!("{}, {}, {statement}", PAPER.0, PAPER.1)
}
