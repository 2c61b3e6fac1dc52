//! What is declared of a claim, and how it stands after a search.

use serde::{Deserialize, Serialize};

use crate::explanation::Explanation;
use crate::flaw::Flaw;
use crate::search::{Counts, Strategy};

/// How many cases a claim gets unless it or the user says otherwise.
const DEFAULT_CASES: u64 = 50_000;
const EXTERNAL_CASES: u64 = 10_000;

/// A claim holds only with this many nontrivial cases, and with one in every `RAREST_NONTRIVIAL`.
pub const FEWEST_NONTRIVIAL: u64 = 10;
pub const RAREST_NONTRIVIAL: u64 = 100;

/// How a claim stands after a search, or is expected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    /// No counterexample was found. That is no proof.
    Holds,
    Refuted,
    Inconclusive,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ClaimInfo {
    pub id: String,
    pub expected: Standing,
    pub citation: String,
    pub statement: String,
    /// The id of a mutant that this claim is known to kill.
    pub kills: Option<String>,
    /// Why it fails as printed, and how much that matters.
    #[serde(flatten)]
    pub flaw: Option<Flaw>,
    #[serde(skip)]
    pub default_cases: u64,
    /// Whether the claim is about one fixed case.
    #[serde(skip)]
    pub is_fixed: bool,
    /// Whether only the claim's own generator gives cases that exercise it.
    #[serde(skip)]
    pub is_aimed: bool,
    /// Whether it is about an external implementation, whose discarded cases are those it gave up on.
    #[serde(skip)]
    pub is_external: bool,
    /// The kinds of failure that bear out an expected refutation. If there is none, any does.
    #[serde(skip)]
    pub expected_kinds: Vec<String>,
    /// Whether it follows a paper to the letter, in a place where that fails.
    #[serde(skip)]
    pub is_as_printed: bool,
    #[serde(skip)]
    pub repair: Option<Repair>,
}

/// What holds instead of a claim that does not.
#[derive(Clone, Debug)]
pub struct Repair {
    /// The id of the repaired claim.
    pub claim: String,
    /// What was changed, if the statement of that claim does not say.
    pub change: Option<String>,
}

impl ClaimInfo {
    /// A claim that is expected to hold.
    pub fn new(id: String) -> ClaimInfo {
        ClaimInfo {
            id,
            expected: Standing::Holds,
            citation: String::new(),
            statement: String::new(),
            kills: None,
            flaw: None,
            default_cases: DEFAULT_CASES,
            is_fixed: false,
            is_aimed: false,
            is_external: false,
            expected_kinds: Vec::new(),
            is_as_printed: false,
            repair: None,
        }
    }

    /// What `diff` tests.
    pub fn external(calculus: &str) -> ClaimInfo {
        ClaimInfo {
            statement: "The external implementation agrees with the defining machine.".to_owned(),
            default_cases: EXTERNAL_CASES,
            is_external: true,
            ..ClaimInfo::new(format!("{calculus}/external"))
        }
    }

    /// Whether a counterexample is the one that the claim is known to have. A panic never is.
    pub fn expects(&self, why: &Explanation) -> bool {
        let is_known = self.expected_kinds.is_empty() || self.expected_kinds.contains(&why.kind);
        self.expected == Standing::Refuted && is_known && !why.is_panic()
    }

    /// How the claim stands after cases with these `counts`. This is the one rule, for every
    /// command and report, of whether a run has tested enough.
    pub fn standing(&self, counts: &Counts, strategy: Strategy) -> Standing {
        let fewest = match strategy {
            _ if self.is_fixed => 1,
            // Most small terms are trivial, and that is no fault of a generator.
            Strategy::Enumerate => FEWEST_NONTRIVIAL,
            _ => FEWEST_NONTRIVIAL.max(counts.cases / RAREST_NONTRIVIAL),
        };
        let has_mostly_given_up = self.is_external && 2 * counts.given_up() > counts.cases;
        match counts.failed {
            1.. => Standing::Refuted,
            0 if counts.nontrivial < fewest || has_mostly_given_up => Standing::Inconclusive,
            0 => Standing::Holds,
        }
    }
}
