//! How often each rule fired.

use std::collections::HashMap;

use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use serde::{Deserialize, Serialize};

use super::ClaimResult;

#[derive(Clone, Serialize, Deserialize)]
pub struct RuleCount {
    pub calculus: String,
    pub machine: String,
    pub rule: String,
    pub count: u64,
}

impl RuleCount {
    /// The rules of each machine that ran. `counts` lists those of `calculus`, set after set.
    pub fn named(calculus: &AnyCalculus, counts: &[u64]) -> Vec<RuleCount> {
        let mut counts = counts.iter().copied();
        of_calculus(calculus, false, |_, _| counts.next().unwrap_or(0))
    }

    pub fn add_to(self, sums: &mut Vec<RuleCount>) {
        match sums.iter_mut().find(|sum| sum.rule == self.rule && sum.machine == self.machine) {
            Some(sum) => sum.count = sum.count.saturating_add(self.count),
            None => sums.push(self),
        }
    }

    pub fn by_machine(rules: &[RuleCount]) -> impl Iterator<Item = &[RuleCount]> {
        rules.chunk_by(|a, b| (&a.calculus, &a.machine) == (&b.calculus, &b.machine))
    }
}

/// The rules of each machine that ran, and of every machine of a calculus that was checked whole.
pub fn totals(catalog: &Catalog, claims: &[ClaimResult]) -> Vec<RuleCount> {
    let totals = |calculus: &AnyCalculus| {
        let claims = claims.iter().filter(|claim| claim.calculus == calculus.name);
        let is_whole = claims.clone().count() == calculus.claims.len().max(1);
        let mut sums = HashMap::new();
        for rule in claims.flat_map(|claim| &claim.stats).flat_map(|stats| &stats.rules) {
            let sum = sums.entry((&*rule.machine, &*rule.rule)).or_insert(0u64);
            *sum = sum.saturating_add(rule.count);
        }
        of_calculus(calculus, is_whole, |machine, rule| {
            sums.get(&(machine, rule)).map_or(0, |n| *n)
        })
    };
    catalog.calculi.iter().flat_map(totals).collect()
}

fn of_calculus(
    calculus: &AnyCalculus,
    with_idle_machines: bool,
    mut count: impl FnMut(&'static str, &'static str) -> u64,
) -> Vec<RuleCount> {
    let mut rules = Vec::new();
    for set in &calculus.rule_sets {
        let counts: Vec<_> = set.names().iter().map(|rule| count(set.machine(), rule)).collect();
        if with_idle_machines || counts.iter().any(|&count| count > 0) {
            rules.extend(set.names().iter().zip(counts).map(|(&rule, count)| RuleCount {
                calculus: calculus.name.to_owned(),
                machine: set.machine().to_owned(),
                rule: rule.to_owned(),
                count,
            }));
        }
    }
    rules
}
