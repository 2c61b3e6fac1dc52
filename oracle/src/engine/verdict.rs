//! What a check says about one case.

use std::fmt::Display;

use semoracle_machines::clipped;
use serde::{Deserialize, Serialize};

/// How much of one state or result a report keeps, in bytes.
const SHOWN: usize = 16 << 10;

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
pub struct Failure(pub(crate) Box<Evidence>);

#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub kind: String,
    pub results: Vec<Labelled>,
    pub parting: Option<Parting>,
    /// Two of the `results`, whose machines' traces show where they part.
    pub between: Option<(usize, usize)>,
    pub is_panic: bool,
}

/// One machine's result, or another fact about the case.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Labelled {
    pub machine: String,
    pub result: String,
}

/// The first step at which two machines differ.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Parting {
    pub step: u64,
    pub left: Side,
    pub right: Side,
}

/// Where one machine is at the step at which two part.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Side {
    pub(crate) machine: String,
    pub(crate) rule: Option<String>,
    pub(crate) state: String,
}

impl Side {
    /// `machine` is in `state`, by `rule` if it took a step. Each line of the state is diffed apart.
    pub fn new(machine: &str, rule: Option<&'static str>, state: impl Display) -> Side {
        Side {
            machine: machine.to_owned(),
            rule: rule.map(str::to_owned),
            state: clipped(state, SHOWN),
        }
    }
}

impl Failure {
    /// A failure of this `kind`, such as "the results differ". Shrinking keeps the kind, so it
    /// must not mention the case.
    #[cold]
    pub fn new(kind: impl Into<String>) -> Failure {
        Failure(Box::new(Evidence {
            kind: kind.into(),
            results: Vec::new(),
            parting: None,
            between: None,
            is_panic: false,
        }))
    }

    /// Adds what `machine` made of the case, or another labelled fact.
    #[must_use]
    pub fn with(mut self, machine: &str, result: impl Display) -> Failure {
        self.0
            .results
            .push(Labelled { machine: machine.to_owned(), result: clipped(result, SHOWN) });
        self
    }

    /// Adds the first step, counted from 1, at which two machines differ.
    #[must_use]
    pub fn parting(mut self, step: u64, left: Side, right: Side) -> Failure {
        self.0.parting = Some(Parting { step, left, right });
        self
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> &str {
        &self.0.kind
    }
}
