//! Contexts for `equiv`. They see whether a program gives a value, fails or diverges.

use semoracle_generators::Choices;
use semoracle_generators::sec::Target;
use semoracle_machines::sec::parse::{self, LEXICON};
use semoracle_machines::sec::{Answer, Program, Term};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, Run};

use super::Sec;
use super::cases::{Programs, inlinings};
use crate::{Case, Contexts};

pub struct OpenTerms;

impl Case for OpenTerms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = Programs::LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.open(parse::target_term)
    }

    fn size(term: &Term<'_>) -> usize {
        term.size()
    }

    fn rewrites<'a>(lab: &'a Lab, term: &Term<'a>) -> Vec<Term<'a>> {
        inlinings(lab, term)
    }
}

impl Contexts for Sec {
    type Terms = OpenTerms;
    type Type<'a> = ();
    type Aim<'a> = Target;

    fn aim<'a>(
        lab: &'a Lab,
        terms: &[Term<'a>; 2],
        _: Option<()>,
        _: &str,
    ) -> Result<Target, String> {
        Ok(Target::new(lab, terms))
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, target: &Target) -> Term<'a> {
        target.context(lab, choices)
    }

    fn plug<'a>(
        lab: &'a Lab,
        _: &Target,
        context: &Term<'a>,
        term: &Term<'a>,
    ) -> Option<Program<'a>> {
        let program = context.plug(lab, term);
        program.variables().is_empty().then_some(Program::Term(program))
    }

    fn observe(run: &Run<Answer<'_>>) -> String {
        run.outcome.to_string()
    }
}
