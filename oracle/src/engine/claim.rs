//! Claims: statements of a paper, as data.

use semoracle_generators::Choices;
use semoracle_machines::Lab;
use serde::{Deserialize, Serialize};

use super::case::Case;
use super::comparison::{CONTEXT_FUEL, Question, Terms};
use super::contexts::Contexts;
use super::subject::{Subject, Trial};
use super::verdict::Verdict;

/// How many cases a claim gets unless it or the user says otherwise.
const DEFAULT_CASES: u64 = 50_000;

/// How a claim stands after a search, or is expected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Standing {
    /// No counterexample was found. That is no proof.
    Holds,
    Refuted,
    #[serde(skip_deserializing)]
    Inconclusive,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ClaimInfo {
    pub id: String,
    pub expected: Standing,
    pub citation: String,
    pub statement: String,
    /// A mutant that this claim is known to kill.
    pub kills: Option<String>,
    #[serde(skip)]
    pub default_cases: u64,
    /// Whether the claim is about one fixed case.
    #[serde(skip)]
    pub is_fixed: bool,
}

impl ClaimInfo {
    /// The same, with the full id of the mutant.
    pub fn within(&self, calculus: &str) -> ClaimInfo {
        let kills = self.kills.as_ref().map(|mutant| format!("{calculus}/{mutant}"));
        ClaimInfo { kills, ..self.clone() }
    }
}

/// A statement about the machines `C`, with the generator and the check that test it.
pub struct Claim<C> {
    pub(crate) info: ClaimInfo,
    pub(crate) bind: Box<dyn Fn(C) -> Box<dyn Subject> + Send + Sync>,
}

impl<C: Send + Sync + 'static> Claim<C> {
    /// A claim over cases of kind `K`, expected to hold. If its `id` ends in `-as-printed`, it is
    /// expected to be refuted instead.
    pub fn new<K: Case>(
        id: impl Into<String>,
        generate: impl for<'a> Fn(&'a Lab, &mut Choices<'_>) -> K::Of<'a> + Copy + Send + Sync + 'static,
        check: impl for<'a> Fn(&C, &'a Lab, &K::Of<'a>) -> Verdict + Copy + Send + Sync + 'static,
    ) -> Claim<C> {
        Claim::over(id.into(), move |machines| {
            Trial::<C, K, _, _>::boxed(machines, generate, check)
        })
    }

    /// The claim that no context of this `kind` tells two terms apart. Its cases are contexts.
    pub fn equivalence(id: impl Into<String>, terms: [&str; 2], kind: &'static str) -> Claim<C>
    where
        C: Contexts,
    {
        let question =
            Question { terms: terms.map(str::to_owned), ty: None, kind, fuel: CONTEXT_FUEL };
        Claim::over(id.into(), move |machines| {
            Box::new(Terms { machines, question: question.clone() })
        })
    }

    fn over(id: String, bind: impl Fn(C) -> Box<dyn Subject> + Send + Sync + 'static) -> Claim<C> {
        let info = ClaimInfo {
            expected: if id.ends_with("-as-printed") { Standing::Refuted } else { Standing::Holds },
            id,
            citation: String::new(),
            statement: String::new(),
            kills: None,
            default_cases: DEFAULT_CASES,
            is_fixed: false,
        };
        Claim { info, bind: Box::new(bind) }
    }

    /// Says where the statement is from and what it says.
    #[must_use]
    pub fn states(mut self, citation: impl Into<String>, statement: impl Into<String>) -> Self {
        (self.info.citation, self.info.statement) = (citation.into(), statement.into());
        self
    }

    /// Names a mutant of the same calculus that this claim kills, which shows that it can fail.
    #[must_use]
    pub fn kills(mut self, mutant: &str) -> Self {
        self.info.kills = Some(mutant.to_owned());
        self
    }

    /// Expects a counterexample.
    #[must_use]
    pub fn expect_refuted(mut self) -> Self {
        self.info.expected = Standing::Refuted;
        self
    }

    /// Sets how many cases a default `check` tries. Give slow claims fewer.
    #[must_use]
    pub fn cases(mut self, cases: u64) -> Self {
        self.info.default_cases = cases;
        self
    }

    /// Marks a statement about one fixed case: it is run once and not shrunk.
    #[must_use]
    pub fn fixed(mut self) -> Self {
        (self.info.is_fixed, self.info.default_cases) = (true, 1);
        self
    }
}
