//! Clements's calculus of stack inspection.

mod ast;
mod cases;
mod claims;
mod contexts;
mod grammar;
mod space;

use semoracle_generators::{Choices, sec as generate};
use semoracle_machines::sec::annotate::{self, Rules as _, grants_are_legal, restrict_grants};
use semoracle_machines::sec::{
    Answer, Permissions, Program, Term, cm, fg, original, passing, reduction, to_marks,
};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant, SpaceMeter};

/// One choice of each machine and translation.
#[derive(Clone)]
pub struct Sec {
    annotator: &'static dyn annotate::Rules,
    reduction: &'static dyn reduction::Rules,
    original: &'static dyn original::Rules,
    fg: &'static dyn fg::Rules,
    cm: &'static dyn cm::Rules,
    to_marks: &'static dyn to_marks::Rules,
    passing: &'static dyn passing::Rules,
}

impl Default for Sec {
    fn default() -> Sec {
        Sec {
            annotator: &annotate::Paper,
            reduction: &reduction::Paper,
            original: &original::Paper,
            fg: &fg::Paper,
            cm: &cm::Paper,
            to_marks: &to_marks::Paper,
            passing: &passing::Paper,
        }
    }
}

impl Calculus for Sec {
    const NAME: &'static str = "sec";
    const ABOUT: &'static str = "stack inspection with tail calls (Clements)";
    const PAPER: (&'static str, &'static str) = crate::marks::PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new("reduction", "the reduction semantics (4.2)", |m, lab, program, fuel| {
            m.reduction.run(lab, m.link(lab, program), fuel)
        }),
        Machine::new("original", "Fournet and Gordon's, for programs with legal grants (B.1)", |m: &Sec, lab, program, fuel| m.run_original(lab, program, fuel))
            .only_if(|program| !matches!(program, Program::Term(m) if !grants_are_legal(Permissions::NONE, m))),
        Machine::new("fg", "the frame-generating machine (Figure 4.1)", |m, lab, program, fuel| {
            m.fg.run(lab, m.link(lab, program), fuel)
        }),
        Machine::new("cm", "the tail-calling machine (Figure 4.3)", |m, lab, program, fuel| {
            m.cm.run(lab, m.link(lab, program), fuel)
        }),
        Machine::new("marks", "continuation marks, on the CEKD machine (4.7)", |m, lab, program, fuel| {
            m.to_marks.run(lab, m.link(lab, program), fuel)
        }),
        Machine::new("security-passing", "an argument for each permission (4.9)", |m, lab, program, fuel| {
            m.passing.run(lab, m.link(lab, program), fuel)
        }),
    ];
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
        let annotated =
            matches!(program, Program::Components(_)).then(|| ("annotated", term.to_string()));
        let marks = ("with marks", self.to_marks.listing(lab, term).to_string());
        let passing = ("in security-passing style", self.passing.listing(lab, term).to_string());
        annotated.into_iter().chain([marks, passing]).collect()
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
        vec![
            reduction::Rule::set(),
            original::Rule::set(),
            fg::Rule::set(),
            cm::Rule::set(),
            to_marks::Rule::set(),
            passing::Rule::set(),
        ]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(annotate::mutants::ALL, |m: &mut Self, rules| m.annotator = rules),
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules),
            Mutant::each(original::mutants::ALL, |m: &mut Self, rules| m.original = rules),
            Mutant::each(fg::mutants::ALL, |m: &mut Self, rules| m.fg = rules),
            Mutant::each(cm::mutants::ALL, |m: &mut Self, rules| m.cm = rules),
            Mutant::each(to_marks::mutants::ALL, |m: &mut Self, rules| m.to_marks = rules),
            Mutant::each(passing::mutants::ALL, |m: &mut Self, rules| m.passing = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

impl Sec {
    fn link<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Term<'a> {
        self.annotator.link(lab, *program)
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
}
