//! What the claims range over.

use semoracle_machines::marks::cflow::extended::Source;
use semoracle_machines::marks::cflow::extended::parse::{self, POINTCUT};
use semoracle_machines::marks::parse::EXPR;
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use crate::Case;
use crate::marks::cases::Programs;

/// Programs of the extended language.
pub struct Sources;

impl Case for Sources {
    type Of<'a> = Source<'a>;
    const LEXICON: Lexicon = Programs::LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = &[
        (EXPR, "0"),
        (EXPR, "(parameter k)"),
        (EXPR, "(output j 0)"),
        (EXPR, "(•)"),
        (EXPR, "(lambda () •)"),
        (EXPR, "((procedure k (lambda () •)))"),
        (POINTCUT, "(call k)"),
        (POINTCUT, "(cflow •)"),
    ];
    const READABLE_SIZE: usize = Programs::READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Source<'a>> {
        parse::source(p)
    }

    fn size(source: &Source<'_>) -> usize {
        source.size()
    }

    fn rewrites<'a>(lab: &'a Lab, source: &Source<'a>) -> Vec<Source<'a>> {
        let programs = Programs::rewrites(lab, &source.program);
        programs.into_iter().map(|program| Source { program, ..*source }).collect()
    }
}
