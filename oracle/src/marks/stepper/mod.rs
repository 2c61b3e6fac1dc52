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

/// The steps of `program` as whole programs, from running its annotation for at most `fuel` steps.
pub fn steps<'a>(
    _: &Marks,
    _: &'a semoracle_machines::Lab,
    _program: &semoracle_machines::marks::Program<'a>,
    _fuel: u64,
) -> crate::Steps {
    crate::Steps::new(Vec::new(), semoracle_machines::Outcome::Stuck)
}
