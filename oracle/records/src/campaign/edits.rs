//! What a campaign does when a rule file has been edited.
//!
//! The records of a folder are all of the rules in its `sources.json`. Before those change, the whole
//! campaign is copied to a folder in `earlier`, and the outdated records are removed. So a crash at
//! any point loses nothing, and never leaves old counts under new rules.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use semoracle_engine::source::RuleSource;

use super::records::Settings;
use super::{Contents, Folder, is_campaign};
use crate::input::BadInput;

/// The rules of some calculi, by name. A calculus that is compiled in has no source.
pub type Versions = BTreeMap<String, Option<RuleSource>>;

/// Records that were set aside, as they are of other rules.
pub struct Edit {
    pub calculi: BTreeSet<String>,
    pub cases: u64,
    /// A campaign of its own, which has them.
    pub kept_in: PathBuf,
}

pub(super) fn is_same_version(left: Option<&RuleSource>, right: Option<&RuleSource>) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => left.has_same_rules(right),
        (left, right) => left.is_none() && right.is_none(),
    }
}

impl Contents {
    /// The rules of each calculus that it knows.
    pub(super) fn versions(&self) -> Versions {
        let searched = self.progress.values().map(|progress| &progress.calculus);
        let refuted = self.findings.values().map(|finding| &finding.calculus);
        let names: BTreeSet<_> = searched.chain(refuted).chain(self.sources.keys()).collect();
        names.into_iter().map(|name| (name.clone(), self.sources.get(name).cloned())).collect()
    }

    /// Takes out the records of `calculi`, and the timelines, which add up all calculi.
    fn take(&mut self, calculi: &BTreeSet<String>) -> Contents {
        let findings = self.findings.extract_if(.., |_, one| calculi.contains(&one.calculus));
        let progress = self.progress.extract_if(.., |_, one| calculi.contains(&one.calculus));
        Contents {
            findings: findings.collect(),
            progress: progress.collect(),
            timelines: std::mem::take(&mut self.timelines),
            ..Contents::default()
        }
    }
}

impl Folder {
    /// Makes `today` the rules of this folder, which holds `contents`.
    pub fn adopt(
        &self,
        settings: &Settings,
        contents: &mut Contents,
        today: &Versions,
    ) -> Result<Option<Edit>, BadInput> {
        let mut edit = None;
        if let Some((found, outdated)) = self.set_aside_outdated(settings, contents, today)? {
            self.remove(&outdated)?;
            edit = Some(found);
        }
        let before = contents.sources.clone();
        contents.sources.retain(|calculus, _| !today.contains_key(calculus));
        for source in today.values().flatten() {
            contents.sources.insert(source.calculus.clone(), source.clone());
        }
        if contents.sources != before {
            self.write_sources(contents)?;
        }
        self.take_back(contents)?;
        Ok(edit)
    }

    /// If `contents` has records of other rules than `today`, keeps a copy of it in `earlier`, and
    /// takes those records out of it.
    pub(super) fn set_aside_outdated(
        &self,
        settings: &Settings,
        contents: &mut Contents,
        today: &Versions,
    ) -> Result<Option<(Edit, Contents)>, BadInput> {
        let mut outdated = contents.versions();
        outdated.retain(|calculus, stored| {
            today.get(calculus).is_some_and(|new| !is_same_version(stored.as_ref(), new.as_ref()))
        });
        if outdated.is_empty() {
            return Ok(None);
        }
        let kept_in = self.earlier(contents);
        let (copy, mut copied) = Folder::open(&kept_in, settings)?;
        copy.write_sources(contents)?;
        copy.absorb(&mut copied, contents)?;
        let calculi = outdated.into_keys().collect();
        let taken = contents.take(&calculi);
        Ok(Some((Edit { calculi, cases: taken.cases(), kept_in }, taken)))
    }

    /// An edit that is undone brings back what was counted before it.
    fn take_back(&self, contents: &mut Contents) -> Result<(), BadInput> {
        let place = self.earlier(contents);
        if contents.sources.is_empty() || !is_campaign(&place) {
            return Ok(());
        }
        let earlier = Contents::read(&place)?;
        let is_current = |(calculus, source): (&String, &Option<RuleSource>)| {
            is_same_version(source.as_ref(), contents.sources.get(calculus))
        };
        if earlier.versions().iter().all(is_current) {
            self.absorb(contents, &earlier)?;
        }
        Ok(())
    }
}
