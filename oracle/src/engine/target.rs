//! A claim bound to its machines, or a calculus bound to an external implementation.

use std::sync::Arc;
use std::time::Instant;

use semoracle_machines::{Lab, Limits};

use super::claim::ClaimInfo;
use super::counterexample::{Counterexample, quoted};
use super::family::Family;
use super::peer::{Nobody, Peer};
use super::search::{Found, Strategy, Stream};
use super::shrink::{Effort, Finding, shrink};
use super::subject::Subject;
use super::suite::{ClaimRef, MutantRef, Suite};
use crate::interrupt;

/// What a search is run on.
pub struct Target<'s> {
    pub family: &'s Family,
    pub info: ClaimInfo,
    pub subject: Box<dyn Subject>,
    /// The same without the external implementation, if there is one.
    pub alone: Option<Box<dyn Subject>>,
    /// The command that checks a case again, up to the case.
    replay: String,
}

impl<'s> Target<'s> {
    pub fn claim(suite: &Suite, claim: ClaimRef<'s>, mutant: Option<MutantRef<'_>>) -> Target<'s> {
        let info = claim.info().clone();
        let replay = format!("{} replay --claim {}{}", suite.command, info.id, planting(mutant));
        Target { family: claim.family, info, subject: claim.subject(mutant), alone: None, replay }
    }

    /// `peer` is what `command` starts.
    pub fn external(
        suite: &Suite,
        family: &'s Family,
        mutant: Option<MutantRef<'_>>,
        (command, peer): (&str, Arc<dyn Peer>),
    ) -> Target<'s> {
        let (name, index) = (family.name, mutant.and_then(|mutant| mutant.index_in(family)));
        Target {
            family,
            info: ClaimInfo::external(name),
            subject: family.code.against(index, peer),
            alone: Some(family.code.against(index, Arc::new(Nobody))),
            replay: format!(
                "{} diff {name} --external {}{}",
                suite.command,
                quoted(command),
                planting(mutant)
            ),
        }
    }

    pub fn stream(&self, seed: u64, strategy: Strategy) -> Stream<'_> {
        let stream = Stream::new(&*self.subject, seed, &self.info, strategy);
        Stream { rule_sets: &self.family.rule_sets, ..stream }
    }

    /// Stops at `deadline` or a signal. A fixed example stays as it is.
    pub fn shrink(
        &self,
        stream: Stream<'_>,
        found: Found,
        effort: Effort,
        deadline: Option<Instant>,
    ) -> Finding {
        if self.info.is_fixed {
            return Finding::of(&stream, &Lab::new(Limits::SEARCH), &found);
        }
        shrink(
            &Stream { has_time: &move || interrupt::has_time(deadline), ..stream },
            found,
            effort,
        )
    }

    pub fn counterexample(&self, finding: Finding) -> Counterexample {
        Counterexample::new(&*self.subject, finding, &self.replay)
    }
}

fn planting(mutant: Option<MutantRef<'_>>) -> String {
    mutant.map(|mutant| format!(" --mutant {}", mutant.id())).unwrap_or_default()
}
