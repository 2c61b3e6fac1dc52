//! What a campaign has not done, which every report of it must show.

use std::collections::BTreeSet;

use semoracle_engine::claim::Standing;
use semoracle_kernel::{clipped, separated};

use super::Contents;
use super::runner::MOST_SHARDS;
use crate::results::{ClaimResult, Results};

/// The bytes of a list of shards or claims that a message shows.
const LISTED_BYTES: usize = 400;

pub struct Gap {
    pub message: String,
    /// Whether the campaign does not pass because of it.
    pub fails: bool,
}

/// What a campaign is asked to have done.
#[derive(Clone, Copy, Default)]
pub struct Demands {
    /// Every shard has run to its end.
    pub all_shards: bool,
    /// A claim with this many cases gets no more, so it must have its verdict.
    pub cases: Option<u64>,
}

impl Contents {
    pub fn missing_shards(&self) -> Vec<u32> {
        let present: BTreeSet<_> = self.searches().map(|search| search.shard).collect();
        (0..self.shards().min(MOST_SHARDS)).filter(|shard| !present.contains(shard)).collect()
    }

    /// The shards with a search whose last run was stopped before its end, or is still going.
    pub fn incomplete_shards(&self) -> Vec<u32> {
        let stopped = self.timelines.values().filter(|timeline| timeline.is_cut_short);
        let shards: BTreeSet<_> = stopped.map(|timeline| timeline.search.shard).collect();
        shards.into_iter().collect()
    }

    fn shards(&self) -> u32 {
        self.settings.as_ref().map_or(0, |settings| settings.shards)
    }

    pub fn gaps(&self, results: &Results, demands: Demands) -> Vec<Gap> {
        let mut gaps = Vec::new();
        let shards = [
            ("missing shards", self.missing_shards()),
            ("incomplete shards, which were cut short", self.incomplete_shards()),
        ];
        for (what, shards) in shards.into_iter().filter(|(_, shards)| !shards.is_empty()) {
            let names = shards.iter().map(|shard| format!("{shard}/{}", self.shards()));
            gaps.push(Gap { message: listing(what, names), fails: demands.all_shards });
        }

        // An implementation is named to be tested, so it may not be left for later.
        let is_due = |result: &ClaimResult| {
            result.claim.is_external || demands.cases.is_some_and(|limit| result.cases >= limit)
        };
        let open =
            results.claims.iter().filter(|r| r.verdict == Standing::Inconclusive && is_due(r));
        let open: Vec<_> = open.map(|result| &result.claim.id).collect();
        if !open.is_empty() {
            gaps.push(Gap { message: listing("inconclusive", open), fails: true });
        } else if !has_any_verdict(results) {
            let message = "inconclusive: no claim has had enough cases for a verdict".to_owned();
            gaps.push(Gap { message, fails: true });
        }
        gaps
    }
}

/// Fixed examples and expected refutations come with the first few cases, so they count only if
/// there is nothing else.
fn has_any_verdict(results: &Results) -> bool {
    let is_searched = |r: &&ClaimResult| !r.claim.is_fixed && r.claim.expected == Standing::Holds;
    let has_verdict = |result: &ClaimResult| result.verdict != Standing::Inconclusive;
    match results.claims.iter().any(|result| is_searched(&result)) {
        true => results.claims.iter().filter(is_searched).any(has_verdict),
        false => results.claims.iter().any(has_verdict),
    }
}

fn listing(what: &str, items: impl IntoIterator<Item: std::fmt::Display> + Clone) -> String {
    format!("{what}: {}", clipped(separated(items, ", "), LISTED_BYTES))
}
