//! How one kind of case is read, printed and measured.

use std::fmt::Display;

use semoracle_choices::Enumeration;
use semoracle_kernel::{Lab, Parsed, Phrase, Token, read_alike};

use crate::panics::guard;
use crate::verdict::Failure;

/// A case as text, the form in which it is shrunk, stored and shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    pub size: usize,
}

impl Printed {
    pub fn of<N: Notation>(notation: &N, case: &N::Case<'_>) -> Printed {
        Printed { text: case.to_string(), size: notation.size(case) }
    }

    /// What stands for a case that could not be generated.
    pub fn lost() -> Printed {
        Printed { text: "(the generator panicked)".to_owned(), size: 0 }
    }

    /// Fewer nodes, then shorter text, then the alphabet.
    pub fn is_simpler_than(&self, other: &Printed) -> bool {
        is_simpler((self.size, &self.text), (other.size, &other.text))
    }
}

/// The order of shrinking, on the size and the text of two cases.
pub(crate) fn is_simpler(left: (usize, &str), right: (usize, &str)) -> bool {
    (left.0, left.1.len(), left.1) < (right.0, right.1.len(), right.1)
}

/// What the shrinker may do with the text of one case.
pub struct Outline {
    pub phrases: Vec<Phrase>,
    /// Simpler cases that no cut or swap of phrases gives.
    pub rewrites: Vec<String>,
}

/// What a notation knows of texts, whatever type its cases have.
pub trait Syntax: Send + Sync + 'static {
    /// The last token is the end of the text.
    fn tokens(&self, text: &str) -> Vec<Token>;

    /// `None` if `text` is no case.
    fn outline(&self, lab: &Lab, text: &str) -> Option<Outline>;

    /// The texts of the grammar in order of size, if there is a grammar.
    fn enumeration(&self) -> Option<&Enumeration>;

    /// The smallest phrases of a sort. A `•` in one stands for any part of the phrase it replaces.
    fn leaves(&self, sort: &str) -> Vec<&str>;

    /// The shrinker tries harder while a counterexample has more nodes than this.
    fn readable_size(&self) -> usize;

    /// Whether two texts differ only in layout, comments and the spelling of symbols.
    fn reads_alike(&self, left: &str, right: &str) -> bool {
        read_alike(|text| self.tokens(text), left, right)
    }
}

/// A kind of case, such as closed programs or pairs of open terms.
pub trait Notation: Syntax {
    /// A case, which may live in a lab's arena and borrow from the notation.
    type Case<'a>: Display;

    /// Reads what a case prints as. Shrinking edits text, so this must refuse whatever breaks the
    /// hypotheses of the claims over these cases.
    fn read<'a>(&'a self, lab: &'a Lab, text: &str) -> Parsed<Self::Case<'a>>;

    /// The number of term constructors.
    fn size(&self, case: &Self::Case<'_>) -> usize;
}

/// A [`Notation`] with its types erased.
pub trait AnyNotation: Syntax {
    /// Reads a case and prints it again. `None` if it is refused, or the parser panics.
    fn reprint(&self, lab: &Lab, text: &str) -> Option<Printed>;

    /// A parser may fill in types, so it is the second printing that must stay as it is.
    fn reads_back(&self, lab: &Lab, case: &Printed) -> Result<(), Failure> {
        let is_stable = |again: &Printed| {
            again.size == case.size && self.reprint(lab, &again.text).as_ref() == Some(again)
        };
        match self.reprint(lab, &case.text) {
            Some(again) if is_stable(&again) => Ok(()),
            again => Err(Failure::new("the printed case does not read back")
                .with("printed", &case.text)
                .with("read back", again.map_or("nothing".to_owned(), |again| again.text))),
        }
    }
}

impl<N: Notation> AnyNotation for N {
    fn reprint(&self, lab: &Lab, text: &str) -> Option<Printed> {
        guard(|| self.read(lab, text).ok().map(|case| Printed::of(self, &case))).ok()?
    }
}
