//! What the claims range over.

use semoracle_machines::marks::Program;
use semoracle_machines::marks::parse::{self, EXPR, LEXICON};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use crate::{Case, Production};

pub const LEAVES: &[(&str, &str)] =
    &[(EXPR, "0"), (EXPR, "true"), (EXPR, "(c-c-m k)"), (EXPR, "(car •)"), (EXPR, "(output j •)")];

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = 15;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        parse::program(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        super::rewrites::all(lab, *program)
    }
}
