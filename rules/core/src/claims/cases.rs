//! Cases: a term for each of some metavariables. A program is a case with one.

use std::fmt;
use std::sync::Arc;

use semoracle_choices::{Choices, Enumeration};
use semoracle_engine::notation::{Notation, Outline, Syntax};
use semoracle_kernel::{Lab, Limits, Parsed, SyntaxError, Token};

use super::{Rules, Style, shrink};
use crate::generate::Generator;
use crate::language::Class;
use crate::model::{Goal, Variable};
use crate::term::Term;

/// How many programs are made in the hope of one that meets its premises.
const PROGRAM_ATTEMPTS: usize = 100;

/// The steps of each run that a generator makes.
pub const GENERATOR_FUEL: u64 = 150;

/// How many edits of a program are offered to a search that shrinks by texts.
const MOST_REWRITES: usize = 400;

pub struct Cases {
    pub rules: Arc<Rules>,
    pub variables: Vec<Variable>,
    pub kind: CaseKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CaseKind {
    /// Each term is written after its metavariable.
    Named,
    Program,
    /// A program with a hole.
    Context,
}

#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub cases: &'a Cases,
    pub lab: &'a Lab,
    pub terms: &'a [Term<'a>],
}

impl Case<'_> {
    pub fn size(&self) -> usize {
        self.terms.iter().map(|term| term.size as usize).sum()
    }

    /// The steps that a run on it gets, unless its theorem says otherwise. A case that a user gives
    /// gets more than one of a search.
    pub fn fuel(&self, declared: Option<u64>) -> u64 {
        let searching = declared.unwrap_or(100 + 5 * self.size() as u64);
        let is_given = self.lab.limits().size > Limits::SEARCH.size;
        if is_given { searching.max(100_000) } else { searching }
    }
}

impl fmt::Display for Case<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cases { rules, variables, kind } = self.cases;
        let terms = rules.terms(self.lab);
        f.write_str(&match (kind, self.terms) {
            (CaseKind::Program | CaseKind::Context, [term]) => {
                rules.concrete.print(&terms, term, variables[0].class, Style::Exact)
            }
            _ => rules.concrete.print_case(&terms, self.terms, variables),
        })
    }
}

impl Cases {
    pub fn programs(rules: Arc<Rules>, kind: CaseKind) -> Cases {
        let variables =
            rules.model.program.iter().map(|program| program.variables[0].clone()).collect();
        Cases { rules, variables, kind }
    }

    pub fn case<'a>(&'a self, lab: &'a Lab, terms: &'a [Term<'a>]) -> Case<'a> {
        Case { cases: self, lab, terms }
    }

    pub fn classes(&self) -> Vec<Class> {
        self.variables.iter().map(|variable| variable.class).collect()
    }
}

impl Rules {
    pub(super) fn generate<'a>(
        &'a self,
        lab: &'a Lab,
        choices: &mut Choices<'_>,
        goal: &'a Goal,
        given: &[usize],
    ) -> &'a [Term<'a>] {
        let mut solver = self.solver(lab, GENERATOR_FUEL).without_coverage();
        let mut generator = Generator::new(&mut solver, choices, &self.model, &self.plan);
        let size = generator.size();
        generator.case(goal, given, size)
    }

    pub(super) fn generate_program<'a>(
        &'a self,
        lab: &'a Lab,
        choices: &mut Choices<'_>,
    ) -> &'a [Term<'a>] {
        let Some(goal) = &self.model.program else { return &[] };
        for _ in (0..PROGRAM_ATTEMPTS).take_while(|_| lab.has_room().is_ok()) {
            let program = self.generate(lab, choices, goal, &[0]);
            if self.meets_premises(lab, program[0], false) {
                return program;
            }
        }
        // The simplest is the likeliest to meet them.
        self.generate(lab, &mut Choices::replay(&[]), goal, &[0])
    }

    /// Whether `program` is known to meet the premises of programs.
    pub(super) fn meets_premises<'a>(
        &'a self,
        lab: &'a Lab,
        program: Term<'a>,
        counts_rules: bool,
    ) -> bool {
        let Some((goal, id)) = self.model.program.as_ref().zip(self.lowered.program) else {
            return false;
        };
        program.is_in(goal.variables[0].class)
            && (goal.premises.is_empty() || {
                let solver = self.solver(lab, 1_000 + 50 * u64::from(program.size));
                let mut solver = if counts_rules { solver } else { solver.without_coverage() };
                !solver.solve(id, &[program]).is_empty()
            })
    }
}

impl Syntax for Cases {
    fn tokens(&self, text: &str) -> Vec<Token> {
        self.rules.concrete.tokens(text)
    }

    /// Only `diff` shrinks by this. A program that meets its premises keeps doing so.
    fn outline(&self, lab: &Lab, text: &str) -> Option<Outline> {
        let case = self.read(lab, text).ok()?;
        let meets = |case: &[Term<'_>]| {
            self.kind == CaseKind::Program && self.rules.meets_premises(lab, case[0], false)
        };
        let must_meet = meets(case.terms);
        let mut rewrites = Vec::new();
        shrink::Editor::new(self, lab).any_edit(case.terms, 0, &mut |edited| {
            if !must_meet || meets(edited) {
                rewrites.push(self.case(lab, edited).to_string());
            }
            rewrites.len() == MOST_REWRITES || lab.has_room().is_err()
        });
        Some(Outline { phrases: Vec::new(), rewrites })
    }

    fn enumeration(&self) -> Option<&Enumeration> {
        None
    }

    fn leaves(&self, _: &str) -> Vec<&str> {
        Vec::new()
    }

    fn readable_size(&self) -> usize {
        8
    }
}

impl Notation for Cases {
    type Case<'a> = Case<'a>;

    fn read<'a>(&'a self, lab: &'a Lab, text: &str) -> Parsed<Case<'a>> {
        let (terms, concrete) = (self.rules.terms(lab), &self.rules.concrete);
        let named = || concrete.read_case(&terms, text, &self.variables);
        let bare = |class| {
            concrete
                .read(&terms, text, class, self.kind == CaseKind::Context)
                .map(|term| vec![term])
        };
        let read = match (self.kind, &self.variables[..]) {
            (CaseKind::Named, [only]) if only.depth == 0 => {
                named().or_else(|error| bare(only.class).or(Err(error)))
            }
            (CaseKind::Named, _) => named(),
            (_, [only]) => bare(only.class).or_else(|error| named().or(Err(error))),
            _ => Err(SyntaxError::new(0..0, "the rule file has no `program` declaration")),
        };
        Ok(self.case(lab, lab.copy(&read?)))
    }

    fn size(&self, case: &Case<'_>) -> usize {
        case.size()
    }
}
