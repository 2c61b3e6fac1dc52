//! Finding the claim that kills a mutant.
//!
//! The claims take turns, in rounds. In each round a claim gets a share of cases in proportion to
//! its default number, so slow claims get fewer.

use std::time::{Duration, Instant};

use semoracle_kernel::Lab;

use crate::Effort;
use crate::catalog::{ClaimRef, MutantRef};
use crate::claim::Standing;
use crate::counterexample::Counterexample;
use crate::property::AnyProperty;
use crate::search::{Search, SearchState, Strategy};

/// A mutant survives once each claim has had this many times its default cases.
const PATIENCE: u64 = 10;

/// The fraction of its default cases that a claim gets in the first round.
const FIRST_SHARE: f64 = 1.0 / 20_000.0;

/// Each round is this much longer than the last, so that a long hunt spends nothing on taking turns.
const GROWTH: f64 = 1.2;

/// A claim gets this many times its share if it is known to kill a mutant of the same machine.
const AFFINITY: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct Hunt<'c> {
    pub mutant: MutantRef<'c>,
    pub seed: u64,
    pub strategy: Strategy,
}

pub struct Kill<'c> {
    pub claim: ClaimRef<'c>,
    /// How many cases of that claim it took; `check --mutant` with the same seed takes as many.
    pub cases: u64,
    pub counterexample: Counterexample,
}

/// One claim within a hunt.
struct Hunter<'c> {
    claim: ClaimRef<'c>,
    planted: Box<dyn AnyProperty>,
    correct: Box<dyn AnyProperty>,
    state: SearchState,
    /// The number of cases at which it gives up.
    limit: u64,
    /// Its cases in the first round, which may be a fraction of one.
    share: f64,
    /// The fraction of a case that is left over from the rounds so far.
    leftover: f64,
}

impl<'c> Hunt<'c> {
    /// Gives the claims that should hold turns at the mutant, until one is refuted or each has had
    /// `cases`. Also returns the time until then, without shrinking.
    pub fn run(self, lab: &mut Lab, cases: Option<u64>) -> (Option<Kill<'c>>, Duration) {
        let started = Instant::now();
        // A fixed example is no search, and cannot be shrunk.
        let mut hunters: Vec<_> = (self.mutant.calculus.claim_refs())
            .filter(|claim| claim.info().expected == Standing::Holds && !claim.info().is_fixed)
            .map(|claim| self.hunter(claim, cases.unwrap_or(PATIENCE * claim.info().default_cases)))
            .collect();
        let mut scale = 1.0;
        while !hunters.is_empty() {
            for hunter in &mut hunters {
                let due = hunter.leftover + scale * hunter.share;
                hunter.leftover = due.fract();
                let Some(counterexample) = self.turn(lab, hunter, due as u64) else { continue };
                let elapsed = started.elapsed();
                let kill = Kill {
                    claim: hunter.claim,
                    cases: counterexample.index + 1,
                    counterexample: self.search(hunter).shrink(counterexample, Effort::Quick),
                };
                return (Some(kill), elapsed);
            }
            hunters.retain(|hunter| hunter.state.cases < hunter.limit);
            scale *= GROWTH;
        }
        (None, started.elapsed())
    }

    /// How many cases of `claim` alone kill the mutant, if `limit` are enough.
    pub fn cases_to_kill(self, lab: &mut Lab, claim: ClaimRef<'c>, limit: u64) -> Option<u64> {
        let counterexample = self.turn(lab, &mut self.hunter(claim, limit), limit)?;
        Some(counterexample.index + 1)
    }

    fn hunter(self, claim: ClaimRef<'c>, limit: u64) -> Hunter<'c> {
        let is_akin = claim.kills().is_some_and(|known| known.part == self.mutant.part);
        let share = claim.info().default_cases.max(1) as f64 * FIRST_SHARE;
        Hunter {
            claim,
            planted: claim.property(Some(self.mutant)),
            correct: claim.property(None),
            state: SearchState::default(),
            limit,
            share: if is_akin { share * AFFINITY } else { share },
            leftover: 0.0,
        }
    }

    fn search<'h>(self, hunter: &'h Hunter<'_>) -> Search<'h> {
        let search = Search::new(&*hunter.planted, self.seed, hunter.claim.info(), self.strategy);
        Search { control: Some(&*hunter.correct), ..search }
    }

    fn turn(self, lab: &mut Lab, hunter: &mut Hunter<'c>, cases: u64) -> Option<Counterexample> {
        let cases = cases.min(hunter.limit - hunter.state.cases);
        if cases == 0 {
            return None;
        }
        let mut state = std::mem::take(&mut hunter.state);
        let tally = self.search(hunter).advance(lab, &mut state, cases);
        hunter.state = state;
        if tally.counts.cases < cases {
            // A case has failed, or an enumeration has run out.
            hunter.limit = hunter.state.cases;
        }
        tally.counterexample
    }
}
