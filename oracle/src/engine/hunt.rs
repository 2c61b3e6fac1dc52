//! Finding the claim that kills a mutant.

use std::time::{Duration, Instant};

use semoracle_machines::Lab;

use super::claim::Standing;
use super::search::{Explorer, Found, Strategy, Stream};
use super::shrink::{Effort, Finding, shrink};
use super::subject::Subject;
use super::suite::{ClaimRef, MutantRef};

/// A mutant survives once each claim has had this many times its default cases.
const PATIENCE: u64 = 10;

/// In the first round, a claim earns this fraction of its default cases, so slow claims get fewer.
/// Rounds grow, so that a long hunt spends nothing on taking turns.
const FIRST_SHARE: f64 = 1.0 / 20_000.0;
const GROWTH: f64 = 1.2;

/// How many times as much a claim earns if it is known to kill a mutant of the same machine.
const AFFINITY: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct Hunt<'s> {
    pub mutant: MutantRef<'s>,
    pub seed: u64,
    pub strategy: Strategy,
}

pub struct Kill<'s> {
    pub claim: ClaimRef<'s>,
    /// How many cases of that claim it took; `check --mutant` with the same seed takes as many.
    pub cases: u64,
    pub finding: Finding,
}

struct Hunter<'s> {
    claim: ClaimRef<'s>,
    subject: Box<dyn Subject>,
    control: Box<dyn Subject>,
    explorer: Explorer,
    limit: u64,
    /// Cases earned in the first round, and not yet tried.
    wage: f64,
    credit: f64,
}

impl<'s> Hunt<'s> {
    /// Gives the claims that should hold turns at the mutant, until one is refuted or each has had
    /// `cases`. Also returns the time until then, without shrinking.
    pub fn run(self, lab: &mut Lab, cases: Option<u64>) -> (Option<Kill<'s>>, Duration) {
        let started = Instant::now();
        // A fixed example is no search, and cannot be shrunk.
        let mut hunters: Vec<_> = (self.mutant.family.claim_refs())
            .filter(|claim| claim.info().expected == Standing::Holds && !claim.info().is_fixed)
            .map(|claim| self.hunter(claim, cases.unwrap_or(PATIENCE * claim.info().default_cases)))
            .collect();
        let mut scale = 1.0;
        while !hunters.is_empty() {
            for hunter in &mut hunters {
                hunter.credit += scale * hunter.wage;
                let turn = hunter.credit as u64;
                hunter.credit -= turn as f64;
                let Some(found) = self.turn(lab, hunter, turn) else { continue };
                let (elapsed, claim, cases) = (started.elapsed(), hunter.claim, found.index + 1);
                let finding = shrink(&self.stream(hunter), found, Effort::Quick);
                return (Some(Kill { claim, cases, finding }), elapsed);
            }
            hunters.retain(|hunter| hunter.explorer.cases < hunter.limit);
            scale *= GROWTH;
        }
        (None, started.elapsed())
    }

    /// How many cases of `claim` alone kill the mutant, if `limit` are enough.
    pub fn cases_to_kill(self, lab: &mut Lab, claim: ClaimRef<'s>, limit: u64) -> Option<u64> {
        self.turn(lab, &mut self.hunter(claim, limit), limit).map(|found| found.index + 1)
    }

    fn hunter(self, claim: ClaimRef<'s>, limit: u64) -> Hunter<'s> {
        let machine = |id: &str| id.rsplit('/').next()?.split('-').next().map(str::to_owned);
        let info = claim.info();
        let is_akin = info.kills.as_deref().and_then(machine) == machine(self.mutant.name());
        let wage = info.default_cases.max(1) as f64 * FIRST_SHARE;
        let wage = wage * if is_akin { AFFINITY } else { 1.0 };
        let (subject, control) = (claim.subject(Some(self.mutant)), claim.subject(None));
        Hunter { claim, subject, control, explorer: Explorer::default(), limit, wage, credit: 0.0 }
    }

    fn stream<'t>(self, hunter: &'t Hunter<'_>) -> Stream<'t> {
        let stream = Stream::new(&*hunter.subject, self.seed, hunter.claim.info(), self.strategy);
        Stream { control: Some(&*hunter.control), ..stream }
    }

    fn turn(self, lab: &mut Lab, hunter: &mut Hunter<'s>, cases: u64) -> Option<Found> {
        let cases = cases.min(hunter.limit - hunter.explorer.cases);
        if cases == 0 {
            return None;
        }
        let mut explorer = std::mem::take(&mut hunter.explorer);
        let tally = self.stream(hunter).advance(lab, &mut explorer, cases);
        hunter.explorer = explorer;
        if tally.counts.cases < cases {
            // A case has failed, or an enumeration has run out.
            hunter.limit = hunter.explorer.cases;
        }
        tally.failure
    }
}
