//! The generators of a rule file.

use std::fmt;
use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::ClaimRef;
use semoracle_engine::execution::RunRequest;
use semoracle_engine::notation::Printed;
use semoracle_engine::panics::guard;
use semoracle_engine::peer::DEFINING_FUEL;
use semoracle_engine::property::AnyProperty;
use semoracle_engine::semantics::AnySemantics;
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use semoracle_kernel::{Lab, Limits};

use super::simpler_records;

/// The programs of a [`RuleFile`](crate::RuleFile), or the cases of one of its claims.
///
/// With the feature `proptest` it is a `Strategy`, which shrinks.
///
/// ```
/// # #[cfg(feature = "proptest")] {
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("lambda.sem");
/// # semoracle::built_in().assert(&["new", path.to_str().unwrap()]);
/// use proptest::prelude::*;
/// use semoracle::{Outcome, RuleFile};
///
/// let rules = RuleFile::read(path).unwrap();
/// proptest!(|(program in rules.programs().unwrap())| {
///     prop_assert_ne!(rules.run(program.text())?.outcome, Outcome::Stuck);
/// });
/// proptest!(|(case in rules.cases("lambda/progress").unwrap())| {
///     prop_assert!(case.check().is_ok());
/// });
/// # }
/// ```
#[derive(Clone)]
pub struct RuleSamples {
    /// The name of the calculus, or the id of the claim.
    name: Arc<str>,
    generator: Generator,
}

#[derive(Clone)]
enum Generator {
    Programs(Arc<dyn AnySemantics>),
    Cases(Arc<dyn AnyProperty>),
}

/// One of some [`RuleSamples`].
#[derive(Clone)]
pub struct RuleSample {
    samples: RuleSamples,
    record: Vec<u32>,
    printed: Printed,
}

impl RuleSamples {
    pub(crate) fn programs(calculus: AnyCalculus) -> RuleSamples {
        RuleSamples {
            name: calculus.name.into(),
            generator: Generator::Programs(calculus.semantics),
        }
    }

    pub(crate) fn cases(claim: ClaimRef<'_>) -> RuleSamples {
        let generator = Generator::Cases(claim.property(None).into());
        RuleSamples { name: claim.info().id.as_str().into(), generator }
    }

    /// The sample that `choices` give.
    ///
    /// # Panics
    ///
    /// If the generator does.
    pub fn draw(&self, choices: Choices<'_>) -> RuleSample {
        let lab = Lab::new(Limits::SEARCH);
        let mut choices = choices.recording();
        let printed = match &self.generator {
            Generator::Programs(semantics) => guard(|| semantics.generate(&lab, &mut choices)).ok(),
            Generator::Cases(property) => property.print(&lab, &mut choices),
        };
        let record = choices.into_record();
        let printed = printed.unwrap_or_else(|| panic!("the generator panics on {record:?}"));
        RuleSample { samples: self.clone(), record, printed }
    }
}

impl RuleSample {
    /// The program or the case, as `run` or `replay` reads it.
    pub fn text(&self) -> &str {
        &self.printed.text
    }

    /// Its number of nodes.
    pub fn size(&self) -> usize {
        self.printed.size
    }

    /// Checks a case against its claim; or, of a program, that no machine contradicts another.
    pub fn check(&self) -> Verdict {
        let lab = Lab::new(Limits::SEARCH);
        match &self.samples.generator {
            Generator::Cases(property) => {
                property.try_choices(&lab, &mut Choices::replay(&self.record)).1
            }
            Generator::Programs(semantics) => {
                let request = RunRequest { machine: None, fuel: DEFINING_FUEL };
                let execution = semantics.execute(&lab, self.text(), request).map_err(|error| {
                    Failure::new("the printed program does not read back").with("parser", error)
                })?;
                let ended =
                    execution.results.iter().filter(|result| result.outcome.ended()).count();
                execution.failure.map_or(Ok(Pass::when(ended > 1)), Err)
            }
        }
    }

    /// Samples that are simpler than this one, the boldest cuts first.
    pub fn simpler(&self) -> impl Iterator<Item = RuleSample> + use<> {
        let RuleSample { samples, record, printed } = self.clone();
        let drawn =
            simpler_records(record, 0).map(move |record| samples.draw(Choices::replay(&record)));
        drawn.filter(move |sample| sample.printed.is_simpler_than(&printed))
    }
}

impl fmt::Debug for RuleSamples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "samples of {}", self.name)
    }
}

impl fmt::Debug for RuleSample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}
