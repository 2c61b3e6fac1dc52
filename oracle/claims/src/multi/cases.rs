//! What the claims range over.

use std::fmt::{self, Display};

use semoracle_machines::multi::parse::{self, LEXICON, TERM, TYPE};
use semoracle_machines::multi::{Language, Program, Term, Type};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, deep};

use super::rewrites::{loops, rewrites};
use crate::{Case, Production};

/// How many edits of the first term of a pair are tried with every edit of the second.
const JOINT_EDITS: usize = 40;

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
        let terms = loops(lab).into_iter().chain(rewrites(lab, program.term));
        terms.map(Program::ground).collect()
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
        if let Some(context) = self.context {
            write!(f, " in {context}")?;
        }
        Ok(())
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
        let context = if p.eat("in") { Some(parse::open_term(p, Language::ByName)?) } else { None };
        Ok(Pair { terms, context })
    }

    fn size(pair: &Pair<'_>) -> usize {
        pair.terms.iter().chain(&pair.context).map(|e| e.size()).sum()
    }

    /// An edit of one term mostly breaks the hypothesis, so edits of both come too.
    fn rewrites<'a>(lab: &'a Lab, pair: &Pair<'a>) -> Vec<Pair<'a>> {
        let [firsts, seconds] = pair.terms.map(|e| rewrites(lab, e));
        let mut all = Vec::new();
        if let Some(context) = pair.context {
            for context in rewrites(lab, context) {
                all.push(Pair { context: Some(context), ..*pair });
            }
        }
        // The first rewrite of a term is that term. With a context, one term is edited at a time.
        let joint_edits = if pair.context.is_none() { JOINT_EDITS } else { 1 };
        for (index, &first) in firsts.iter().enumerate() {
            let partners = if index < joint_edits { &seconds[..] } else { &seconds[..1] };
            for &second in partners {
                all.push(Pair { terms: [first, second], ..*pair });
            }
        }
        all
    }
}

/// `by name: e1 | e2 in C` or `by value: e1 | e2 in C`. The context may be left out, and so may
/// `e2` if it is `e1`.
#[derive(Clone, Copy)]
pub struct PairIn<'a> {
    pub language: Language,
    pub pair: Pair<'a>,
}

impl<'a> PairIn<'a> {
    pub fn new(language: Language, terms: [Term<'a>; 2], context: Option<Term<'a>>) -> Self {
        PairIn { language, pair: Pair { terms, context } }
    }

    pub fn is_one_term(&self) -> bool {
        self.pair.terms[0] == self.pair.terms[1]
    }
}

impl Display for PairIn<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pair { terms: [first, second], context } = self.pair;
        let convention = if self.language == Language::ByName { "name" } else { "value" };
        write!(f, "by {convention}: {first}")?;
        if !self.is_one_term() {
            write!(f, " | {second}")?;
        }
        if let Some(context) = context {
            write!(f, " in {context}")?;
        }
        Ok(())
    }
}

pub struct PairsOfEither;

impl Case for PairsOfEither {
    type Of<'a> = PairIn<'a>;
    const LEXICON: Lexicon = LEXICON.with_hole();
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<PairIn<'a>> {
        let has_by = p.eat_word("by");
        let language = if has_by && p.eat_word("name") {
            Language::ByName
        } else if has_by && p.eat_word("value") {
            Language::ByValue
        } else {
            return Err(p.unexpected("`by name` or `by value`"));
        };
        p.expect(":")?;
        let first = parse::open_term(p, language)?;
        let second = if p.eat("|") { parse::open_term(p, language)? } else { first };
        let context = if p.eat("in") { Some(parse::open_term(p, Language::ByName)?) } else { None };
        Ok(PairIn::new(language, [first, second], context))
    }

    fn size(case: &PairIn<'_>) -> usize {
        let unprinted = if case.is_one_term() { case.pair.terms[1].size() } else { 0 };
        Pairs::<false>::size(&case.pair) - unprinted
    }

    fn rewrites<'a>(lab: &'a Lab, case: &PairIn<'a>) -> Vec<PairIn<'a>> {
        let Pair { terms, context } = case.pair;
        let mut all = Vec::new();
        for e in terms.into_iter().flat_map(|e| rewrites(lab, e)) {
            all.push(PairIn::new(case.language, [e, e], context));
        }
        for pair in Pairs::<false>::rewrites(lab, &case.pair) {
            all.push(PairIn { pair, ..*case });
        }
        all
    }
}
