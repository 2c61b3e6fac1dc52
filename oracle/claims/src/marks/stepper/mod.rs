//! The stepper (sections 3.3 to 3.6): its claims, and the command `step`.

mod cases;
mod lemmas;
mod simulation;
mod steps;
mod steps_are_programs;
mod theorems;

use semoracle_machines::marks::stepper::{annotate, clean, configs, reconstruct};
use semoracle_machines::{RuleName, RuleSet};
pub use steps::steps;

use super::Marks;
use crate::{Claim, Mutant};

/// One choice of each translation here.
#[derive(Clone)]
pub struct Parts {
    annotate: &'static dyn annotate::Rules,
    configs: &'static dyn configs::Rules,
    reconstruct: &'static dyn reconstruct::Rules,
    clean: &'static dyn clean::Rules,
}

impl Default for Parts {
    fn default() -> Parts {
        Parts {
            annotate: &annotate::Paper,
            configs: &configs::Paper,
            reconstruct: &reconstruct::Paper,
            clean: &clean::Paper,
        }
    }
}

pub fn rule_sets() -> Vec<&'static RuleSet> {
    vec![annotate::Rule::set(), reconstruct::Rule::set()]
}

pub fn claims() -> Vec<Claim<Marks>> {
    theorems::claims()
        .into_iter()
        .chain(lemmas::claims())
        .chain([steps_are_programs::claim()])
        .collect()
}

pub fn mutants() -> Vec<Mutant<Marks>> {
    let all = [
        Mutant::each(annotate::mutants::ALL, |m: &mut Marks, rules| m.stepper.annotate = rules),
        Mutant::each(configs::mutants::ALL, |m: &mut Marks, rules| m.stepper.configs = rules),
        Mutant::each(reconstruct::mutants::ALL, |m: &mut Marks, rules| {
            m.stepper.reconstruct = rules
        }),
        Mutant::each(clean::mutants::ALL, |m: &mut Marks, rules| m.stepper.clean = rules),
    ];
    all.into_iter().flatten().collect()
}
