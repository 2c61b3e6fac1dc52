//! Joining the folders of shards.

use std::path::{Path, PathBuf};

use semoracle_engine::source::RuleSource;

use super::edits::{Edit, Versions, is_same_version};
use super::{Contents, Folder};
use crate::input::BadInput;

pub struct Merged {
    pub folder: Folder,
    /// All that it now holds.
    pub contents: Contents,
    pub edits: Vec<Edit>,
}

/// Adds the campaigns in `inputs` to the one in `output`.
///
/// Of each record the best copy is kept, so neither order nor repetition matters. Records of other
/// rules than those that are `given` are set aside.
pub fn merge(inputs: &[PathBuf], output: &Path, given: &[&RuleSource]) -> Result<Merged, BadInput> {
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
    let settings = settings.clone();
    let mut versions = Vec::from_iter(
        inputs.iter().zip(&parts).map(|(path, part)| (path.as_path(), part.versions())),
    );
    // Inputs that do not go together are refused before the output is made.
    common_versions(&versions, given)?;
    let (folder, mut all) = Folder::open(output, &settings)?;
    versions.push((output, all.versions()));
    let today = common_versions(&versions, given)?;

    let mut edits = Vec::from_iter(folder.adopt(&settings, &mut all, &today)?);
    for mut part in parts {
        let outdated = folder.set_aside_outdated(&settings, &mut part, &today)?;
        edits.extend(outdated.map(|(edit, _)| edit));
        folder.absorb(&mut all, &part)?;
        all.damaged.extend(part.damaged);
    }
    all.warnings.extend(empty.iter().map(|input| format!("{} is empty", input.display())));
    Ok(Merged { folder, contents: all, edits })
}

/// The rules of each calculus: those that are `given`, or else the ones that all folders have.
fn common_versions(
    folders: &[(&Path, Versions)],
    given: &[&RuleSource],
) -> Result<Versions, BadInput> {
    let mut common = Versions::new();
    for (path, versions) in folders {
        for (calculus, source) in versions {
            if let Some(&given) = given.iter().find(|given| given.calculus == *calculus) {
                common.insert(calculus.clone(), Some(given.clone()));
                continue;
            }
            let known = common.entry(calculus.clone()).or_insert_with(|| source.clone());
            if !is_same_version(known.as_ref(), source.as_ref()) {
                let first = folders.iter().find(|(_, versions)| versions.contains_key(calculus));
                let first = first.map_or(*path, |(first, _)| first).display();
                return Err(BadInput::new(format!(
                    "{first} and {} have tested different rules of {calculus}, so their counts do not add up\n\
                     to count only those of one rule file, and check all findings against it, add --rules FILE",
                    path.display()
                )));
            }
            // Shards may have the file in different places, and their order must not matter.
            if source.as_ref().map(RuleSource::name) < known.as_ref().map(RuleSource::name) {
                known.clone_from(source);
            }
        }
    }
    Ok(common)
}
