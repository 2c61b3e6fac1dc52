//! Trying the cases of one claim, with a result that does not depend on the number of threads.

mod histogram;
mod mutation;
mod parallel;
mod state;
mod strategy;
mod tally;

use std::cell::RefCell;
use std::time::Instant;

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Limits, RuleSet};

pub use histogram::Histogram;
pub use state::SearchState;
pub use strategy::{Exhausted, Shard, Strategy};
pub use tally::{Counts, Outcomes, Tally};

use crate::agreement::take_outcome;
use crate::claim::ClaimInfo;
use crate::counterexample::Counterexample;
use crate::notation::Printed;
use crate::property::AnyProperty;
use crate::verdict::{Failure, Pass, Verdict};
use state::{Batch, Novelty};

/// A batch looks at the clock once in this many cases.
const CASES_PER_GLANCE: u64 = 8;

/// Where one case comes from.
#[derive(Clone, Debug)]
pub enum Origin {
    Random(u64),
    /// A record with gaps, and the number of the random case that fills them.
    Mutated(Vec<u32>, u64),
    Record(Vec<u32>),
    Text(Printed),
}

impl Origin {
    /// A stored text, whose size is not known.
    pub fn stored(text: &str) -> Origin {
        Origin::Text(Printed { text: text.to_owned(), size: 0 })
    }
}

/// What a case is made from.
enum Input<'o> {
    Choices(Choices<'o>),
    Text(&'o Printed),
}

/// The cases of one claim under one seed. Case `i` depends on those two, the strategy and `i` alone.
#[derive(Clone, Copy)]
pub struct Search<'s> {
    pub property: &'s dyn AnyProperty,
    /// The same without a planted bug. A case that fails here too says nothing about the bug.
    pub control: Option<&'s dyn AnyProperty>,
    /// The fewer, the slower the claim, so batches and shrinking are in proportion to this.
    pub default_cases: u64,
    pub strategy: Strategy,
    pub shard: Shard,
    /// The rules to count.
    pub rule_sets: &'s [&'static RuleSet],
    /// Kinds of failure that are counted and passed over.
    pub known_failures: &'s [String],
    /// Whether to go on, within a batch or a shrink.
    pub has_time: &'s (dyn Fn() -> bool + Sync),
    /// When to give up, even in the middle of a case.
    pub deadline: Option<Instant>,
    pub is_aimed: bool,
    pub is_fixed: bool,
    /// The seed and the claim's id, as [`Choices::random`] takes them.
    pub stream: u64,
}

