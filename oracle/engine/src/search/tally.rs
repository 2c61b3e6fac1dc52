//! What a run of consecutive cases came to.

use semoracle_kernel::Outcome;
use serde::{Deserialize, Serialize};

use super::Histogram;
use crate::counterexample::Counterexample;
use crate::verdict::{Pass, Verdict};

/// The run ends at its first failure.
#[derive(Default)]
pub struct Tally {
    pub counts: Counts,
    /// How often each rule fired, set after set.
    pub rule_counts: Vec<u64>,
    pub counterexample: Option<Counterexample>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub cases: u64,
    pub nontrivial: u64,
    pub discarded: u64,
    /// The discarded cases that were enumerated texts, and that the parser refused.
    pub refused: u64,
    pub failed: u64,
    pub total_size: u64,
    pub largest: usize,
    pub sizes: Histogram,
    /// The longest run of any machine on each case.
    pub steps: Histogram,
    pub outcomes: Outcomes,
}

/// How the first machine ended, in the cases that compare machines.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcomes {
    value: u64,
    error: u64,
    stuck: u64,
    diverges: u64,
    unknown: u64,
}

impl Outcomes {
    fn of(&mut self, outcome: Outcome) -> &mut u64 {
        match outcome {
            Outcome::Value => &mut self.value,
            Outcome::Error => &mut self.error,
            Outcome::Stuck => &mut self.stuck,
            Outcome::Diverges => &mut self.diverges,
            Outcome::Unknown(_) => &mut self.unknown,
        }
    }

    pub fn named(&self) -> [(&'static str, u64); 5] {
        let Outcomes { value, error, stuck, diverges, unknown } = *self;
        [
            ("value", value),
            ("error", error),
            ("stuck", stuck),
            ("diverges", diverges),
            ("unknown", unknown),
        ]
    }
}

impl Counts {
    /// The cases that were read, and then discarded.
    pub fn given_up(&self) -> u64 {
        self.discarded.saturating_sub(self.refused)
    }

    pub fn mean_size(&self) -> f64 {
        self.total_size as f64 / self.cases.saturating_sub(self.refused).max(1) as f64
    }

    /// Counts one case. It has no size if the parser refused it.
    #[inline]
    pub(super) fn add(
        &mut self,
        size: Option<usize>,
        steps: u64,
        outcome: Option<Outcome>,
        verdict: &Verdict,
    ) {
        self.cases += 1;
        self.nontrivial += u64::from(matches!(verdict, Ok(Pass::Nontrivial) | Err(_)));
        self.discarded += u64::from(matches!(verdict, Ok(Pass::Discarded)));
        self.failed += u64::from(verdict.is_err());
        let Some(size) = size else {
            self.refused += 1;
            return;
        };
        self.total_size += size as u64;
        self.largest = self.largest.max(size);
        self.sizes.add(size as u64, 1);
        self.steps.add(steps, 1);
        if let Some(outcome) = outcome {
            *self.outcomes.of(outcome) += 1;
        }
    }

    pub fn append(&mut self, next: &Counts) {
        let (ours, theirs) = (&mut self.outcomes, &next.outcomes);
        for (sum, count) in [
            (&mut self.cases, next.cases),
            (&mut self.nontrivial, next.nontrivial),
            (&mut self.discarded, next.discarded),
            (&mut self.refused, next.refused),
            (&mut self.failed, next.failed),
            (&mut self.total_size, next.total_size),
            (&mut ours.value, theirs.value),
            (&mut ours.error, theirs.error),
            (&mut ours.stuck, theirs.stuck),
            (&mut ours.diverges, theirs.diverges),
            (&mut ours.unknown, theirs.unknown),
        ] {
            *sum = sum.saturating_add(count);
        }
        self.largest = self.largest.max(next.largest);
        self.sizes.append(&next.sizes);
        self.steps.append(&next.steps);
    }
}

impl Tally {
    pub fn append(&mut self, next: Tally) {
        self.counts.append(&next.counts);
        self.rule_counts.resize(self.rule_counts.len().max(next.rule_counts.len()), 0);
        for (sum, count) in self.rule_counts.iter_mut().zip(next.rule_counts) {
            *sum += count;
        }
        self.counterexample = next.counterexample;
    }
}
