//! A campaign summed over its searches.

use std::collections::BTreeMap;

use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::search::Counts;

use super::Contents;
use super::records::Progress;
use crate::results::{ClaimResult, Results, RuleCount};

impl Contents {
    pub fn cases(&self) -> u64 {
        self.progress.values().map(|progress| progress.counts.cases).fold(0, u64::saturating_add)
    }

    pub fn is_as_expected(&self) -> bool {
        self.findings.values().all(|finding| finding.is_expected())
    }

    /// Each claim with its worst finding. Claims that `catalog` no longer has come last.
    pub fn results(&self, catalog: &Catalog) -> Results {
        let mut by_claim = BTreeMap::<&str, Vec<&Progress>>::new();
        for progress in self.progress.values() {
            by_claim.entry(&progress.claim.id).or_default().push(progress);
        }
        for finding in self.findings.values() {
            by_claim.entry(&finding.claim).or_default();
        }
        let mut claims: Vec<_> =
            by_claim.iter().filter_map(|(id, parts)| self.result(catalog, id, parts)).collect();
        claims.sort_by_cached_key(|result| {
            let calculus =
                catalog.calculi.iter().position(|calculus| calculus.name == result.calculus);
            let claim = catalog.claims().position(|claim| claim.info().id == result.claim.id);
            [calculus, claim].map(|place| place.unwrap_or(usize::MAX))
        });
        let seed = self.searches().map(|search| search.seed).min().unwrap_or(0);
        let (strategy, mutant) =
            self.settings.clone().map(|s| (s.strategy, s.mutant)).unwrap_or_default();
        let sources = self.sources.values().cloned().collect();
        Results { sources, ..Results::new(catalog, seed, strategy, mutant, claims) }
    }

    fn result(&self, catalog: &Catalog, id: &str, parts: &[&Progress]) -> Option<ClaimResult> {
        let findings = self.findings.values().filter(|finding| finding.claim == id);
        let finding = findings.min_by_key(|finding| (finding.is_expected(), finding.demerit()));
        let calculus = parts.first().map(|part| &part.calculus).or(finding.map(|f| &f.calculus))?;
        let today = catalog.claims().map(|claim| claim.info()).find(|info| info.id == id);
        let external = Some(ClaimInfo::external(calculus)).filter(|external| external.id == id);
        let info = today
            .or(external.as_ref())
            .or(parts.first().map(|part| &part.claim))
            .cloned()
            .unwrap_or_else(|| {
                let expected = finding.map_or(Standing::Holds, |finding| finding.expected);
                ClaimInfo { expected, ..ClaimInfo::new(id.to_owned()) }
            });
        let mut counts = Counts::default();
        let mut rules = Vec::new();
        for part in parts {
            counts.append(&part.counts);
            for rule in part.rule_counts() {
                rule.add_to(&mut rules);
            }
        }
        counts.failed = counts.failed.max(finding.is_some().into());
        let strategy = self.settings.as_ref().map(|settings| settings.strategy).unwrap_or_default();
        let pairs = parts.iter().map(|part| part.pairs).max().unwrap_or(0);
        let mut result =
            ClaimResult::new(info, calculus, &counts, strategy).with_coverage(pairs, rules);
        result.seconds = parts.iter().map(|part| part.seconds).sum();
        if let Some(finding) = finding {
            result.set_counterexample(finding.counterexample.clone());
        }
        Some(result)
    }
}

impl Progress {
    fn rule_counts(&self) -> impl Iterator<Item = RuleCount> {
        self.rules.iter().flat_map(|(machine, rules)| {
            rules.iter().map(|(rule, count)| RuleCount {
                calculus: self.calculus.clone(),
                machine: machine.clone(),
                rule: rule.clone(),
                count: *count,
            })
        })
    }
}
