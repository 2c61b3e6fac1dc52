//! Writing a finding as a corpus file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use tempfile::NamedTempFile;

use super::format::FORMAT;
use crate::engine::claim::Standing;

/// One `[[case]]` to write.
#[derive(Serialize)]
pub struct SavedCase<'c> {
    pub name: String,
    pub claim: &'c str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mutant: Option<&'c str>,
    pub input: &'c str,
    pub expected: Standing,
}

/// Replaces the file at `path` in one step, so that a crash leaves the old or the new one.
pub fn save(path: &Path, cases: &[SavedCase<'_>]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Contents<'c> {
        format: u32,
        case: &'c [SavedCase<'c>],
    }

    let text =
        toml::to_string(&Contents { format: FORMAT, case: cases }).map_err(io::Error::other)?;
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    // Not every platform can sync a folder.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
