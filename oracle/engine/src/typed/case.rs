//! What claims range over.

use std::collections::HashMap;
use std::fmt::Display;
use std::marker::PhantomData;
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use semoracle_choices::{Enumeration, Production};
use semoracle_kernel::{Lab, Lexicon, Parsed, Parser, SyntaxError, Token};

use crate::notation::{Notation, Outline, Syntax};
use crate::panics::guard;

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

/// The notation of the cases `K`, or of the contexts made of them.
pub(super) struct CaseNotation<K> {
    lexicon: Lexicon,
    is_of_contexts: bool,
    enumeration: OnceLock<&'static Enumeration>,
    case: PhantomData<fn() -> K>,
}

impl<K: Case> CaseNotation<K> {
    pub fn plain() -> Self {
        CaseNotation {
            lexicon: K::LEXICON,
            is_of_contexts: false,
            enumeration: OnceLock::new(),
            case: PhantomData,
        }
    }

    /// A context is a term in which the variable `•` occurs once.
    pub fn of_contexts() -> Self {
        CaseNotation { lexicon: K::LEXICON.with_hole(), is_of_contexts: true, ..Self::plain() }
    }
}

impl<K: Case> Syntax for CaseNotation<K> {
    fn tokens(&self, text: &str) -> Vec<Token> {
        self.lexicon.tokens(text)
    }

    fn outline(&self, lab: &Lab, text: &str) -> Option<Outline> {
        let (case, phrases) = Parser::outline(lab, &self.lexicon, text, K::parse).ok()?;
        let rewrites = guard(|| K::rewrites(lab, &case).iter().map(ToString::to_string).collect());
        Some(Outline { phrases, rewrites: rewrites.unwrap_or_default() })
    }

    fn enumeration(&self) -> Option<&Enumeration> {
        let has_grammar = !K::GRAMMAR.is_empty() && !self.is_of_contexts;
        has_grammar.then(|| *self.enumeration.get_or_init(|| enumeration_of(K::GRAMMAR)))
    }

    fn leaves(&self, sort: &str) -> Vec<&str> {
        K::LEAVES.iter().filter(|(of, _)| *of == sort).map(|(_, leaf)| *leaf).collect()
    }

    fn readable_size(&self) -> usize {
        K::READABLE_SIZE
    }
}

impl<K: Case> Notation for CaseNotation<K> {
    type Case<'a> = K::Of<'a>;

    fn read<'a>(&'a self, lab: &'a Lab, text: &str) -> Parsed<K::Of<'a>> {
        let case = Parser::parse(lab, &self.lexicon, text, K::parse)?;
        if self.is_of_contexts && text.matches('•').count() != 1 {
            return Err(SyntaxError::new(0..text.len(), "a context has exactly one hole `•`"));
        }
        Ok(case)
    }

    fn size(&self, case: &K::Of<'_>) -> usize {
        K::size(case)
    }
}

/// Counting a grammar's texts takes a while, and many claims share one, so it is done once.
fn enumeration_of(grammar: &'static [Production]) -> &'static Enumeration {
    type Known = HashMap<&'static [Production], &'static Enumeration>;
    static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.entry(grammar).or_insert_with(|| Box::leak(Box::new(Enumeration::of(grammar))))
}
