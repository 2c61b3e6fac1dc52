//! Trying the cases of one claim, with a result that does not depend on the number of threads.

mod explorer;
mod histogram;
mod mutation;
mod parallel;
mod strategy;
mod tally;

use std::cell::RefCell;
use std::ops::Range;

use semoracle_generators::Choices;
use semoracle_machines::{Lab, Limits, RuleSet};

pub use explorer::Explorer;
pub use histogram::Histogram;
pub use parallel::Budget;
pub use strategy::{Exhausted, Shard, Strategy};
pub use tally::{Counts, FEWEST_NONTRIVIAL, Found, Outcomes, RAREST_NONTRIVIAL, Tally};

use super::agreement::take_outcome;
use super::claim::ClaimInfo;
use super::subject::{Printed, Subject};
use super::verdict::{Pass, Verdict};
use explorer::{Batch, Novelty};

/// Where one case comes from.
#[derive(Clone, Debug)]
pub enum Origin {
    Random(u64),
    /// A record with gaps, and the number of the random case that fills them.
    Mutated(Vec<u32>, u64),
    Record(Vec<u32>),
    Text(Printed),
}

/// The cases of one claim under one seed. Case `i` depends on those two, the strategy and `i` alone.
#[derive(Clone, Copy)]
pub struct Stream<'s> {
    pub subject: &'s dyn Subject,
    /// The same without a planted bug. A case that fails here too says nothing about the bug.
    pub control: Option<&'s dyn Subject>,
    pub default_cases: u64,
    pub strategy: Strategy,
    pub shard: Shard,
    /// The rules to count.
    pub rule_sets: &'s [&'static RuleSet],
    /// Kinds of failure that are counted and passed over.
    pub known_failures: &'s [String],
    /// Whether to go on, within a batch or a shrink. Only a slow external implementation needs it.
    pub has_time: &'s (dyn Fn() -> bool + Sync),
    pub is_aimed: bool,
    pub id: u64,
}

impl<'s> Stream<'s> {
    pub fn new(
        subject: &'s dyn Subject,
        seed: u64,
        claim: &ClaimInfo,
        strategy: Strategy,
    ) -> Stream<'s> {
        Stream {
            strategy: if claim.is_fixed { Strategy::Random } else { strategy },
            is_aimed: claim.is_aimed,
            ..Stream::named(subject, seed, &claim.id, claim.default_cases)
        }
    }

    /// A stream of random cases.
    pub fn named(
        subject: &'s dyn Subject,
        seed: u64,
        name: &str,
        default_cases: u64,
    ) -> Stream<'s> {
        Stream {
            subject,
            control: None,
            default_cases,
            strategy: Strategy::Random,
            shard: Shard::WHOLE,
            rule_sets: &[],
            known_failures: &[],
            has_time: &|| true,
            is_aimed: false,
            id: Choices::stream(seed, name),
        }
    }

    /// The choices that make a case, or else its text.
    fn choices<'o>(&self, origin: &'o Origin) -> Result<Choices<'o>, &'o Printed> {
        match origin {
            Origin::Random(number) => Ok(Choices::random(self.id, *number)),
            Origin::Mutated(record, number) => Ok(Choices::mutated(record, self.id, *number)),
            Origin::Record(record) => Ok(Choices::replay(record)),
            Origin::Text(printed) => Err(printed),
        }
    }

    /// Checks one case. It has no size if the parser refuses it.
    #[inline]
    pub fn try_case(&self, lab: &Lab, origin: &Origin) -> (Option<usize>, Verdict) {
        let (size, verdict) = self.try_on(self.subject, lab, origin);
        match self.control {
            Some(control) if verdict.is_err() && self.try_on(control, lab, origin).1.is_err() => {
                (size, Ok(Pass::Discarded))
            }
            _ => (size, verdict),
        }
    }

    #[inline]
    fn try_on(
        &self,
        subject: &dyn Subject,
        lab: &Lab,
        origin: &Origin,
    ) -> (Option<usize>, Verdict) {
        match self.choices(origin) {
            Ok(mut choices) => {
                let (size, verdict) = subject.try_choices(lab, &mut choices);
                (Some(size), verdict)
            }
            Err(case) => match subject.try_text(lab, &case.text) {
                Ok(verdict) => (Some(case.size), verdict),
                Err(_) => (None, Ok(Pass::Discarded)),
            },
        }
    }

    /// `None` if the generator panics.
    pub fn print(&self, lab: &Lab, origin: &Origin) -> Option<Printed> {
        match self.choices(origin) {
            Ok(mut choices) => self.subject.print(lab, &mut choices),
            Err(case) => self.subject.reprint(lab, &case.text),
        }
    }

    /// The choices that replay a case; none for one that was not generated.
    pub fn record(&self, origin: &Origin) -> Vec<u32> {
        let Ok(mut choices) = self.choices(origin).map(Choices::recording) else { return vec![] };
        self.draw(&mut choices);
        choices.into_record()
    }

    /// Some generators run machines, so this has a lab whose rule counts nobody reads.
    fn draw(&self, choices: &mut Choices<'_>) {
        thread_local!(static SCRATCH: RefCell<Lab> = RefCell::new(Lab::new(Limits::SEARCH)));
        SCRATCH.with_borrow_mut(|lab| {
            lab.reset();
            self.subject.draw(lab, choices);
        });
    }

    /// The first random case with one of these numbers that fails.
    pub fn random_failure(&self, lab: &mut Lab, numbers: Range<u64>) -> Option<Found> {
        numbers.take_while(|_| (self.has_time)()).find_map(|index| {
            lab.reset();
            let origin = Origin::Random(index);
            let failure = self.try_case(lab, &origin).1.err()?;
            Some(Found { index, origin, failure })
        })
    }

    /// Tries the next `cases` on this thread, or fewer if one fails or the stream ends.
    pub fn advance(&self, lab: &mut Lab, explorer: &mut Explorer, cases: u64) -> Tally {
        let (end, mut total) = (explorer.cases.saturating_add(cases), Tally::default());
        self.watch(lab);
        while total.failure.is_none()
            && (self.has_time)()
            && let Some(batch) = explorer.batch(self, explorer.cases..end)
        {
            let (tally, novelties) = self.run(lab, batch);
            explorer.absorb(tally.counts.cases, novelties);
            total.append(tally);
        }
        total
    }

    fn watch(&self, lab: &mut Lab) {
        if self.strategy.is_guided() {
            lab.watch_pairs();
        }
    }

    fn run(&self, lab: &mut Lab, mut batch: Batch) -> (Tally, Vec<Novelty>) {
        let (mut tally, mut novelties) = (Tally::default(), Vec::new());
        take_outcome();
        for index in batch.indexes.clone().take_while(|_| (self.has_time)()) {
            lab.reset();
            let origin = self.origin(index, &mut batch);
            let (size, verdict) = self.try_case(lab, &origin);
            tally.count(size, lab.longest_run(), take_outcome(), &verdict);
            let pairs = lab.take_new_pairs();
            if !pairs.is_empty() {
                novelties.push(Novelty { index, origin: origin.clone(), pairs });
            }
            match verdict {
                Ok(_) => {}
                Err(failure) if self.known_failures.iter().any(|kind| kind == failure.kind()) => {}
                Err(failure) => {
                    tally.failure = Some(Found { index, origin, failure });
                    break;
                }
            }
        }
        tally.rule_counts = self.rule_sets.iter().flat_map(|set| lab.take_counts(set)).collect();
        (tally, novelties)
    }
}

#[cfg(all(test, feature = "objects"))]
mod tests;
