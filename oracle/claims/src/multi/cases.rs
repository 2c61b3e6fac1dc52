//! What the claims range over.

use std::fmt::{self, Display};

use semoracle_machines::multi::parse::{self, LEXICON, TERM, TYPE};
use semoracle_machines::multi::{Kind, Language, Program, Term, Type};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, deep};

use crate::Case;
use crate::Production;

const LEAVES: &[(&str, &str)] = &[
    (TERM, "0"),
    (TERM, "↑"),
    (TERM, "1"),
    (TERM, "λx. x"),
    (TERM, "λx. •"),
    (TERM, "NV[ℕ] •"),
    (TERM, "VN[ℕ] •"),
    (TYPE, "ℕ"),
];

pub type Programs = ProgramsThatMay<false>;
pub type OpenTerms = ProgramsThatMay<true>;

pub struct ProgramsThatMay<const BE_OPEN: bool>;

impl<const BE_OPEN: bool> Case for ProgramsThatMay<BE_OPEN> {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        if BE_OPEN { p.open(parse::program) } else { parse::program(p) }
    }

    fn size(program: &Program<'_>) -> usize {
        program.term.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        rewrites(lab, program.term).into_iter().map(Program::ground).collect()
    }
}

pub struct Types;

impl Case for Types {
    type Of<'a> = Type<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        parse::ty(p)
    }

    fn size(ty: &Type<'_>) -> usize {
        1 + ty.arguments().map(|takes| 1 + deep(|| Self::size(&takes))).sum::<usize>()
    }
}

/// `e1 | e2`, or `e1 | e2 in C`.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub terms: [Term<'a>; 2],
    pub context: Option<Term<'a>>,
}

impl Display for Pair<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} | {}", self.terms[0], self.terms[1])?;
        self.context.iter().try_for_each(|context| write!(f, " in {context}"))
    }
}

pub struct Pairs<const BY_VALUE: bool>;

impl<const BY_VALUE: bool> Pairs<BY_VALUE> {
    pub const LANGUAGE: Language = if BY_VALUE { Language::ByValue } else { Language::ByName };
}

impl<const BY_VALUE: bool> Case for Pairs<BY_VALUE> {
    type Of<'a> = Pair<'a>;
    const LEXICON: Lexicon = LEXICON.with_hole();
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Pair<'a>> {
        let first = parse::open_term(p, Self::LANGUAGE)?;
        p.expect("|")?;
        let terms = [first, parse::open_term(p, Self::LANGUAGE)?];
        Ok(Pair {
            terms,
            context: p.eat("in").then(|| parse::open_term(p, Language::ByName)).transpose()?,
        })
    }

    fn size(pair: &Pair<'_>) -> usize {
        pair.terms.iter().chain(&pair.context).map(|e| e.size()).sum()
    }

    /// An edit of one term mostly breaks the hypothesis, so edits of both come too.
    fn rewrites<'a>(lab: &'a Lab, pair: &Pair<'a>) -> Vec<Pair<'a>> {
        let [firsts, seconds] = pair.terms.map(|e| rewrites(lab, e));
        let contexts = pair.context.into_iter().flat_map(|context| rewrites(lab, context));
        let mut all: Vec<_> =
            contexts.map(|context| Pair { context: Some(context), ..*pair }).collect();
        let near = if pair.context.is_none() { 40 } else { 1 };
        for (index, &first) in firsts.iter().enumerate() {
            let seconds = seconds.iter().take(if index < near { usize::MAX } else { 1 });
            all.extend(seconds.map(|&second| Pair { terms: [first, second], ..*pair }));
        }
        all
    }
}

/// `e` and simpler terms, with no types on their binders, so that an edit may change those.
pub fn rewrites<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    fn bare<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        match deep(|| e.kind.map(|part| bare(lab, part))) {
            Kind::Lambda(x, _, body) => Kind::Lambda(x, None, body),
            kind => kind,
        }
        .term(lab)
    }
    let e = bare(lab, e);
    std::iter::once(e).chain(anywhere(lab, e)).collect()
}

/// Capture does no harm: each result is only a candidate.
fn anywhere<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let leaves = [Kind::Number(0), Kind::Bottom].map(|leaf| leaf.term(lab));
    let mut all: Vec<_> = e.kind.children().collect();
    match e.kind {
        Kind::Apply(function, argument) if let Kind::Lambda(x, _, body) = function.kind => {
            all.push(body.substitute(lab, x, argument))
        }
        Kind::Lambda(x, _, body) if body.free().contains(&x) => {
            all.extend(leaves.map(|leaf| body.substitute(lab, x, leaf)))
        }
        Kind::Lambda(..) | Kind::Number(_) | Kind::Bottom => {}
        _ => all.extend(leaves),
    }
    for (index, child) in e.kind.children().enumerate() {
        all.extend(deep(|| anywhere(lab, child)).into_iter().map(|new| {
            let mut children = 0..;
            e.kind.map(|old| if children.next() == Some(index) { new } else { old }).term(lab)
        }));
    }
    all
}
