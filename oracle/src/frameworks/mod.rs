//! Generators as inputs for proptest, quickcheck and fuzzers.

#[cfg(feature = "arbitrary")]
mod arbitrary;
#[cfg(feature = "proptest")]
mod proptest;
#[cfg(feature = "quickcheck")]
mod quickcheck;
mod rule_samples;

use std::any::TypeId;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::{LazyLock, Mutex, PoisonError};

use semoracle_choices::Choices;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::claim::Standing;
use semoracle_engine::notation::Printed;
use semoracle_engine::panics::guard;
use semoracle_engine::typed::{Calculus, Program};
use semoracle_engine::verdict::Verdict;
use semoracle_kernel::{Lab, Limits};

pub use rule_samples::{RuleSample, RuleSamples};

/// A generated program of the calculus `C`; or, as a [`ClaimCase`], a case of one of its claims.
///
/// With the features of those names it implements `Arbitrary` of `proptest`, `quickcheck` and
/// `arbitrary`. The first two shrink it.
///
/// ```
/// # #[cfg(all(feature = "objects", feature = "proptest"))] {
/// use proptest::prelude::*;
/// use semoracle::{Sample, calculi::Objects};
///
/// proptest!(|(program: Sample<Objects>)| {
///     prop_assert!(program.text().len() >= program.size());
/// });
/// # }
/// ```
pub struct Sample<C, const OF_CLAIM: bool = false> {
    record: Vec<u32>,
    printed: Printed,
    calculus: PhantomData<fn() -> C>,
}

/// A case of any claim of the calculus `C`, from that claim's own generator.
///
/// ```
/// # #[cfg(feature = "objects")] {
/// use semoracle::{Choices, ClaimCase, calculi::Objects};
///
/// let case = ClaimCase::<Objects>::draw(Choices::bytes(b"any bytes will do"));
/// assert!(case.check().is_ok() || !case.should_hold(), "{case:?}");
/// # }
/// ```
pub type ClaimCase<C> = Sample<C, true>;

/// `record` with some choices from `first` on cut out or made zero, the boldest cuts first.
fn simpler_records(record: Vec<u32>, first: usize) -> impl Iterator<Item = Vec<u32>> {
    let places = first..record.len();
    let edits = [(record.len(), None), (8, None), (3, None), (2, None), (1, None), (1, Some(0))];
    let edits = edits.into_iter().flat_map(move |edit| places.clone().map(move |at| (at, edit)));
    edits.map(move |(start, (length, replacement))| {
        let mut edited = record.clone();
        edited.splice(start..record.len().min(start + length), replacement);
        edited
    })
}

/// Making a calculus builds every claim, so it is done once.
fn calculus<C: Calculus>() -> &'static AnyCalculus {
    static CALCULI: LazyLock<Mutex<HashMap<TypeId, &AnyCalculus>>> = LazyLock::new(Mutex::default);
    let mut calculi = CALCULI.lock().unwrap_or_else(PoisonError::into_inner);
    calculi.entry(TypeId::of::<C>()).or_insert_with(|| Box::leak(Box::new(AnyCalculus::of::<C>())))
}

impl<C: Calculus, const OF_CLAIM: bool> Sample<C, OF_CLAIM> {
    /// The sample that `choices` give.
    ///
    /// # Panics
    ///
    /// If the generator does, or if a case is wanted of a calculus with no claim.
    pub fn draw(choices: Choices<'_>) -> Self {
        let calculus = calculus::<C>();
        let lab = Lab::new(Limits::SEARCH);
        let mut choices = choices.recording();
        let printed = match OF_CLAIM {
            true => calculus.draw_claim(&mut choices).property(None).print(&lab, &mut choices),
            false => guard(|| calculus.semantics.generate(&lab, &mut choices)).ok(),
        };
        let record = choices.into_record();
        let printed = printed.unwrap_or_else(|| panic!("the generator panics on {record:?}"));
        Sample { record, printed, calculus: PhantomData }
    }

    /// The term, as `run` or `replay` reads it.
    pub fn text(&self) -> &str {
        &self.printed.text
    }

    /// Its number of nodes.
    pub fn size(&self) -> usize {
        self.printed.size
    }

    /// Samples that are simpler than this one, the boldest cuts first.
    pub fn simpler(&self) -> impl Iterator<Item = Self> + use<C, OF_CLAIM> {
        let printed = self.printed.clone();
        // The first choice of a case is its claim, which stays.
        let records = simpler_records(self.record.clone(), usize::from(OF_CLAIM));
        let samples = records.map(|record| Self::draw(Choices::replay(&record)));
        samples.filter(move |sample| sample.printed.is_simpler_than(&printed))
    }
}

impl<C: Calculus> Sample<C> {
    /// The program itself, to run on machines.
    pub fn program<'a>(&self, lab: &'a Lab) -> Program<'a, C> {
        C::generate(lab, &mut Choices::replay(&self.record))
    }
}

impl<C: Calculus> ClaimCase<C> {
    /// The id of its claim.
    pub fn claim(&self) -> &'static str {
        &calculus::<C>().draw_claim(&mut Choices::replay(&self.record)).info().id
    }

    /// Whether its claim is expected to hold.
    pub fn should_hold(&self) -> bool {
        let claim = calculus::<C>().draw_claim(&mut Choices::replay(&self.record));
        claim.info().expected == Standing::Holds
    }

    /// Checks it on the correct machines.
    pub fn check(&self) -> Verdict {
        let mut choices = Choices::replay(&self.record);
        let property = calculus::<C>().draw_claim(&mut choices).property(None);
        property.try_choices(&Lab::new(Limits::SEARCH), &mut choices).1
    }
}

impl<C, const OF_CLAIM: bool> Clone for Sample<C, OF_CLAIM> {
    fn clone(&self) -> Self {
        Sample { record: self.record.clone(), printed: self.printed.clone(), calculus: PhantomData }
    }
}

impl<C: Calculus, const OF_CLAIM: bool> fmt::Debug for Sample<C, OF_CLAIM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if OF_CLAIM {
            let claim = calculus::<C>().draw_claim(&mut Choices::replay(&self.record));
            write!(f, "{}: ", claim.info().id)?;
        }
        f.write_str(self.text())
    }
}
