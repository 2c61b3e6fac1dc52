//! One claim within a running campaign: its search, and the record of it.

use semoracle_generators::Walk;
use semoracle_machines::{Lab, Limits};

use super::records::{KeptCase, Progress, Search, WalkPlace};
use crate::engine::claim::Standing;
use crate::engine::search::{Explorer, Origin, Stream, Tally};
use crate::engine::subject::Printed;
use crate::engine::target::Target;
use crate::results::RuleCount;

/// A claim is left alone once it has failed in this many ways, which bounds the folder.
const MOST_KINDS: usize = 20;

/// Shares of time, against 1 for a claim whose coverage has levelled off.
const GROWING: f64 = 4.0;
const REFUTED_AS_EXPECTED: f64 = 0.1;

pub struct Worker<'t> {
    pub target: &'t Target<'t>,
    pub progress: Progress,
    /// Rebuilt from the kept cases when it is first needed.
    explorer: Option<Explorer>,
    pub known_failures: Vec<String>,
    /// The number of cases at which it stops.
    pub limit: u64,
}

impl<'t> Worker<'t> {
    pub fn new(
        target: &'t Target<'t>,
        search: Search,
        stored: Option<Progress>,
        limit: u64,
    ) -> Self {
        let progress = stored.unwrap_or_else(|| Progress {
            search,
            calculus: target.family.name.to_owned(),
            claim: target.info.clone(),
            seconds: 0.0,
            counts: Default::default(),
            rules: Default::default(),
            pairs: 0,
            kept: Vec::new(),
            walk: None,
            failures: Vec::new(),
        });
        let limit =
            if target.info.is_fixed { limit.min((search.shard == 0).into()) } else { limit };
        Worker { target, progress, explorer: None, known_failures: Vec::new(), limit }
    }

    pub fn has_work(&self) -> bool {
        self.progress.counts.cases < self.limit && self.known_failures.len() < MOST_KINDS
    }

    /// The worker with the least of this goes next. Coverage grows for as long as the latter half
    /// of the cases has added to it.
    pub fn time_for_share(&self) -> f64 {
        let Progress { seconds, kept, counts, .. } = &self.progress;
        let is_settled =
            self.target.info.expected == Standing::Refuted && !self.known_failures.is_empty();
        match kept.last() {
            _ if is_settled => seconds / REFUTED_AS_EXPECTED,
            Some(last) if last.index >= counts.cases / 2 => seconds / GROWING,
            _ => *seconds,
        }
    }

    pub fn take_explorer(&mut self, stream: &Stream<'_>) -> Explorer {
        self.explorer.take().unwrap_or_else(|| {
            let origin = |kept: &KeptCase| match &kept.choices {
                Some(record) => Origin::Record(record.clone()),
                None => Origin::Text(Printed { text: kept.text.clone(), size: 0 }),
            };
            let kept = self.progress.kept.iter().map(|kept| (kept.index, origin(kept)));
            let subject = self.target.alone.as_deref().unwrap_or(stream.subject);
            let mut explorer = Explorer::restore(&Stream { subject, ..*stream }, kept);
            explorer.cases = self.progress.counts.cases;
            if let Some(WalkPlace { given, distance, ranks, has_any }) = self.progress.walk.clone()
            {
                (explorer.walked, explorer.walk) =
                    (given, Walk { distance, ranks, has_any, has_ended: false });
            }
            explorer
        })
    }

    /// Brings the record up to date after a turn.
    pub fn record(&mut self, stream: &Stream<'_>, explorer: Explorer, tally: &Tally, seconds: f64) {
        let (progress, mut lab) = (&mut self.progress, Lab::new(Limits::SEARCH));
        progress.seconds += seconds;
        progress.counts.append(&tally.counts);
        progress.pairs = explorer.pairs();
        for RuleCount { machine, rule, count, .. } in
            RuleCount::named(self.target.family, &tally.rule_counts)
        {
            let rules = progress.rules.entry(machine).or_default();
            match rules.iter_mut().find(|(name, _)| *name == rule) {
                Some((_, sum)) => *sum = sum.saturating_add(count),
                None => rules.push((rule, count)),
            }
        }
        for kept in &explorer.kept[progress.kept.len()..] {
            lab.reset();
            let text = stream.print(&lab, &kept.origin).unwrap_or_else(Printed::lost).text;
            let is_text = matches!(kept.origin, Origin::Text(_));
            let choices = (!is_text).then(|| kept.record(stream).to_vec());
            progress.kept.push(KeptCase { index: kept.index, text, choices });
        }
        let Walk { distance, ranks, has_any, .. } = explorer.walk.clone();
        progress.walk = (explorer.walked > 0).then_some(WalkPlace {
            given: explorer.walked,
            distance,
            ranks,
            has_any,
        });
        self.explorer = Some(explorer);
    }
}
