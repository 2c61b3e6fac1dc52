//! The calculi that a program knows, with their claims and mutants by id.

use std::ops::Deref;
use std::sync::Arc;

use semoracle_choices::Choices;

use crate::calculus::{AnyCalculus, AnyMutant};
use crate::claim::ClaimInfo;
use crate::lookup::{UnknownName, find, select};
use crate::property::AnyProperty;
use crate::semantics::AnySemantics;

pub struct Catalog {
    /// The name of the binary, for commands that reproduce a counterexample.
    pub command: String,
    pub calculi: Vec<AnyCalculus>,
}

/// One claim of a calculus.
#[derive(Clone, Copy)]
pub struct ClaimRef<'c> {
    pub calculus: &'c AnyCalculus,
    index: usize,
}

/// One mutant of a calculus.
#[derive(Clone, Copy)]
pub struct MutantRef<'c> {
    pub calculus: &'c AnyCalculus,
    index: usize,
}

impl Catalog {
    pub fn claims(&self) -> impl Iterator<Item = ClaimRef<'_>> + Clone {
        self.calculi.iter().flat_map(AnyCalculus::claim_refs)
    }

    pub fn mutants(&self) -> impl Iterator<Item = MutantRef<'_>> + Clone {
        self.calculi.iter().flat_map(|calculus| {
            (0..calculus.mutants.len()).map(move |index| MutantRef { calculus, index })
        })
    }

    pub fn calculus(&self, name: &str) -> Result<&AnyCalculus, UnknownName> {
        find("calculus", name, self.calculi.iter().map(|calculus| (&*calculus.name, calculus)))
    }

    /// The calculus called `name`, for a command that runs programs.
    pub fn runnable(&self, name: &str) -> Result<&AnyCalculus, UnknownName> {
        let calculus = self.calculus(name)?;
        match calculus.semantics.machines().is_empty() {
            true => Err(UnknownName(format!(
                "{name} has no machine, so it has no programs to run; declare a `program` and a `machine`"
            ))),
            false => Ok(calculus),
        }
    }

    pub fn claim(&self, id: &str) -> Result<ClaimRef<'_>, UnknownName> {
        find("claim", id, self.claims().map(|claim| (&*claim.info().id, claim)))
            .map_err(|error| self.with_hint(error, id))
    }

    pub fn mutant(&self, id: &str) -> Result<MutantRef<'_>, UnknownName> {
        find("mutant", id, self.mutants().map(|mutant| (mutant.id(), mutant)))
            .map_err(|error| self.with_hint(error, id))
    }

    /// An id of a calculus that is not known at all may be one of a rule file.
    fn with_hint(&self, error: UnknownName, id: &str) -> UnknownName {
        match id.split_once('/').map(|(name, _)| self.calculus(name)) {
            Some(Err(_)) => {
                UnknownName(format!("{}\nfor an id of a rule file, add --rules FILE", error.0))
            }
            _ => error,
        }
    }

    pub fn select_claims(&self, patterns: &[String]) -> Result<Vec<ClaimRef<'_>>, UnknownName> {
        let entries = self.claims().map(|claim| (&*claim.calculus.name, &*claim.info().id, claim));
        self.select("claim", patterns, entries.collect())
    }

    pub fn select_mutants(&self, patterns: &[String]) -> Result<Vec<MutantRef<'_>>, UnknownName> {
        let entries = self.mutants().map(|mutant| (&*mutant.calculus.name, mutant.id(), mutant));
        self.select("mutant", patterns, entries.collect())
    }

    /// A calculus that has no entry is known all the same, and selects nothing.
    fn select<T>(
        &self,
        what: &str,
        patterns: &[String],
        entries: Vec<(&str, &str, T)>,
    ) -> Result<Vec<T>, UnknownName> {
        let is_barren = |name: &String| {
            self.calculus(name).is_ok() && entries.iter().all(|(calculus, ..)| calculus != name)
        };
        let others: Vec<_> = patterns.iter().filter(|name| !is_barren(name)).cloned().collect();
        if others.is_empty() && !patterns.is_empty() {
            return Ok(Vec::new());
        }
        select(what, &others, entries)
    }
}

impl AnyCalculus {
    pub fn claim_refs(&self) -> impl Iterator<Item = ClaimRef<'_>> + Clone {
        (0..self.claims.len()).map(move |index| ClaimRef { calculus: self, index })
    }

    pub fn draw_claim(&self, choices: &mut Choices<'_>) -> ClaimRef<'_> {
        ClaimRef { calculus: self, index: choices.below(self.claims.len()) }
    }

    /// The correct machines, or those of `mutant` if that is of this calculus.
    pub fn semantics_with(&self, mutant: Option<MutantRef<'_>>) -> Arc<dyn AnySemantics> {
        match mutant.filter(|mutant| mutant.is_of(self)) {
            Some(mutant) => mutant.semantics.clone(),
            None => self.semantics.clone(),
        }
    }
}

impl<'c> ClaimRef<'c> {
    pub fn info(self) -> &'c ClaimInfo {
        &self.calculus.claims[self.index].info
    }

    /// What it tests of the correct machines, or of `mutant` if that is of the same calculus.
    pub fn property(self, mutant: Option<MutantRef<'_>>) -> Box<dyn AnyProperty> {
        let mutant = mutant.filter(|mutant| mutant.is_of(self.calculus));
        (self.calculus.claims[self.index].property)(mutant.map(|mutant| mutant.index))
    }

    /// The mutant that it is known to kill.
    pub fn kills(self) -> Option<&'c AnyMutant> {
        let id = self.info().kills.as_ref()?;
        self.calculus.mutants.iter().find(|mutant| mutant.id == *id)
    }
}

impl<'c> MutantRef<'c> {
    pub fn id(self) -> &'c str {
        &self.calculus.mutants[self.index].id
    }

    pub fn is_of(self, calculus: &AnyCalculus) -> bool {
        self.calculus.name == calculus.name
    }
}

impl Deref for MutantRef<'_> {
    type Target = AnyMutant;

    fn deref(&self) -> &AnyMutant {
        &self.calculus.mutants[self.index]
    }
}
