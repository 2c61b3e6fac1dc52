//! Joining the folders of shards.

use std::path::{Path, PathBuf};

use super::{Contents, Folder};
use crate::input::BadInput;

/// Adds the campaigns in `inputs` to the one in `output`, and gives all that it then holds.
///
/// Of each record the best copy is kept, so neither order nor repetition matters.
pub fn merge(inputs: &[PathBuf], output: &Path) -> Result<Contents, BadInput> {
    // A shard that never started leaves an empty folder, and is then missing like any other.
    let is_empty =
        |input: &&PathBuf| input.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    let (empty, inputs): (Vec<_>, Vec<_>) = inputs.iter().partition(is_empty);
    let parts = inputs.iter().map(|input| Contents::read(input)).collect::<Result<Vec<_>, _>>()?;
    let mut known =
        inputs.iter().zip(&parts).filter_map(|(path, part)| Some((path, part.settings.as_ref()?)));
    let no_settings = || BadInput::new("none of the folders has a sound campaign.json");
    let (first, settings) = known.next().ok_or_else(no_settings)?;
    if let Some((path, other)) = known.find(|(_, other)| *other != settings) {
        let (first, path) = (first.display(), path.display());
        let (these, those) = (settings.flags(), other.flags());
        let message = format!("{first} is a campaign of `{these}`, but {path} is one of `{those}`");
        return Err(BadInput::new(message));
    }
    let (folder, mut all) = Folder::open(output, settings)?;
    for part in parts {
        for finding in part.findings.into_values() {
            if let Some(kept) = all.add_finding(finding) {
                folder.write_finding(kept)?;
            }
        }
        for progress in part.progress.into_values() {
            if let Some(kept) = all.add_progress(progress) {
                folder.write_progress(kept)?;
            }
        }
        for timeline in part.timelines.into_values() {
            if let Some(kept) = all.add_timeline(timeline) {
                folder.write_timeline(kept)?;
            }
        }
        all.damaged.extend(part.damaged);
    }
    all.warnings.extend(empty.iter().map(|input| format!("{} is empty", input.display())));
    Ok(all)
}
