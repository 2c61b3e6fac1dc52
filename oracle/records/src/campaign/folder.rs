//! The folder of a campaign: where each record goes, and reading them all back.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use rustix::io::Errno;
use semoracle_choices::Choices;
use semoracle_engine::source::RuleSource;
use serde::de::DeserializeOwned;
use walkdir::WalkDir;

use super::records::{Finding, Progress, SearchId, Settings, Sources, Timeline};
use crate::input::BadInput;
use crate::store::{self, Unreadable};

const SETTINGS: &str = "campaign.json";
const SOURCES: &str = "sources.json";
const FINDINGS: &str = "findings";
const PROGRESS: &str = "progress";
const TIMELINES: &str = "timelines";
const DAMAGED: &str = "damaged";
const EARLIER: &str = "earlier";

/// All that a folder holds.
#[derive(Default)]
pub struct Contents {
    pub settings: Option<Settings>,
    /// By calculus, the rule file that its records are of.
    pub sources: BTreeMap<String, RuleSource>,
    pub findings: BTreeMap<(String, String), Finding>,
    pub progress: BTreeMap<(SearchId, String), Progress>,
    pub timelines: BTreeMap<SearchId, Timeline>,
    /// Each file that could not be read, and why.
    pub damaged: Vec<(PathBuf, String)>,
    /// Whatever else the user should know of the folder.
    pub warnings: Vec<String>,
}

pub fn is_campaign(path: &Path) -> bool {
    path.join(SETTINGS).is_file() || path.join(TIMELINES).is_dir()
}

/// The campaign that holds the file of a finding.
pub fn campaign_of(finding: &Path) -> Option<PathBuf> {
    let root = finding.parent()?.join("..");
    is_campaign(&root).then_some(root)
}

pub fn read_finding(path: &Path) -> Result<Finding, BadInput> {
    store::read(path).map_err(|error| error.refusal())
}

impl Contents {
    /// Reads a campaign, even one that is running, and changes nothing.
    pub fn read(root: &Path) -> Result<Contents, BadInput> {
        if !is_campaign(root) {
            return Err(BadInput::new(format!("{} holds no campaign", root.display())));
        }
        Contents::scan(root)
    }

    fn scan(root: &Path) -> Result<Contents, BadInput> {
        let mut all = Contents::default();
        all.settings = all.read_all::<Settings>(&root.join(SETTINGS))?.pop();
        for Sources { sources } in all.read_all(&root.join(SOURCES))? {
            all.sources.extend(sources.into_iter().map(|one| (one.calculus.clone(), one)));
        }
        for finding in all.read_all(&root.join(FINDINGS))? {
            all.add_finding(finding);
        }
        for progress in all.read_all(&root.join(PROGRESS))? {
            all.add_progress(progress);
        }
        for timeline in all.read_all(&root.join(TIMELINES))? {
            all.add_timeline(timeline);
        }
        Ok(all)
    }

    fn read_all<T: DeserializeOwned>(&mut self, path: &Path) -> Result<Vec<T>, BadInput> {
        let mut records = Vec::new();
        for path in record_files(path)? {
            match store::read(&path) {
                Ok(record) => records.push(record),
                Err(Unreadable::Damaged(why, _)) => self.damaged.push((path, why)),
                Err(Unreadable::Refused(error)) => return Err(error),
            }
        }
        Ok(records)
    }

    /// Each of these keeps the better of two records of one thing, so the order does not matter.
    /// It gives back the new record if that was kept.
    pub fn add_finding(&mut self, new: Finding) -> Option<&Finding> {
        keep_best(&mut self.findings, new.key(), new, |new, old| new.demerit() < old.demerit())
    }

    pub fn add_progress(&mut self, new: Progress) -> Option<&Progress> {
        let merit = |record: &Progress| (record.counts.cases, record.seconds);
        let key = (new.search, new.claim.id.clone());
        keep_best(&mut self.progress, key, new, |new, old| merit(new) > merit(old))
    }

    pub fn add_timeline(&mut self, new: Timeline) -> Option<&Timeline> {
        let merit = |record: &Timeline| {
            (record.points.last().map(|end| (end.cases, end.seconds)), !record.is_cut_short)
        };
        keep_best(&mut self.timelines, new.search, new, |new, old| merit(new) > merit(old))
    }

