//! What the claims range over.

use semoracle_machines::rebind::parse::LEXICON;
use semoracle_machines::update::Program;
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use crate::Case;
use crate::rebind::cases::{LEAVES, READABLE_SIZE, simpler_programs};

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        Program::parse(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let simpler = simpler_programs(lab, program.main).map(|main| Program { main, ..*program });
        let later =
            program.updates.split_first().map(|(_, updates)| Program { updates, ..*program });
        later.into_iter().chain(simpler).collect()
    }
}
