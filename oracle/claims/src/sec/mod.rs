//! Clements's calculus of stack inspection.

mod ast;
mod cases;
mod claims;
mod contexts;
mod grammar;
mod space;
mod starts;

use semoracle_generators::{Choices, sec as generate};
use semoracle_machines::sec::annotate::{self, Rules as _, grants_are_legal, restrict_grants};
use semoracle_machines::sec::{
    Answer, Permissions, Program, Term, cm, fg, original, passing, reduction, to_marks,
};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant, SpaceMeter, register};

register! {
    /// One choice of each machine and translation.
    pub struct Sec {
        annotator: dyn annotate::Rules = annotate::Paper {
            mutants: annotate::mutants::ALL,
        },
        reduction: dyn reduction::Rules = reduction::Paper {
            mutants: reduction::mutants::ALL,
            rules: [reduction::Rule::set()],
            machines: [Machine::new(
                "reduction",
                "the reduction semantics (4.2)",
                Self::run_reduction,
            )],
        },
        original: dyn original::Rules = original::Paper {
            mutants: original::mutants::ALL,
            rules: [original::Rule::set()],
            machines: [Machine::new(
                "original",
                "Fournet and Gordon's, for programs with legal grants (B.1)",
                Self::run_original,
            ).only_if(has_legal_grants)],
        },
        fg: dyn fg::Rules = fg::Paper {
            mutants: fg::mutants::ALL,
            rules: [fg::Rule::set()],
            machines: [Machine::new(
                "fg",
                "the frame-generating machine (Figure 4.1)",
                Self::run_fg,
            )],
        },
        cm: dyn cm::Rules = cm::Paper {
            mutants: cm::mutants::ALL,
            rules: [cm::Rule::set()],
            machines: [Machine::new("cm", "the tail-calling machine (Figure 4.3)", Self::run_cm)],
        },
        to_marks: dyn to_marks::Rules = to_marks::Paper {
            mutants: to_marks::mutants::ALL,
            rules: [to_marks::Rule::set()],
            machines: [Machine::new(
                "marks",
                "continuation marks, on the CEKD machine (4.7)",
                Self::run_marks,
            )],
        },
        passing: dyn passing::Rules = passing::Paper {
            mutants: passing::mutants::ALL,
            rules: [passing::Rule::set()],
            machines: [Machine::new(
                "security-passing",
                "an argument for each permission (4.9)",
                Self::run_passing,
            )],
        },
    }
}

impl Calculus for Sec {
    const NAME: &'static str = "sec";
    const ABOUT: &'static str = "stack inspection with tail calls (Clements)";
    const PAPER: (&'static str, &'static str) = crate::marks::PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const SPACE: Option<SpaceMeter<Self>> = Some(space::series);
    const SPACE_EXAMPLE: &'static str =
        "component {a, b} λ user sys. sys user component {b, c} λ sys user. user sys";
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;

    type Program = cases::Programs;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn value(answer: &Answer<'_>) -> String {
        answer.result.to_string()
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left == right
    }

    /// Between two reductions, a machine visits each node at most once. The translations spend up
    /// to 20 steps on a node for each permission.
    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        let permissions = match program {
            Program::Term(term) => term.permissions(),
            Program::Components(all) => all
                .iter()
                .fold(Permissions::NONE, |r, c| r | c.permissions | c.source.permissions()),
        };
        // Security-passing style takes no step for a frame or a grant.
        (run.steps + 1).saturating_mul((program.size() * 20 * (permissions.len() + 1)) as u64)
    }

    fn listings<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Vec<(&'static str, String)> {
        let term = self.link(lab, program);
        let mut listings = Vec::new();
        if let Program::Components(_) = program {
            listings.push(("annotated", term.to_string()));
        }
        listings.push(("with marks", self.to_marks.listing(lab, term).to_string()));
        listings.push(("in security-passing style", self.passing.listing(lab, term).to_string()));
        listings
    }

    fn ast<'a>(lab: &'a Lab, program: &Program<'a>) -> Ast {
        ast::term(Sec::default().link(lab, program))
    }

    fn output(answer: &Answer<'_>) -> Vec<String> {
        answer
            .decisions
            .iter()
            .map(|&passed| if passed { "then" } else { "else" }.to_owned())
            .collect()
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

impl Sec {
    fn link<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Term<'a> {
        self.annotator.link(lab, *program)
    }

    fn run_reduction<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.reduction.run(lab, self.link(lab, program), fuel)
    }

    /// `Evalₒ`. The value of components has the grants that 𝒜ₒ left whole; they are cut down here.
    fn run_original<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let run = self.original.run(lab, annotate::Original.link(lab, *program), fuel);
        run.unload(|answer| match program {
            Program::Term(_) => Ok(answer),
            Program::Components(_) => Ok(Answer {
                result: restrict_grants(lab, Permissions::NONE, answer.result),
                ..answer
            }),
        })
    }

    fn run_fg<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.fg.run(lab, self.link(lab, program), fuel)
    }

    fn run_cm<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.cm.run(lab, self.link(lab, program), fuel)
    }

    fn run_marks<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.to_marks.run(lab, self.link(lab, program), fuel)
    }

    fn run_passing<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.passing.run(lab, self.link(lab, program), fuel)
    }
}

/// Whether the static and the dynamic check should agree. Annotation makes sure of it for
/// components.
fn has_legal_grants(program: &Program<'_>) -> bool {
    match program {
        Program::Term(term) => grants_are_legal(Permissions::NONE, term),
        Program::Components(_) => true,
    }
}
