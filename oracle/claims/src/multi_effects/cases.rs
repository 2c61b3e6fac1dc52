//! What the claims range over.

use semoracle_machines::multi_effects::Program;
use semoracle_machines::multi_effects::parse::{self, LEXICON, TERM, TYPE};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use super::rewrites::rewrites;
use crate::Case;

pub const LEAVES: &[(&str, &str)] = &[
    (TERM, "0"),
    (TERM, "1"),
    (TERM, "()"),
    (TERM, "throw"),
    (TERM, "action 0"),
    (TERM, "KL (•)"),
    (TYPE, "int"),
    (TYPE, "unit"),
];

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        parse::program(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.term.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        rewrites(lab, program.term).into_iter().map(|term| Program { term, ..*program }).collect()
    }
}
