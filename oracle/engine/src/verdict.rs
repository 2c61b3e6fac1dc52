//! What a check says about one case.

use std::fmt::Display;

use semoracle_kernel::clipped;

use crate::explanation::{Explanation, Labelled, Parting, SHOWN, Side};

/// The result of checking one case. A check never panics to report.
pub type Verdict = Result<Pass, Failure>;

/// How much a case that did not fail is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// It met the hypotheses, ended within its fuel and exercised the claim.
    Nontrivial,
    /// It met the hypotheses, but was too short or was cut off.
    Trivial,
    /// It did not meet the hypotheses.
    Discarded,
}

impl Pass {
    /// Nontrivial if the claim was `exercised`, and trivial if not.
    pub fn when(exercised: bool) -> Pass {
        if exercised { Pass::Nontrivial } else { Pass::Trivial }
    }
}

/// The evidence that a case refutes a claim.
#[derive(Clone, Debug)]
pub struct Failure(pub(crate) Box<Explanation>);

impl Failure {
    /// A failure of this `kind`, such as "the results differ". Shrinking keeps the kind, so it
    /// must not mention the case.
    #[cold]
    pub fn new(kind: impl Into<String>) -> Failure {
        Failure(Box::new(Explanation {
            kind: kind.into(),
            results: Vec::new(),
            parting: None,
            diff: None,
            after: Vec::new(),
            derivations: Vec::new(),
            between: None,
        }))
    }

    /// Adds what `machine` made of the case, or another labelled fact.
    #[must_use]
    pub fn with(mut self, machine: &str, result: impl Display) -> Failure {
        let result = clipped(result, SHOWN);
        self.0.results.push(Labelled { machine: machine.to_owned(), result });
        self
    }

    /// Adds the first step, counted from 1, at which two machines differ.
    #[must_use]
    pub fn parting(mut self, step: u64, left: Side, right: Side) -> Failure {
        self.0.parting = Some(Parting { step, left, right });
        self
    }

    /// Says that the failure shows only after these programs, if there are any.
    #[doc(hidden)]
    #[must_use]
    pub fn after(mut self, programs: Vec<String>) -> Failure {
        if !programs.is_empty() {
            self.0.kind.push_str(", but only after earlier programs: it depends on history");
            self.0.after = programs;
        }
        self
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> &str {
        &self.0.kind
    }

    /// Whether a machine, a generator or the check panicked.
    #[doc(hidden)]
    pub fn is_panic(&self) -> bool {
        self.0.is_panic()
    }
}

impl From<Failure> for Explanation {
    fn from(failure: Failure) -> Explanation {
        let mut explanation = *failure.0;
        explanation.add_diff();
        explanation
    }
}
