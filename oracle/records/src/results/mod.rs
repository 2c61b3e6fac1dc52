//! What a search of many claims came to: the data behind every report.

pub mod background;
mod causes;
mod coverage;
mod examples;

use serde::{Deserialize, Serialize};

pub use causes::{Cause, Causes};
pub use coverage::RuleCount;
pub use examples::{ExampleResult, ExampleVerdict, Examples};

use crate::campaign::Contents;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::flaw::{Flaw, Grade};
use semoracle_engine::search::{Counts, Exhausted, Histogram, Outcomes, Strategy};
use semoracle_engine::source::RuleSource;

/// What `check --save` calls its results.
pub const RESULTS_FILE: &str = "results.json";

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub seed: u64,
    pub strategy: Strategy,
    pub mutant: Option<String>,
    pub claims: Vec<ClaimResult>,
    pub rules: Vec<RuleCount>,
    pub unfired_rules: Vec<RuleCount>,
    /// Those of the rule files, if they were run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub examples: Option<Examples>,
    /// The rule files that these results are of.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<RuleSource>,
}

#[derive(Serialize, Deserialize)]
pub struct ClaimResult {
    #[serde(flatten)]
    pub claim: ClaimInfo,
    pub calculus: String,
    pub verdict: Standing,
    pub as_expected: bool,
    pub cases: u64,
    pub nontrivial: u64,
    pub discarded: u64,
    pub mean_size: f64,
    pub seconds: f64,
    /// What an enumeration has covered in full.
    pub exhausted: Option<Exhausted>,
    pub counterexample: Option<Counterexample>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
}

#[derive(Serialize, Deserialize)]
pub struct Stats {
    pub sizes: Histogram,
    pub steps: Histogram,
    pub outcomes: Outcomes,
    pub refused: u64,
    /// Pairs of consecutive rules; 0 unless the strategy is guided by them.
    pub pairs: usize,
    /// The rules of each machine that ran.
    pub rules: Vec<RuleCount>,
}

impl ClaimResult {
    /// The result as far as `counts` tell it.
    pub fn new(claim: ClaimInfo, calculus: &str, counts: &Counts, strategy: Strategy) -> Self {
        let verdict = claim.standing(counts, strategy);
        let Counts { cases, nontrivial, discarded, refused, sizes, steps, outcomes, .. } =
            counts.clone();
        ClaimResult {
            as_expected: verdict == claim.expected,
            claim,
            calculus: calculus.to_owned(),
            verdict,
            cases,
            nontrivial,
            discarded,
            mean_size: counts.mean_size(),
            seconds: 0.0,
            exhausted: None,
            counterexample: None,
            stats: Some(Stats { sizes, steps, outcomes, refused, pairs: 0, rules: Vec::new() }),
        }
    }

    pub fn with_coverage(mut self, pairs: usize, rules: Vec<RuleCount>) -> ClaimResult {
        self.stats = self.stats.map(|stats| Stats { pairs, rules, ..stats });
        self
    }

    pub fn set_counterexample(&mut self, counterexample: Counterexample) {
        self.as_expected &= self.claim.expects(&counterexample.explanation);
        self.counterexample = Some(counterexample);
    }

    /// Its counterexample, and then those of other kinds that a campaign has found.
    pub fn counterexamples<'r>(
        &'r self,
        campaign: Option<&'r Contents>,
    ) -> Vec<&'r Counterexample> {
        let Some(first) = &self.counterexample else { return Vec::new() };
        let findings = campaign.into_iter().flat_map(|contents| contents.findings.values());
        let own = findings.filter(|finding| finding.claim == self.claim.id);
        let others =
            own.map(|finding| &finding.counterexample).filter(|c| c.kind() != first.kind());
        std::iter::once(first).chain(others).collect()
    }

    /// The flaw in a paper that this result bears out.
    pub fn shown_flaw(&self) -> Option<&Flaw> {
        self.claim.flaw.as_ref().filter(|_| self.as_expected)
    }

    /// The place of its counterexample among others: surprises, then flaws by grade, then the rest.
    pub fn rank(&self) -> (bool, bool, Option<Grade>) {
        let grade = self.shown_flaw().map(|flaw| flaw.grade);
        (self.as_expected, grade.is_none(), grade)
    }

    pub fn verdict_in_words(&self) -> &'static str {
        match (self.verdict, self.as_expected) {
            (Standing::Holds, true) => "holds",
            (Standing::Holds, false) => "holds, UNEXPECTED",
            (Standing::Refuted, true) => "refuted, as expected",
            (Standing::Refuted, false) => "refuted, UNEXPECTED",
            (Standing::Inconclusive, _) => "inconclusive",
        }
    }
}

/// How many of some claims ended in each way.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub held: usize,
    pub refuted: usize,
    pub unexpected: usize,
    pub cases: u64,
    pub seconds: f64,
}

impl Summary {
    pub fn of<'r>(claims: impl IntoIterator<Item = &'r ClaimResult>) -> Summary {
        let mut sum = Summary::default();
        for claim in claims {
            match claim.verdict {
                _ if !claim.as_expected => sum.unexpected += 1,
                Standing::Holds => sum.held += 1,
                _ => sum.refuted += 1,
            }
            sum.cases = sum.cases.saturating_add(claim.cases);
            sum.seconds += claim.seconds;
        }
        sum
    }
}

impl Results {
    pub fn new(
        catalog: &Catalog,
        seed: u64,
        strategy: Strategy,
        mutant: Option<String>,
        claims: Vec<ClaimResult>,
    ) -> Results {
        let rules = coverage::totals(catalog, &claims);
        let unfired_rules = rules.iter().filter(|rule| rule.count == 0).cloned().collect();
        let mut results = Results {
            seed,
            strategy,
            mutant,
            claims,
            rules,
            unfired_rules,
            examples: None,
            sources: Vec::new(),
        };
        results.keep_sources(catalog);
        results
    }

    pub fn with_examples(mut self, catalog: &Catalog, examples: Option<Examples>) -> Results {
        self.examples = examples;
        self.keep_sources(catalog);
        self
    }

    fn keep_sources(&mut self, catalog: &Catalog) {
        let sources = catalog.calculi.iter().filter_map(|calculus| calculus.source.as_ref());
        self.sources = sources.filter(|source| self.is_about(&source.calculus)).cloned().collect();
    }

    /// Whether a claim or an example is of this calculus.
    pub fn is_about(&self, calculus: &str) -> bool {
        let mut examples = self.examples.iter().flat_map(|examples| &examples.details);
        self.claims.iter().any(|claim| claim.calculus == calculus)
            || examples.any(|example| example.calculus == calculus)
    }

    pub fn failed_examples(&self) -> usize {
        self.examples.as_ref().map_or(0, |examples| examples.failed)
    }

    /// Results that were stored before flaws had grades get those of today.
    pub fn add_missing_grades(&mut self, catalog: &Catalog) {
        for result in self.claims.iter_mut().filter(|result| result.claim.flaw.is_none()) {
            let today = catalog.claims().find(|claim| claim.info().id == result.claim.id);
            result.claim.flaw = today.and_then(|claim| claim.info().flaw.clone());
        }
    }

    pub fn is_as_expected(&self) -> bool {
        self.failed_examples() == 0 && self.claims.iter().all(|claim| claim.as_expected)
    }
}
