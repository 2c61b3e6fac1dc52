//! How often each rule fired, over all the claims of a run.

use serde::Serialize;

use crate::engine::family::Family;

#[derive(Clone, Serialize)]
pub struct RuleCount {
    pub calculus: &'static str,
    pub machine: &'static str,
    pub rule: &'static str,
    pub count: u64,
}

#[derive(Default)]
pub struct Coverage<'s> {
    families: Vec<FamilyCoverage<'s>>,
}

struct FamilyCoverage<'s> {
    family: &'s Family,
    claims: usize,
    counts: Vec<u64>,
}

impl<'s> Coverage<'s> {
    /// Adds one claim's counts, which list the rules of `family` set after set.
    pub fn add(&mut self, family: &'s Family, counts: &[u64]) {
        if self.families.last().is_none_or(|last| last.family.name != family.name) {
            let rules = family.rule_sets.iter().map(|set| set.names().len()).sum();
            self.families.push(FamilyCoverage { family, claims: 0, counts: vec![0; rules] });
        }
        if let Some(last) = self.families.last_mut() {
            last.claims += 1;
            last.counts.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
    }

    /// The rules of each machine that ran, and of every machine of a calculus that was checked whole.
    pub fn into_counts(self) -> Vec<RuleCount> {
        let mut rules = Vec::new();
        for FamilyCoverage { family, claims, counts } in self.families {
            let mut counts = counts.into_iter();
            for set in &family.rule_sets {
                let (calculus, machine) = (family.name, set.machine());
                let of_set = set.names().iter().zip(&mut counts);
                let of_set: Vec<_> = of_set
                    .map(|(&rule, count)| RuleCount { calculus, machine, rule, count })
                    .collect();
                if claims == family.claims.len() || of_set.iter().any(|rule| rule.count > 0) {
                    rules.extend(of_set);
                }
            }
        }
        rules
    }
}
