//! What the claims range over.

use semoracle_machines::marsh_io::Program;
use semoracle_machines::rebind::parse::{EXPR, LEXICON, TYPE};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use crate::Case;
use crate::rebind::cases::{READABLE_SIZE, rewrites};

pub const LEAVES: &[(&str, &str)] =
    &[(EXPR, "()"), (EXPR, "\"a\""), (EXPR, "\"b\""), (TYPE, "string"), (TYPE, "unit")];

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

    /// One thread left out, or rewritten.
    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let mut all = Vec::new();
        for (index, &(name, e)) in program.threads.iter().enumerate() {
            let (before, after) = (&program.threads[..index], &program.threads[index + 1..]);
            let with = |new: Option<_>| Program {
                threads: lab.copy(&[before, new.as_slice(), after].concat()),
                ..*program
            };
            all.push(with(None));
            all.extend(rewrites(lab, e).into_iter().map(|e| with(Some((name, e)))));
        }
        all
    }
}
