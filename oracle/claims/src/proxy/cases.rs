//! What the claims range over.

use std::fmt::{self, Display};

use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::proxy::parse::{self, EXPR, LEXICON};
use semoracle_machines::proxy::{Constant, Kind, Term, Unary};
use semoracle_machines::{Lab, Lexicon, Limits, Parsed, Parser, constant, deep};

use crate::{Case, Production};

const LEAVES: &[(&str, &str)] = &[
    (EXPR, "0"),
    (EXPR, "1"),
    (EXPR, "{}"),
    (EXPR, "true"),
    (EXPR, "λx. x"),
    (EXPR, "\"a\""),
    (EXPR, "log (•)"),
    (EXPR, "!(•)"),
];

pub type Programs = ProgramsThatMay<false>;
pub type OpenTerms = ProgramsThatMay<true>;

pub struct ProgramsThatMay<const BE_OPEN: bool>;

impl<const BE_OPEN: bool> Case for ProgramsThatMay<BE_OPEN> {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = 25;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        if BE_OPEN { p.open(Program::parse) } else { Program::parse(p) }
    }

    fn size(program: &Program<'_>) -> usize {
        program.term.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let mut terms = vec![spine(lab, program.term)];
        terms.extend(inlinings(lab, program.term));
        terms.into_iter().map(|term| Program { term, ..*program }).collect()
    }
}

/// The program of a claim about one fixed case. Call it once, in a `LazyLock`.
pub fn example(text: &str) -> Program<'static> {
    constant(|lab| Parser::parse(lab, &LEXICON, text, Program::parse)).expect("the example parses")
}

/// `v in C`, written `v | C`.
pub struct InContext<'a> {
    pub value: Term<'a>,
    pub context: Term<'a>,
}

impl Display for InContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} | {}", self.value, self.context)
    }
}

impl Case for InContext<'static> {
    type Of<'a> = InContext<'a>;
    const LEXICON: Lexicon = LEXICON.with_hole();
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = 25;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<InContext<'a>> {
        let value = parse::expr(p)?;
        p.expect("|")?;
        let context = parse::expr(p)?;
        Ok(InContext { value, context })
    }

    fn size(case: &InContext<'_>) -> usize {
        case.value.size() + case.context.size()
    }

    fn rewrites<'a>(lab: &'a Lab, case: &InContext<'a>) -> Vec<InContext<'a>> {
        inlinings(lab, case.context)
            .into_iter()
            .map(|context| InContext { context, ..*case })
            .collect()
    }
}

/// The smallest expression that nests as deeply as `e`.
fn spine<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
    let leaf = Constant::Number(0.0).term(lab);
    (0..height(e)).fold(leaf, |inner, _| Kind::Unary(Unary::Not, inner).term(lab))
}

fn height(e: Term<'_>) -> usize {
    e.kind.children().map(|child| 1 + deep(|| height(child))).max().unwrap_or(0)
}

/// `e` with one `let` inlined. Capture does no harm: each is only a candidate.
fn inlinings<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let mut all = Vec::new();
    // Each candidate costs up to the size of `e`.
    if e.size() > Limits::SEARCH.size {
        return all;
    }
    if let Kind::Apply(function, argument) = e.kind
        && let Kind::Lambda(x, body) = function.kind
    {
        all.push(body.substitute(lab, x, argument));
    }
    for (index, child) in e.kind.children().enumerate() {
        for new in deep(|| inlinings(lab, child)) {
            all.push(e.kind.with_child(lab, index, new));
        }
    }
    all
}
