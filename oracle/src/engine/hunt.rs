//! Finding the claim that kills a mutant.

use std::time::{Duration, Instant};

use semoracle_machines::{Lab, Limits};

use super::claim::Standing;
use super::search::Stream;
use super::shrink::{Effort, Finding, shrink};
use super::suite::{ClaimRef, MutantRef};

/// A mutant survives once each claim has had this many times its default cases.
const PATIENCE: u64 = 10;

/// Each turn, a claim tries this fraction of its default cases, so slow claims get fewer.
const TURNS_PER_DEFAULT: u64 = 5_000;

pub struct Kill<'s> {
    pub claim: ClaimRef<'s>,
    /// How many cases of that claim it took; `check --mutant` with the same seed takes as many.
    pub cases: u64,
    pub finding: Finding,
}

/// Gives the claims that should hold turns at `mutant`, until one is refuted or each has had
/// `cases`. Also returns the time until then, without shrinking.
pub fn hunt<'s>(
    mutant: MutantRef<'s>,
    seed: u64,
    cases: Option<u64>,
) -> (Option<Kill<'s>>, Duration) {
    let started = Instant::now();
    // A fixed example is no search, and cannot be shrunk.
    let is_hunter =
        |claim: &ClaimRef<'_>| claim.info().expected == Standing::Holds && !claim.info().is_fixed;
    let claims = mutant.family.claim_refs().filter(is_hunter);
    let mut hunters: Vec<_> = claims
        .map(|claim| {
            let limit = cases.unwrap_or(PATIENCE * claim.info().default_cases);
            (claim, claim.subject(Some(mutant)), 0..limit)
        })
        .collect();
    let mut lab = Lab::new(Limits::SEARCH);
    while hunters.iter().any(|(_, _, untried)| !untried.is_empty()) {
        for (claim, subject, untried) in &mut hunters {
            let stream = Stream::new(&**subject, seed, claim.info());
            let turn = claim.info().default_cases.div_ceil(TURNS_PER_DEFAULT).max(1);
            let tally = stream.scan(&mut lab, untried.start..untried.end.min(untried.start + turn));
            untried.start += tally.cases;
            let Some((index, failure)) = tally.failure else { continue };
            let elapsed = started.elapsed();
            // A case that the correct machines fail too says nothing about the mutant.
            if claim.subject(None).try_choices(&lab, &mut stream.choices(index)).1.is_ok() {
                let finding = shrink(&stream, index, failure, Effort::Quick);
                return (Some(Kill { claim: *claim, cases: index + 1, finding }), elapsed);
            }
        }
    }
    (None, started.elapsed())
}
