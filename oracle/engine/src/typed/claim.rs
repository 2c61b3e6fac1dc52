//! Claims about a calculus that is a Rust type.

use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_kernel::Lab;

use super::case::CaseNotation;
use super::comparison::{self, Studied, Study, TwoTerms};
use super::{Calculus, Case, Contexts, compare_machines};
use crate::claim::{ClaimInfo, Repair, Standing};
use crate::equivalence::{CONTEXT_FUEL, Question};
use crate::flaw::{Discovery, Flaw, Grade};
use crate::property::{AnyProperty, Property};
use crate::verdict::Verdict;

/// A statement about the machines `C`, with the generator and the check that test it.
///
/// ```
/// # mod semoracle { pub use {semoracle_engine::{typed::*, verdict::*}, semoracle_kernel::*}; }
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
    pub(super) info: ClaimInfo,
    pub(super) property: Box<dyn Fn(C) -> Box<dyn AnyProperty> + Send + Sync>,
}

impl<C: Send + Sync + 'static> Claim<C> {
    /// A claim over cases of kind `K`, expected to hold.
    ///
    /// An `id` that ends in `-as-printed` implies [`Claim::as_printed`], and by default the claim
    /// is [repaired by](Claim::repaired_by) the one without that ending.
    pub fn new<K: Case>(
        id: impl Into<String>,
        generate: impl for<'a> Fn(&'a Lab, &mut Choices<'_>) -> K::Of<'a> + Copy + Send + Sync + 'static,
        check: impl for<'a> Fn(&C, &'a Lab, &K::Of<'a>) -> Verdict + Copy + Send + Sync + 'static,
    ) -> Claim<C> {
        Claim::of_cases::<K>(id.into(), Arc::new(generate), Arc::new(check))
    }

    /// Apart from `new`, so that it is compiled once for each kind of case and not for each claim.
    fn of_cases<K: Case>(id: String, generate: Generator<K>, check: Check<C, K>) -> Claim<C> {
        Claim::over(id, move |machines| {
            Box::new(TypedProperty::<C, K> {
                machines,
                generate: generate.clone(),
                check: check.clone(),
                notation: CaseNotation::plain(),
            })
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
        let question = Question {
            terms: terms.map(str::to_owned),
            ty: None,
            kind: kind.to_owned(),
            fuel: CONTEXT_FUEL,
        };
        Claim::of_contexts(id.into(), comparison::reading::<C>(question))
    }

    /// Like [`Claim::equivalence`], for terms that were read once. `study` gives them with their aim.
    #[doc(hidden)]
    pub fn equivalence_of(
        id: impl Into<String>,
        study: impl for<'a> Fn(&'a Lab) -> Studied<'a, C> + Send + Sync + 'static,
    ) -> Claim<C>
    where
        C: Contexts,
    {
        Claim::of_contexts(id.into(), Arc::new(study))
    }

    fn of_contexts(id: String, study: Study<C>) -> Claim<C>
    where
        C: Contexts,
    {
        Claim::over(id, move |machines| {
            Box::new(TwoTerms::new(machines, study.clone(), CONTEXT_FUEL))
        })
    }

    fn over(
        id: String,
        property: impl Fn(C) -> Box<dyn AnyProperty> + Send + Sync + 'static,
    ) -> Claim<C> {
        Claim { info: ClaimInfo::new(id), property: Box::new(property) }
    }

    /// Says where the statement is from and what it says.
    #[must_use]
    pub fn states(mut self, citation: impl Into<String>, statement: impl Into<String>) -> Self {
        self.info.citation = citation.into();
        self.info.statement = statement.into();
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

    /// Expects a counterexample, and only one whose failure is of this `kind`, or of another that
    /// is named in this way.
    #[must_use]
    pub fn fails_with(mut self, kind: &str) -> Self {
        self.info.expected_kinds.push(kind.to_owned());
        self.expect_refuted()
    }

    /// Says that the statement follows its paper to the letter, and expects a counterexample.
    #[must_use]
    pub fn as_printed(mut self) -> Self {
        self.info.is_as_printed = true;
        self.expect_refuted()
    }

    /// Like [`Claim::as_printed`], and says how much the failure matters and what causes it.
    #[doc(hidden)]
    #[must_use]
    pub fn graded(mut self, grade: Grade, origin: Discovery, cause: &str) -> Self {
        self.info.flaw = Some(Flaw { grade, origin, cause: cause.to_owned() });
        self.as_printed()
    }

    /// Names the claim that holds instead of this one, for reports to show beside a counterexample.
    #[must_use]
    pub fn repaired_by(mut self, id: impl Into<String>) -> Self {
        self.info.repair = Some(Repair { claim: id.into(), change: None });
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
        self.info.is_fixed = true;
        self.info.default_cases = 1;
        self
    }

    /// What has been declared of the claim.
    #[doc(hidden)]
    pub fn info(&self) -> &ClaimInfo {
        &self.info
    }
}

type Generator<K> =
    Arc<dyn for<'a> Fn(&'a Lab, &mut Choices<'_>) -> <K as Case>::Of<'a> + Send + Sync>;

type Check<C, K> = Arc<dyn for<'a> Fn(&C, &'a Lab, &<K as Case>::Of<'a>) -> Verdict + Send + Sync>;

struct TypedProperty<C, K: Case> {
    machines: C,
    generate: Generator<K>,
    check: Check<C, K>,
    notation: CaseNotation<K>,
}

impl<C: Send + Sync, K: Case> Property for TypedProperty<C, K> {
    type Notation = CaseNotation<K>;

    fn notation(&self) -> &CaseNotation<K> {
        &self.notation
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> K::Of<'a> {
        (self.generate)(lab, choices)
    }

    fn check<'a>(&'a self, lab: &'a Lab, case: &K::Of<'a>) -> Verdict {
        (self.check)(&self.machines, lab, case)
    }
}
