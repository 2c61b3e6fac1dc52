//! What the files of a campaign hold. A later format must still read all of this.

use std::collections::BTreeMap;

use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::search::{Counts, Strategy};
use semoracle_engine::source::RuleSource;
use semoracle_engine::under_test::ClaimUnderTest;
use serde::{Deserialize, Serialize};

/// A timeline is thinned out once it has this many points.
const MOST_POINTS: usize = 400;

/// What all searches in one folder have in common.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub strategy: Strategy,
    pub mutant: Option<String>,
    pub shards: u32,
}

impl Settings {
    /// The flags that give these settings.
    pub fn flags(&self) -> String {
        let mutant = self.mutant.iter().map(|id| format!(" --mutant {id}")).collect::<String>();
        let shard = if self.shards > 1 { format!(" --shard I/{}", self.shards) } else { "".into() };
        format!("--strategy {}{mutant}{shard}", self.strategy)
    }
}

/// The rule files that the records in one folder are of.
#[derive(Serialize, Deserialize)]
pub struct Sources {
    pub sources: Vec<RuleSource>,
}

/// What makes the cases of one run of a campaign differ from those of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SearchId {
    pub shard: u32,
    pub seed: u64,
}

/// How far one search has got with one claim.
#[derive(Clone, Serialize, Deserialize)]
pub struct Progress {
    pub search: SearchId,
    pub calculus: String,
    pub claim: ClaimInfo,
    pub seconds: f64,
    pub counts: Counts,
    /// By machine, each rule with its count.
    pub rules: BTreeMap<String, Vec<(String, u64)>>,
    pub pairs: usize,
    pub kept: Vec<KeptCase>,
    pub walk: Option<WalkPlace>,
    /// The cases that became findings, from which a damaged finding is made anew.
    pub failures: Vec<String>,
}

/// A case that reached a new pair of consecutive rules.
#[derive(Clone, Serialize, Deserialize)]
pub struct KeptCase {
    pub index: u64,
    pub text: String,
    /// Absent for an enumerated text.
    pub choices: Option<Vec<u32>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct WalkPlace {
    pub given: u64,
    pub distance: u32,
    pub ranks: Vec<u32>,
    pub has_any: bool,
}

/// A counterexample, filed under its claim.
#[derive(Clone, Serialize, Deserialize)]
pub struct Finding {
    pub claim: String,
    pub calculus: String,
    pub mutant: Option<String>,
    /// What is expected of the claim.
    pub expected: Standing,
    /// Whether the claim is expected to fail, but not in this way.
    #[serde(default)]
    pub is_other_kind: bool,
    pub is_shrunk: bool,
    pub as_found: String,
    #[serde(flatten)]
    pub counterexample: Counterexample,
}

impl Finding {
    /// Makes `counterexample` ready to show, and files it as one that is not shrunk yet.
    pub fn new(
        tested: &ClaimUnderTest<'_>,
        mutant: Option<String>,
        counterexample: Counterexample,
    ) -> Finding {
        Finding {
            claim: tested.info.id.clone(),
            calculus: tested.calculus.name.clone(),
            mutant,
            expected: tested.info.expected,
            is_other_kind: tested.info.expected == Standing::Refuted
                && !tested.info.expects(&counterexample.explanation),
            is_shrunk: false,
            as_found: counterexample.text.clone(),
            counterexample: tested.explain(counterexample),
        }
    }

    /// Two findings are the same if this is.
    pub fn key(&self) -> (String, String) {
        (self.claim.clone(), self.counterexample.kind().to_owned())
    }

    pub fn is_expected(&self) -> bool {
        self.expected == Standing::Refuted
            && !self.is_other_kind
            && !self.counterexample.explanation.is_panic()
    }

    /// Of two findings that are the same, the one with the lesser of these is kept.
    pub fn demerit(&self) -> impl Ord + use<> {
        let Counterexample { size, text, .. } = &self.counterexample;
        (
            !self.is_shrunk,
            self.counterexample.explanation.after.len(),
            *size,
            text.len(),
            serde_json::to_string(self).ok(),
        )
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Timeline {
    pub search: SearchId,
    pub points: Vec<Point>,
    /// Whether its last run has not reached the time or the cases that it was given.
    #[serde(default)]
    pub is_cut_short: bool,
}

/// The totals of a search after so many seconds.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Point {
    pub seconds: f64,
    pub cases: u64,
    pub pairs: usize,
    pub findings: usize,
}

impl Timeline {
    /// Points lie further apart the longer a search has run, and the last is always the latest.
    pub fn add(&mut self, point: Point) {
        if let [.., before, _] = self.points[..]
            && point.seconds - before.seconds < point.seconds / 100.0
        {
            self.points.pop();
        }
        if self.points.len() >= MOST_POINTS {
            self.points = self.points.iter().copied().step_by(2).collect();
        }
        self.points.push(point);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timeline_stays_short_and_ends_with_the_latest_point() {
        let mut timeline = Timeline {
            search: SearchId { shard: 0, seed: 0 },
            points: Vec::new(),
            is_cut_short: false,
        };
        for cases in 1..1_000_000 {
            timeline.add(Point { seconds: cases as f64, cases, ..Point::default() });
            assert!(timeline.points.len() <= MOST_POINTS);
        }
        assert_eq!((timeline.points[0].cases, timeline.points.last().unwrap().cases), (1, 999_999));
    }
}
