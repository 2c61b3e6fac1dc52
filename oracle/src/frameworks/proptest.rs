use std::fmt;
use std::marker::PhantomData;

use proptest::arbitrary::{Arbitrary, any};
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::{RuleSample, RuleSamples, Sample};
use crate::{Calculus, Choices};

pub struct Samples<C, const OF_CLAIM: bool>(PhantomData<fn() -> C>);

type Candidates<S> = Box<dyn Iterator<Item = S>>;

pub struct Shrinking<S> {
    /// The simplest sample that is known to fail.
    best: S,
    on_trial: Option<S>,
    untried: Candidates<S>,
    simpler: fn(&S) -> Candidates<S>,
}

impl<S> Shrinking<S> {
    fn new(best: S, simpler: fn(&S) -> Candidates<S>) -> Shrinking<S> {
        Shrinking { untried: simpler(&best), on_trial: None, best, simpler }
    }
}

impl<C: Calculus, const OF_CLAIM: bool> Arbitrary for Sample<C, OF_CLAIM> {
    type Parameters = ();
    type Strategy = Samples<C, OF_CLAIM>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        Samples(PhantomData)
    }
}

impl<C: Calculus, const OF_CLAIM: bool> fmt::Debug for Samples<C, OF_CLAIM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "samples of {}", C::NAME)
    }
}

impl<C: Calculus, const OF_CLAIM: bool> Strategy for Samples<C, OF_CLAIM> {
    type Tree = Shrinking<Sample<C, OF_CLAIM>>;
    type Value = Sample<C, OF_CLAIM>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let best = Sample::draw(Choices::random(any::<u64>().new_tree(runner)?.current(), 0));
        Ok(Shrinking::new(best, |sample| Box::new(sample.simpler())))
    }
}

impl Strategy for RuleSamples {
    type Tree = Shrinking<RuleSample>;
    type Value = RuleSample;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let best = self.draw(Choices::random(any::<u64>().new_tree(runner)?.current(), 0));
        Ok(Shrinking::new(best, |sample| Box::new(sample.simpler())))
    }
}

impl<S: Clone + fmt::Debug> ValueTree for Shrinking<S> {
    type Value = S;

    fn current(&self) -> Self::Value {
        self.on_trial.as_ref().unwrap_or(&self.best).clone()
    }

    /// The current sample failed.
    fn simplify(&mut self) -> bool {
        if let Some(better) = self.on_trial.take() {
            self.untried = (self.simpler)(&better);
            self.best = better;
        }
        self.on_trial = self.untried.next();
        self.on_trial.is_some()
    }

    /// The current sample passed.
    fn complicate(&mut self) -> bool {
        let was_on_trial = self.on_trial.is_some();
        self.on_trial = self.untried.next().filter(|_| was_on_trial);
        was_on_trial
    }
}
