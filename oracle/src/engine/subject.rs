//! A claim bound to its machines, with the types erased, as search and shrinking see it.

use std::marker::PhantomData;

use semoracle_generators::{Choices, Production};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, Phrase};

use super::case::{Case, read};
use super::panics::guard;
use super::verdict::Verdict;

/// A case as text, the form in which it is shrunk, stored and shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    pub size: usize,
}

impl Printed {
    /// What stands for a case that could not be generated.
    pub fn lost() -> Printed {
        Printed { text: "(the generator panicked)".to_owned(), size: 0 }
    }

    /// The order of shrinking: fewer nodes, then shorter text, then the alphabet.
    pub fn is_simpler_than(&self, other: &Printed) -> bool {
        (self.size, self.text.len(), &self.text) < (other.size, other.text.len(), &other.text)
    }
}

/// A panic in a check comes back as a failure.
pub trait Subject: Send + Sync {
    /// Generates a case and checks it. Returns its size too.
    fn try_choices(&self, lab: &Lab, choices: &mut Choices<'_>) -> (usize, Verdict);

    /// Generates a case, for the sake of the choices that it draws.
    fn draw(&self, lab: &Lab, choices: &mut Choices<'_>);

    /// Generates a case and prints it. `None` if the generator panics.
    fn print(&self, lab: &Lab, choices: &mut Choices<'_>) -> Option<Printed>;

    /// Parses a case and checks it.
    fn try_text(&self, lab: &Lab, text: &str) -> Parsed<Verdict>;

    /// Parses a case and prints it again.
    fn reprint(&self, lab: &Lab, text: &str) -> Option<Printed>;

    /// Where the phrases of a case are, and its semantic simplifications.
    fn dissect(&self, lab: &Lab, text: &str) -> Option<(Vec<Phrase>, Vec<String>)>;

    fn lexicon(&self) -> Lexicon;

    fn grammar(&self) -> &'static [Production];

    fn leaves(&self) -> &'static [(&'static str, &'static str)];

    fn readable_size(&self) -> usize;
}

pub struct Trial<C, K, G, F> {
    machines: C,
    generate: G,
    check: F,
    case: PhantomData<fn() -> K>,
}

impl<C, K, G, F> Trial<C, K, G, F>
where
    C: Send + Sync + 'static,
    K: Case,
    G: for<'a> Fn(&'a Lab, &mut Choices<'_>) -> K::Of<'a> + Send + Sync + 'static,
    F: for<'a> Fn(&C, &'a Lab, &K::Of<'a>) -> Verdict + Send + Sync + 'static,
{
    pub fn boxed(machines: C, generate: G, check: F) -> Box<dyn Subject> {
        Box::new(Trial { machines, generate, check, case: PhantomData })
    }
}

pub fn printed<K: Case>(case: &K::Of<'_>) -> Printed {
    Printed { text: case.to_string(), size: K::size(case) }
}

pub fn dissect<K: Case>(
    lab: &Lab,
    lexicon: &Lexicon,
    text: &str,
) -> Option<(Vec<Phrase>, Vec<String>)> {
    let (case, phrases) = Parser::outline(lab, lexicon, text, K::parse).ok()?;
    let rewrites = guard(|| K::rewrites(lab, &case).iter().map(ToString::to_string).collect());
    Some((phrases, rewrites.unwrap_or_default()))
}

impl<C, K, G, F> Subject for Trial<C, K, G, F>
where
    C: Send + Sync,
    K: Case,
    G: for<'a> Fn(&'a Lab, &mut Choices<'_>) -> K::Of<'a> + Send + Sync,
    F: for<'a> Fn(&C, &'a Lab, &K::Of<'a>) -> Verdict + Send + Sync,
{
    fn try_choices(&self, lab: &Lab, choices: &mut Choices<'_>) -> (usize, Verdict) {
        let mut size = 0;
        let verdict = guard(|| {
            let case = (self.generate)(lab, choices);
            size = K::size(&case);
            (self.check)(&self.machines, lab, &case)
        });
        (size, verdict.flatten())
    }

    fn draw(&self, lab: &Lab, choices: &mut Choices<'_>) {
        _ = guard(|| (self.generate)(lab, choices));
    }

    fn print(&self, lab: &Lab, choices: &mut Choices<'_>) -> Option<Printed> {
        guard(|| printed::<K>(&(self.generate)(lab, choices))).ok()
    }

    fn try_text(&self, lab: &Lab, text: &str) -> Parsed<Verdict> {
        let case = read::<K>(lab, text)?;
        Ok(guard(|| (self.check)(&self.machines, lab, &case)).flatten())
    }

    fn reprint(&self, lab: &Lab, text: &str) -> Option<Printed> {
        guard(|| read::<K>(lab, text).ok().map(|case| printed::<K>(&case))).ok()?
    }

    fn dissect(&self, lab: &Lab, text: &str) -> Option<(Vec<Phrase>, Vec<String>)> {
        dissect::<K>(lab, &K::LEXICON, text)
    }

    fn lexicon(&self) -> Lexicon {
        K::LEXICON
    }

    fn grammar(&self) -> &'static [Production] {
        K::GRAMMAR
    }

    fn leaves(&self) -> &'static [(&'static str, &'static str)] {
        K::LEAVES
    }

    fn readable_size(&self) -> usize {
        K::READABLE_SIZE
    }
}
