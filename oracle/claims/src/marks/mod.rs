//! Clements's calculus of continuation marks.

mod ast;
mod cases;
mod claims;
mod contexts;
mod extensions;
mod grammar;
mod rewrites;
mod stepper;

use semoracle_generators::{Choices, marks as generate};
use semoracle_machines::marks::cekd::{self, Config};
use semoracle_machines::marks::cflow::extended::direct;
use semoracle_machines::marks::stepper::{annotate, clean, configs, reconstruct};
use semoracle_machines::marks::{Answer, Datum, Program, cflow, parameters, substitution};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

pub(crate) use rewrites::REWRITTEN_NODES;

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant, Stepper, register};

pub const PAPER: (&str, &str) =
    ("Clements", "Portable and High-Level Access to the Stack with Continuation Marks");

register! {
    /// One choice of each machine and translation.
    pub struct Marks {
        cekd: dyn cekd::Rules = cekd::Paper {
            mutants: cekd::mutants::ALL,
            rules: [cekd::Rule::set()],
            machines: [
                Machine::new("cekd", "the register machine (Figures 3.3 and 3.4)", Self::run_cekd),
            ],
        },
        substitution: dyn substitution::Rules = substitution::Paper {
            mutants: substitution::mutants::ALL,
            rules: [substitution::Rule::set()],
            machines: [Machine::new(
                "substitution",
                "reduction with evaluation contexts",
                Self::run_substitution,
            )],
        },
        annotate: dyn annotate::Rules = annotate::Paper {
            mutants: annotate::mutants::ALL,
            rules: [annotate::Rule::set()],
        },
        configs: dyn configs::Rules = configs::Paper {
            mutants: configs::mutants::ALL,
        },
        reconstruct: dyn reconstruct::Rules = reconstruct::Paper {
            mutants: reconstruct::mutants::ALL,
            rules: [reconstruct::Rule::set()],
        },
        clean: dyn clean::Rules = clean::Paper {
            mutants: clean::mutants::ALL,
        },
        parameters: dyn parameters::Rules = parameters::Paper {
            mutants: parameters::mutants::ALL,
        },
        cflow: dyn cflow::Rules = cflow::Paper {
            mutants: cflow::mutants::ALL,
        },
    }
}

impl Calculus for Marks {
    const NAME: &'static str = "marks";
    const ABOUT: &'static str = "continuation marks and the stepper (Clements)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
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
        ("marks/lemma-6-any-continuation", "Restrict each environment of K to its free variables."),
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
        // The direct semantics has no mutants, so it is no part of the struct.
        let mut sets = Self::registered_rule_sets();
        sets.push(direct::Rule::set());
        sets
    }

    fn claims() -> Vec<Claim<Self>> {
        [claims::all(), stepper::claims(), extensions::claims()].into_iter().flatten().collect()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        Self::registered_mutants()
    }
}

impl Marks {
    fn run_cekd<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.cekd.run(lab, Config::load(lab, *program), fuel).unload(|halted| halted.answer(lab))
    }

    fn run_substitution<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.substitution.run(lab, *program, fuel)
    }
}

/// The cause of two findings.
const UNRESTRICTED_MARK: &str = "Figure 3.3 omits one restriction of an environment, in the rule \
    for w-c-m; the evaluator of appendix A.2 has it.";

pub fn cite(statement: &str) -> String {
    format!("{}, {} (dissertation, 2006), {statement}", PAPER.0, PAPER.1)
}
