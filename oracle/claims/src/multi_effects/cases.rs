//! What the claims range over.

use semoracle_machines::multi_effects::Program;
use semoracle_machines::multi_effects::parse::{self, LEXICON, TERM};
use semoracle_machines::{Lexicon, Parsed, Parser};

use crate::Case;

pub const LEAVES: &[(&str, &str)] = &[(TERM, "0"), (TERM, "1"), (TERM, "()"), (TERM, "throw")];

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