impl<'s> Search<'s> {
    pub fn new(
        property: &'s dyn AnyProperty,
        seed: u64,
        claim: &ClaimInfo,
        strategy: Strategy,
    ) -> Search<'s> {
        Search {
            property,
            control: None,
            default_cases: claim.default_cases,
            strategy: if claim.is_fixed { Strategy::Random } else { strategy },
            shard: Shard::WHOLE,
            rule_sets: &[],
            known_failures: &[],
            has_time: &|| true,
            deadline: None,
            is_aimed: claim.is_aimed,
            is_fixed: claim.is_fixed,
            stream: Choices::stream(seed, &claim.id),
        }
    }

    fn input<'o>(&self, origin: &'o Origin) -> Input<'o> {
        Input::Choices(match origin {
            Origin::Random(number) => Choices::random(self.stream, *number),
            Origin::Mutated(record, number) => Choices::mutated(record, self.stream, *number),
            Origin::Record(record) => Choices::replay(record),
            Origin::Text(printed) => return Input::Text(printed),
        })
    }

    /// Checks one case. It has no size if the parser refuses it.
    #[inline]
    pub fn try_case(&self, lab: &Lab, origin: &Origin) -> (Option<usize>, Verdict) {
        let (size, verdict) = self.try_on(self.property, lab, origin);
        match self.control {
            // A check may take a run that was cut off for a wrong one.
            _ if lab.is_overdue() => (size, Ok(Pass::Discarded)),
            Some(control) if verdict.is_err() && self.try_on(control, lab, origin).1.is_err() => {
                (size, Ok(Pass::Discarded))
            }
            _ => (size, verdict),
        }
    }

    #[inline]
    fn try_on(
        &self,
        property: &dyn AnyProperty,
        lab: &Lab,
        origin: &Origin,
    ) -> (Option<usize>, Verdict) {
        match self.input(origin) {
            Input::Choices(mut choices) => {
                let (size, verdict) = property.try_choices(lab, &mut choices);
                (Some(size), verdict)
            }
            Input::Text(case) => match property.try_text(lab, &case.text) {
                Ok(verdict) => (Some(case.size), verdict),
                Err(_) => (None, Ok(Pass::Discarded)),
            },
        }
    }

    /// `None` if the generator panics.
    pub fn print(&self, origin: &Origin) -> Option<Printed> {
        with_scratch(|lab| match self.input(origin) {
            Input::Choices(mut choices) => self.property.print(lab, &mut choices),
            Input::Text(case) => self.property.notation().reprint(lab, &case.text),
        })
    }

    /// The choices that replay a case; none for one that was not generated.
    pub fn record(&self, origin: &Origin) -> Vec<u32> {
        let Input::Choices(choices) = self.input(origin) else { return Vec::new() };
        let mut choices = choices.recording();
        self.draw(&mut choices);
        choices.into_record()
    }

    fn draw(&self, choices: &mut Choices<'_>) {
        with_scratch(|lab| self.property.draw(lab, choices));
    }

    /// The case from `origin`, which ended in `failure`, as it was generated.
    pub fn counterexample(&self, index: u64, origin: &Origin, failure: Failure) -> Counterexample {
        let case = self.print(origin).unwrap_or_else(Printed::lost);
        Counterexample { index, choices: self.record(origin), ..Counterexample::new(case, failure) }
    }

    /// Tries the next `cases` on this thread, or fewer if one fails or there are no more.
    pub fn advance(&self, lab: &mut Lab, state: &mut SearchState, cases: u64) -> Tally {
        let end = state.cases.saturating_add(cases);
        let mut total = Tally::default();
        self.prepare(lab);
        while total.counterexample.is_none()
            && (self.has_time)()
            && !lab.is_overdue()
            && let Some(batch) = state.batch(self, state.cases..end)
        {
            let (tally, novelties) = self.try_batch(lab, batch);
            state.absorb(tally.counts.cases, novelties);
            total.append(tally);
        }
        total
    }

    fn prepare(&self, lab: &mut Lab) {
        lab.stop_at(self.deadline);
        if self.strategy.is_guided() {
            lab.watch_pairs();
        }
    }

    fn try_batch(&self, lab: &mut Lab, mut batch: Batch) -> (Tally, Vec<Novelty>) {
        let mut tally = Tally::default();
        let mut novelties = Vec::new();
        take_outcome();
        for index in batch.indexes.clone().take_while(|_| (self.has_time)()) {
            lab.reset();
            let origin = self.origin(index, &mut batch);
            if index % CASES_PER_GLANCE == 0 && lab.has_time().is_err() {
                break;
            }
            let (size, verdict) = self.try_case(lab, &origin);
            // A case that was given up is not counted, so that a resumed search tries it again.
            if matches!(verdict, Ok(Pass::Discarded)) && (lab.is_overdue() || !(self.has_time)()) {
                break;
            }
            tally.counts.add(size, lab.longest_run(), take_outcome(), &verdict);
            let pairs = lab.take_new_pairs();
            if !pairs.is_empty() {
                novelties.push(Novelty { index, origin: origin.clone(), pairs });
            }
            if let Err(failure) = verdict
                && !self.known_failures.iter().any(|kind| kind == failure.kind())
            {
                tally.counterexample = Some(self.counterexample(index, &origin, failure));
                break;
            }
        }
        tally.rule_counts = self.rule_sets.iter().flat_map(|set| lab.take_counts(set)).collect();
        (tally, novelties)
    }
}

/// Some generators run machines, so making a case again takes a lab whose rule counts nobody reads.
fn with_scratch<T>(work: impl FnOnce(&Lab) -> T) -> T {
    thread_local!(static SCRATCH: RefCell<Lab> = RefCell::new(Lab::new(Limits::SEARCH)));
    SCRATCH.with_borrow_mut(|lab| {
        lab.reset();
        work(lab)
    })
}
