//! One claim within a running campaign: its search, and the record of it.

use semoracle_choices::Walk;
use semoracle_engine::claim::Standing;
use semoracle_engine::notation::Printed;
use semoracle_engine::search::{Origin, Search, SearchState, Tally};
use semoracle_engine::under_test::ClaimUnderTest;

use super::records::{KeptCase, Progress, SearchId, WalkPlace};
use crate::results::RuleCount;

/// A claim is left alone once it has failed in this many ways, which bounds the folder.
const MOST_KINDS: usize = 20;

/// Shares of time, against 1 for a claim whose coverage has levelled off.
const GROWING: f64 = 4.0;
const REFUTED_AS_EXPECTED: f64 = 0.1;

pub struct Worker<'t> {
    pub tested: &'t ClaimUnderTest<'t>,
    pub progress: Progress,
    /// Rebuilt from the kept cases when it is first needed.
    state: Option<SearchState>,
    pub known_failures: Vec<String>,
    /// The number of cases at which it stops.
    pub limit: u64,
}

impl<'t> Worker<'t> {
    pub fn new(
        tested: &'t ClaimUnderTest<'t>,
        search: SearchId,
        stored: Option<Progress>,
        limit: u64,
    ) -> Self {
        let progress = stored.unwrap_or_else(|| Progress {
            search,
            calculus: tested.calculus.name.clone(),
            claim: tested.info.clone(),
            seconds: 0.0,
            counts: Default::default(),
            rules: Default::default(),
            pairs: 0,
            kept: Vec::new(),
            walk: None,
            failures: Vec::new(),
        });
        let limit =
            if tested.info.is_fixed { limit.min((search.shard == 0).into()) } else { limit };
        Worker { tested, progress, state: None, known_failures: Vec::new(), limit }
    }

    pub fn has_work(&self) -> bool {
        self.progress.counts.cases < self.limit && self.known_failures.len() < MOST_KINDS
    }

    /// The worker with the least of this goes next. Coverage grows for as long as the latter half
    /// of the cases has added to it.
    pub fn time_for_share(&self) -> f64 {
        let Progress { seconds, kept, counts, .. } = &self.progress;
        let is_settled =
            self.tested.info.expected == Standing::Refuted && !self.known_failures.is_empty();
        match kept.last() {
            _ if is_settled => seconds / REFUTED_AS_EXPECTED,
            Some(last) if last.index >= counts.cases / 2 => seconds / GROWING,
            _ => *seconds,
        }
    }

    pub fn take_state(&mut self, search: &Search<'_>) -> SearchState {
        self.state.take().unwrap_or_else(|| {
            let origin = |kept: &KeptCase| match &kept.choices {
                Some(record) => Origin::Record(record.clone()),
                None => Origin::stored(&kept.text),
            };
            let kept = self.progress.kept.iter().map(|kept| (kept.index, origin(kept)));
            let property = self.tested.without_external.as_deref().unwrap_or(search.property);
            let mut state = SearchState::restore(&Search { property, ..*search }, kept);
            state.cases = self.progress.counts.cases;
            if let Some(WalkPlace { given, distance, ranks, has_any }) = self.progress.walk.clone()
            {
                state.walked = given;
                state.walk = Walk { distance, ranks, has_any, has_ended: false };
            }
            state
        })
    }

    /// Brings the record up to date after a turn.
    pub fn record(&mut self, search: &Search<'_>, state: SearchState, tally: &Tally, seconds: f64) {
        let progress = &mut self.progress;
        progress.seconds += seconds;
        progress.counts.append(&tally.counts);
        progress.pairs = state.pairs();
        for RuleCount { machine, rule, count, .. } in
            RuleCount::named(self.tested.calculus, &tally.rule_counts)
        {
            let rules = progress.rules.entry(machine).or_default();
            match rules.iter_mut().find(|(name, _)| *name == rule) {
                Some((_, sum)) => *sum = sum.saturating_add(count),
                None => rules.push((rule, count)),
            }
        }
        for kept in &state.kept[progress.kept.len()..] {
            let text = search.print(&kept.origin).unwrap_or_else(Printed::lost).text;
            let is_text = matches!(kept.origin, Origin::Text(_));
            let choices = (!is_text).then(|| kept.record(search).to_vec());
            progress.kept.push(KeptCase { index: kept.index, text, choices });
        }
        let Walk { distance, ranks, has_any, .. } = state.walk.clone();
        progress.walk = (state.walked > 0).then_some(WalkPlace {
            given: state.walked,
            distance,
            ranks,
            has_any,
        });
        self.state = Some(state);
    }
}
