//! Checking the findings of earlier rules against those of today.

use std::collections::{BTreeMap, BTreeSet};

use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::notation::Printed;
use semoracle_engine::under_test::{ClaimUnderTest, loading};
use semoracle_kernel::{Lab, Limits};
use serde::Serialize;

use super::edits::Edit;
use super::records::Finding;
use super::{Contents, Folder};
use crate::external::External;
use crate::input::BadInput;

/// What has become of an earlier finding.
#[derive(Serialize)]
pub struct Rechecked {
    pub claim: String,
    pub kind: String,
    pub text: String,
    pub fate: Fate,
}

/// Of several cases of one finding, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    /// Its claim or its mutant is gone, or it needs an implementation that this run does not have.
    NotChecked,
    /// Its text is no case of the claim any more.
    Unreadable,
    Mended,
    StillFailing,
}

impl Fate {
    pub fn in_words(self) -> &'static str {
        match self {
            Fate::NotChecked => "not checked, as this run does not have its claim",
            Fate::Unreadable => "no longer a case of its claim",
            Fate::Mended => "mended",
            Fate::StillFailing => "still failing",
        }
    }
}

pub struct Recheck<'r> {
    pub folder: &'r Folder,
    /// Those that can be checked today.
    pub claims: &'r [&'r ClaimUnderTest<'r>],
    pub external: Option<&'r External>,
    /// What this run has set aside.
    pub edits: &'r [Edit],
}

impl Recheck<'_> {
    /// Files each earlier finding that still fails. Tells of those, and after an edit of all others.
    ///
    /// Every run does this, so that neither a crash nor a bug that comes back loses a finding.
    pub fn run(&self, contents: &mut Contents) -> Result<Vec<Rechecked>, BadInput> {
        self.follow_moved_files(contents)?;
        let mut earlier = self.folder.earlier_findings()?;
        earlier.sort_by_cached_key(Finding::demerit);
        let mut seen = BTreeSet::new();
        earlier.retain(|old| {
            seen.insert((old.key(), old.counterexample.text.clone(), old.as_found.clone()))
        });

        let mut told = BTreeMap::<_, Rechecked>::new();
        for old in earlier {
            let is_edited = self.edits.iter().any(|edit| edit.calculi.contains(&old.calculus));
            if !is_edited && contents.findings.contains_key(&old.key()) {
                continue;
            }
            let known = contents.findings.len();
            let fate = self.check(&old, contents)?;
            let is_news = is_edited || contents.findings.len() > known;
            if is_news && told.get(&old.key()).is_none_or(|other| other.fate < fate) {
                let (claim, kind) = old.key();
                told.insert(
                    old.key(),
                    Rechecked { claim, kind, text: old.counterexample.text, fate },
                );
            }
        }
        Ok(told.into_values().collect())
    }

    fn claim_of(&self, finding: &Finding) -> Option<&ClaimUnderTest<'_>> {
        self.claims.iter().copied().find(|tested| tested.info.id == finding.claim)
    }

    fn check(&self, old: &Finding, contents: &mut Contents) -> Result<Fate, BadInput> {
        let stands_alone = old.counterexample.explanation.after.is_empty();
        let Some(tested) = self.claim_of(old).filter(|_| stands_alone) else {
            return Ok(Fate::NotChecked);
        };
        let mut fate = Fate::Unreadable;
        // A fix may cure the shrunk case, and not the one that it came from.
        for text in [&old.counterexample.text, &old.as_found] {
            let lab = Lab::new(Limits::RUN);
            let Ok(verdict) = tested.property.try_text(&lab, text) else { continue };
            self.external.map_or(Ok(()), External::has_started)?;
            let Err(failure) = verdict else {
                fate = Fate::Mended;
                continue;
            };
            let case = tested.property.notation().reprint(&lab, text);
            let case =
                case.unwrap_or(Printed { text: text.clone(), size: old.counterexample.size });
            let finding =
                Finding::new(tested, old.mutant.clone(), Counterexample::new(case, failure));
            let is_shrunk = old.is_shrunk && *text == old.counterexample.text;
            if !contents.findings.contains_key(&finding.key())
                && let Some(kept) = contents.add_finding(Finding { is_shrunk, ..finding })
            {
                self.folder.write_finding(kept)?;
            }
            return Ok(Fate::StillFailing);
        }
        Ok(fate)
    }

    /// The command that reproduces a finding names its rule file.
    fn follow_moved_files(&self, contents: &mut Contents) -> Result<(), BadInput> {
        for finding in contents.findings.values_mut() {
            let Some(tested) = self.claim_of(finding) else { continue };
            let flag = format!("{} ", loading(tested.calculus));
            if !finding.counterexample.reproduce.contains(&flag) {
                finding.counterexample = tested.explain(finding.counterexample.clone());
                self.folder.write_finding(finding)?;
            }
        }
        Ok(())
    }
}
