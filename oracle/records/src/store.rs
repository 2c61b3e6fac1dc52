//! Versioned JSON files that a crash leaves whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::input::{BadInput, Source};

/// The version that this release writes. It reads this one and every earlier one.
const FORMAT: u64 = 1;

const LARGEST_FILE: u64 = 64 << 20;

pub enum Unreadable {
    /// What is wrong with the contents: in a line, and as an error with an excerpt.
    Damaged(String, BadInput),
    /// The file may be sound, so nothing may be done about it.
    Refused(BadInput),
}

impl Unreadable {
    /// For a file that a user named, which cannot just be passed over.
    pub fn refusal(self) -> BadInput {
        let (Unreadable::Damaged(_, error) | Unreadable::Refused(error)) = self;
        error
    }
}

/// `contents` with the version of the format, on one line.
pub fn encode(contents: &impl Serialize) -> Vec<u8> {
    let mut bytes = serde_json::to_vec(&Versioned { format: FORMAT, contents }).unwrap_or_default();
    bytes.push(b'\n');
    bytes
}

#[derive(Serialize)]
struct Versioned<T> {
    format: u64,
    #[serde(flatten)]
    contents: T,
}

pub fn read<T: DeserializeOwned>(path: &Path) -> Result<T, Unreadable> {
    #[derive(Deserialize)]
    struct Header {
        format: std::num::NonZeroU64,
    }

    let refuse = |why| Unreadable::Refused(BadInput::new(format!("{}: {why}", path.display())));
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    read.map_err(|error| refuse(error.to_string()))?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(refuse(format!(
            "it is larger than {} MiB, which is the limit",
            LARGEST_FILE >> 20
        )));
    }
    let source = Source::verbatim(&path.display().to_string(), &bytes)
        .map_err(|error| Unreadable::Damaged("it is no text".to_owned(), error))?;
    let damaged = |error| Unreadable::Damaged(format!("{error}"), located(&source, &error));
    // The version goes first, so that a newer file is refused as such and not taken for damaged.
    match serde_json::from_str::<Header>(&source.text).map_err(damaged)?.format.get() {
        ..=FORMAT => serde_json::from_str(&source.text).map_err(damaged),
        newer => Err(refuse(format!(
            "this is format {newer}, from a newer release; this one reads up to format {FORMAT}"
        ))),
    }
}

fn located(source: &Source, error: &serde_json::Error) -> BadInput {
    let lines = source.text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let start = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let start = start.min(source.text.len());
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(what, _)| what);
    source.error(start..start + 1, &format!("cannot read this file: {message}"))
}

/// Replaces the file in one step, synced. Only the holder of the folder's lock may do so.
pub fn write(path: &Path, contents: &impl Serialize) -> Result<(), BadInput> {
    let write = || {
        let bytes = encode(contents);
        let folder = path.parent().unwrap_or(path);
        let draft = path.with_extension("tmp");
        create_folder(folder)?;
        let mut file = File::create(&draft)?;
        let written = file.write_all(&bytes).and_then(|()| file.sync_all());
        written.inspect_err(|_| _ = fs::remove_file(&draft))?;
        fs::rename(&draft, path)?;
        sync(folder);
        io::Result::Ok(())
    };
    write().map_err(|error| BadInput::new(format!("cannot write {}: {error}", path.display())))
}

pub fn remove(path: &Path) -> Result<(), BadInput> {
    let removed = fs::remove_file(path);
    removed.map_err(|error| BadInput::new(format!("cannot remove {}: {error}", path.display())))?;
    sync(path.parent().unwrap_or(path));
    Ok(())
}

pub fn create_folder(folder: &Path) -> io::Result<()> {
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
        for parent in folder.ancestors().skip(1).take(2) {
            sync(parent);
        }
    }
    Ok(())
}

/// Not every file system can sync a folder.
fn sync(folder: &Path) {
    _ = File::open(folder).and_then(|folder| folder.sync_all());
}