    pub fn searches(&self) -> impl Iterator<Item = SearchId> {
        self.timelines.keys().copied().chain(self.progress.keys().map(|(search, _)| *search))
    }
}

/// The files of records at or under `path`.
fn record_files(path: &Path) -> Result<Vec<PathBuf>, BadInput> {
    let mut files = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter(|_| path.exists()) {
        let path = entry.map_err(|error| BadInput::new(error.to_string()))?.into_path();
        let is_hidden = path.file_name().is_some_and(|n| n.as_encoded_bytes().starts_with(b"."));
        if path.extension().is_some_and(|end| end == "json") && path.is_file() && !is_hidden {
            files.push(path);
        }
    }
    Ok(files)
}

fn keep_best<K: Ord, T>(
    records: &mut BTreeMap<K, T>,
    key: K,
    new: T,
    is_better: impl Fn(&T, &T) -> bool,
) -> Option<&T> {
    let is_kept = records.get(&key).is_none_or(|old| is_better(&new, old));
    is_kept.then(|| &*records.entry(key).insert_entry(new).into_mut())
}

/// A campaign's folder, which no other process may write while this value lives.
pub struct Folder {
    root: PathBuf,
    _lock: File,
}

impl Folder {
    /// Opens or makes a campaign with these `settings`. Damaged files are set aside, and listed in
    /// the contents under their new names.
    pub fn open(root: &Path, settings: &Settings) -> Result<(Folder, Contents), BadInput> {
        let refuse = |why: String| BadInput::new(format!("cannot use {}: {why}", root.display()));
        if let Err(Unreadable::Refused(error)) = store::read::<Settings>(&root.join(SETTINGS))
            && root.join(SETTINGS).exists()
        {
            return Err(error);
        }
        let open = || File::options().create(true).append(true).open(root.join("lock"));
        let lock = store::create_folder(root).and_then(|()| open());
        let lock = lock.map_err(|error| refuse(error.to_string()))?;
        let warning = lock_outcome(lock.try_lock()).map_err(refuse)?;
        let folder = Folder { root: root.to_owned(), _lock: lock };
        let mut contents = Contents::scan(root)?;
        contents.warnings.extend(warning.map(|why| format!("{}: {why}", root.display())));
        if let Some(other) = contents.settings.as_ref().filter(|&other| other != settings) {
            let (theirs, ours) = (other.flags(), settings.flags());
            return Err(refuse(format!("its campaign is one of `{theirs}`, not of `{ours}`")));
        }
        for (path, _) in &mut contents.damaged {
            *path = folder.set_aside(path).map_err(|error| refuse(error.to_string()))?;
        }
        if contents.settings.replace(settings.clone()).is_none() {
            store::write(&root.join(SETTINGS), settings)?;
        }
        Ok((folder, contents))
    }

    fn set_aside(&self, path: &Path) -> std::io::Result<PathBuf> {
        let name =
            path.strip_prefix(&self.root).unwrap_or(path).to_string_lossy().replace('/', "-");
        let places =
            (1u64..).map(|number| self.root.join(DAMAGED).join(format!("{number}-{name}")));
        let place = places.into_iter().find(|place| !place.exists()).unwrap_or_default();
        store::create_folder(&self.root.join(DAMAGED))?;
        fs::rename(path, &place).map(|()| place)
    }

    pub fn write_finding(&self, finding: &Finding) -> Result<(), BadInput> {
        store::write(&self.root.join(finding.path()), finding)
    }

    pub fn write_progress(&self, progress: &Progress) -> Result<(), BadInput> {
        store::write(&self.root.join(progress.path()), progress)
    }

    pub fn write_timeline(&self, timeline: &Timeline) -> Result<(), BadInput> {
        store::write(&self.root.join(timeline.path()), timeline)
    }

    pub(super) fn write_sources(&self, contents: &Contents) -> Result<(), BadInput> {
        let sources = contents.sources.values().cloned().collect();
        store::write(&self.root.join(SOURCES), &Sources { sources })
    }

    /// Adds each record of `part` that is better than the one in `contents`, which are this folder's.
    pub(super) fn absorb(&self, contents: &mut Contents, part: &Contents) -> Result<(), BadInput> {
        for finding in part.findings.values() {
            if let Some(kept) = contents.add_finding(finding.clone()) {
                self.write_finding(kept)?;
            }
        }
        for progress in part.progress.values() {
            if let Some(kept) = contents.add_progress(progress.clone()) {
                self.write_progress(kept)?;
            }
        }
        for timeline in part.timelines.values() {
            if let Some(kept) = contents.add_timeline(timeline.clone()) {
                self.write_timeline(kept)?;
            }
        }
        Ok(())
    }

