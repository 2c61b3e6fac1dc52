//! Placeholder.

use semoracle_machines::RuleSet;

use super::Marks;
use crate::{Claim, Mutant};

/// One choice of each translation here.
#[derive(Clone, Default)]
pub struct Parts {}

pub fn rule_sets() -> Vec<&'static RuleSet> {
    Vec::new()
}

pub fn claims() -> Vec<Claim<Marks>> {
    Vec::new()
}

pub fn mutants() -> Vec<Mutant<Marks>> {
    Vec::new()
}
