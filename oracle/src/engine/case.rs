//! What claims range over.

use std::fmt::Display;

use semoracle_generators::Production;
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

/// A kind of input to a claim, such as closed programs or pairs of open terms.
///
/// Implement it on a marker type. A case is stored as the text that it prints as. It is shrunk by
/// editing that text, so the parser must refuse whatever breaks the hypotheses of its claims.
pub trait Case: 'static {
    /// The case itself, which may live in a lab's arena.
    type Of<'a>: Display;

    /// The symbols of its notation.
    const LEXICON: Lexicon;

    /// The smallest phrases of each sort, as `(sort, text)`, for the shrinker to try.
    /// A `•` in the text stands for any part of the phrase that is replaced.
    const LEAVES: &'static [(&'static str, &'static str)] = &[];

    /// The forms of a case, for `--strategy enumerate`. The parser weeds out the texts that are
    /// open or ill typed. Without a grammar, that strategy walks the choices of the generator.
    const GRAMMAR: &'static [Production] = &[];

    /// The shrinker tries harder while a counterexample has more nodes than this.
    const READABLE_SIZE: usize = 12;

    /// Reads what `Display` prints.
    fn parse<'a>(parser: &mut Parser<'a, '_>) -> Parsed<Self::Of<'a>>;

    /// The number of term constructors.
    fn size(case: &Self::Of<'_>) -> usize;

    /// Simpler cases that no cut or swap of text gives, such as the case with a `let` inlined.
    fn rewrites<'a>(_lab: &'a Lab, _case: &Self::Of<'a>) -> Vec<Self::Of<'a>> {
        Vec::new()
    }
}

/// Parses the whole of `text` as a case.
pub(crate) fn read<'a, K: Case>(lab: &'a Lab, text: &str) -> Parsed<K::Of<'a>> {
    Parser::parse(lab, &K::LEXICON, text, K::parse)
}
