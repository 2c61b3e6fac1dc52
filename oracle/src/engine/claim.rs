//! Claims: statements of a paper, as data.

use semoracle_generators::Choices;
use semoracle_machines::Lab;
use serde::{Deserialize, Serialize};

use super::agreement::compare_machines;
use super::calculus::Calculus;
use super::case::Case;
use super::comparison::{CONTEXT_FUEL, Question, Terms};
use super::contexts::Contexts;
use super::search::{Counts, FEWEST_NONTRIVIAL, RAREST_NONTRIVIAL, Strategy};
use super::subject::{Subject, Trial};
use super::verdict::Verdict;

/// How many cases a claim gets unless it or the user says otherwise.
const DEFAULT_CASES: u64 = 50_000;
const EXTERNAL_CASES: u64 = 10_000;

/// How a claim stands after a search, or is expected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Standing {
    /// No counterexample was found. That is no proof.
    Holds,
    Refuted,
    Inconclusive,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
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
    /// Whether only the claim's own generator gives cases that exercise it.
    #[serde(skip)]
    pub is_aimed: bool,
}

impl ClaimInfo {
    /// What `diff` tests.
    pub fn external(calculus: &str) -> ClaimInfo {
        ClaimInfo {
            statement: "The external implementation agrees with the defining machine.".to_owned(),
            default_cases: EXTERNAL_CASES,
            ..ClaimInfo::new(format!("{calculus}/external"))
        }
    }

    fn new(id: String) -> ClaimInfo {
        ClaimInfo {
            expected: if id.ends_with("-as-printed") { Standing::Refuted } else { Standing::Holds },
            id,
            citation: String::new(),
            statement: String::new(),
            kills: None,
            default_cases: DEFAULT_CASES,
            is_fixed: false,
            is_aimed: false,
        }
    }

    /// How the claim stands after cases with these `counts`.
    pub fn standing(&self, counts: &Counts, strategy: Strategy) -> Standing {
        let fewest = match strategy {
            _ if self.is_fixed => 1,
            // Most small terms are trivial, and that is no fault of a generator.
            Strategy::Enumerate => FEWEST_NONTRIVIAL,
            _ => FEWEST_NONTRIVIAL.max(counts.cases / RAREST_NONTRIVIAL),
        };
        match counts.failed {
            1.. => Standing::Refuted,
            0 if counts.nontrivial < fewest => Standing::Inconclusive,
            0 => Standing::Holds,
        }
    }

    /// The same, with the full id of the mutant.
    pub fn within(&self, calculus: &str) -> ClaimInfo {
        let kills = self.kills.as_ref().map(|mutant| format!("{calculus}/{mutant}"));
        ClaimInfo { kills, ..self.clone() }
    }
}

/// A statement about the machines `C`, with the generator and the check that test it.
///
/// ```
/// use semoracle::{Case, Claim, Failure, Lexicon, Parsed, Parser, Pass};
///
/// struct Numbers;
///
/// impl Case for Numbers {
///     type Of<'a> = usize;
///     const LEXICON: Lexicon = Lexicon::new(&[]);
///
///     fn parse(parser: &mut Parser) -> Parsed<usize> {
///         parser.number("a number")
///     }
///
///     fn size(_: &usize) -> usize {
///         1
///     }
/// }
///
/// let claim: Claim<()> = Claim::new::<Numbers>(
///     "numbers/lemma-1",
///     |_, choices| choices.below(100),
///     |_, _, &n| match n % 2 == n.wrapping_mul(n) % 2 {
///         true => Ok(Pass::when(n > 1)),
///         false => Err(Failure::new("the parities differ").with("n", n)),
///     },
/// );
/// let claim = claim.states("Our paper, Lemma 1", "Squaring keeps parity.");
/// ```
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

    /// The claim that all machines of the calculus agree on the programs that it generates.
    pub fn machines_agree(id: impl Into<String>, fuel: u64) -> Claim<C>
    where
        C: Calculus,
    {
        Claim::new::<C::Program>(id, C::generate, move |machines, lab, program| {
            compare_machines(machines, lab, program, fuel, &[])
        })
        .states("", "All machines give the same outcome and answer.")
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
        Claim { info: ClaimInfo::new(id), bind: Box::new(bind) }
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

    /// Says that small terms of the grammar do not exercise the claim, so that enumeration walks
    /// the choices of its generator instead.
    #[must_use]
    pub fn aimed(mut self) -> Self {
        self.info.is_aimed = true;
        self
    }

    /// Marks a statement about one fixed case: it is run once and not shrunk.
    #[must_use]
    pub fn fixed(mut self) -> Self {
        (self.info.is_fixed, self.info.default_cases) = (true, 1);
        self
    }
}