    /// Removes the file of each record in `part`, whatever it is called.
    pub(super) fn remove(&self, part: &Contents) -> Result<(), BadInput> {
        let is_finding = |one: Finding| part.findings.contains_key(&one.key());
        let is_progress = |one: Progress| part.progress.contains_key(&(one.search, one.claim.id));
        let is_timeline = |one: Timeline| part.timelines.contains_key(&one.search);
        self.remove_where(FINDINGS, is_finding)?;
        self.remove_where(PROGRESS, is_progress)?;
        self.remove_where(TIMELINES, is_timeline)
    }

    fn remove_where<T: DeserializeOwned>(
        &self,
        folder: &str,
        is_old: impl Fn(T) -> bool,
    ) -> Result<(), BadInput> {
        for path in record_files(&self.root.join(folder))? {
            if store::read(&path).is_ok_and(&is_old) {
                store::remove(&path)?;
            }
        }
        Ok(())
    }

    /// Where the campaign is kept as it stood under the rule files of `contents`.
    pub(super) fn earlier(&self, contents: &Contents) -> PathBuf {
        let texts = contents.sources.values().flat_map(RuleSource::texts);
        self.root.join(EARLIER).join(format!("{:016x}", texts.fold(0, Choices::stream)))
    }

    /// The findings under all earlier rule files. A damaged one is passed over.
    pub(super) fn earlier_findings(&self) -> Result<Vec<Finding>, BadInput> {
        let files = record_files(&self.root.join(EARLIER))?;
        let is_finding = |path: &&PathBuf| path.parent().is_some_and(|up| up.ends_with(FINDINGS));
        Ok(files.iter().filter(is_finding).filter_map(|path| store::read(path).ok()).collect())
    }
}

/// Some file systems, such as Lustre without its `flock` option, cannot lock. That is a warning.
fn lock_outcome(locking: Result<(), TryLockError>) -> Result<Option<String>, String> {
    let cannot_lock = [Errno::NOSYS, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOLCK];
    match locking {
        Ok(()) => Ok(None),
        Err(TryLockError::WouldBlock) => Err("it is locked, as another process is using it".into()),
        Err(TryLockError::Error(error)) => match Errno::from_io_error(&error) {
            Some(errno) if cannot_lock.contains(&errno) => Ok(Some(format!(
                "cannot lock ({error}); see to it that no other process writes this folder"
            ))),
            _ => Err(error.to_string()),
        },
    }
}

impl SearchId {
    fn name(self) -> String {
        format!("shard-{}-seed-{}", self.shard, self.seed)
    }
}

impl Progress {
    fn path(&self) -> PathBuf {
        let name = format!("{}.json", file_name(&self.claim.id));
        Path::new(PROGRESS).join(self.search.name()).join(name)
    }
}

impl Timeline {
    fn path(&self) -> PathBuf {
        Path::new(TIMELINES).join(format!("{}.json", self.search.name()))
    }
}

impl Finding {
    /// Where it is stored, within the folder.
    pub fn path(&self) -> PathBuf {
        let (claim, kind) = self.key();
        let name = format!("{}-{:08x}.json", file_name(&claim), Choices::stream(0, &kind) as u32);
        Path::new(FINDINGS).join(name)
    }
}

/// Different ids give different names, and none leaves its folder.
fn file_name(id: &str) -> String {
    let byte = |(index, byte): (usize, u8)| match byte {
        b'/' => "_".to_owned(),
        b'.' if index > 0 => ".".to_owned(),
        b'a'..=b'z' | b'0'..=b'9' | b'-' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    id.bytes().enumerate().map(byte).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_that_cannot_lock_is_a_warning_and_a_held_lock_is_not() {
        let failing = |errno: Errno| lock_outcome(Err(TryLockError::Error(errno.into())));
        assert!(failing(Errno::NOSYS).unwrap().unwrap().contains("cannot lock"));
        assert!(failing(Errno::IO).is_err());
        assert!(lock_outcome(Err(TryLockError::WouldBlock)).is_err());
    }
}
