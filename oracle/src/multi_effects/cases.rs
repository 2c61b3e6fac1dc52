//! What the claims range over.

use super::LEAVES;
use crate::Case;
use semoracle_machines::multi_effects::Program;
use semoracle_machines::multi_effects::parse::{self, LEXICON};
use semoracle_machines::{Lexicon, Parsed, Parser};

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
}
