//! `check --watch`: running again each time that a rule file is saved.
//!
//! It looks at a few files several times a second. Unlike events from the kernel, that also works
//! for an editor that saves by renaming, through a link, and on a network or container mount.

use std::io::Write;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use semoracle_records::input::BadInput;
use semoracle_reports::terminal::{FAINT, styled};

use super::output::{Output, note};
use super::{Status, Stop};

const INTERVAL: Duration = Duration::from_millis(100);

/// What a save changes of a file, even one that keeps its length and its time of modification.
#[derive(PartialEq)]
struct Stamp {
    inode: u64,
    length: u64,
    modified: Option<SystemTime>,
    changed: (i64, i64),
}

impl Stamp {
    /// `None` if there is no such file, for now.
    fn of(path: &Path) -> Option<Stamp> {
        let file = path.metadata().ok().filter(|file| file.is_file())?;
        Some(Stamp {
            inode: file.ino(),
            length: file.len(),
            modified: file.modified().ok(),
            changed: (file.ctime(), file.ctime_nsec()),
        })
    }
}

/// Calls `round` again and again. That tells of each file before it reads it, so no save is missed.
pub fn watch(
    out: &mut Output,
    mut round: impl FnMut(&mut Output, &mut dyn FnMut(&Path)) -> Status,
) -> Status {
    let mut is_first = true;
    loop {
        let mut paths = Vec::new();
        let mut stamps = Vec::new();
        let status = round(out, &mut |path| {
            paths.push(path.to_owned());
            stamps.push(Stamp::of(path));
        });
        out.flush()?;
        let has_no_file = is_first && stamps.iter().all(Option::is_none);
        match status {
            Err(Stop::BadInput(error)) if !has_no_file => note(error.0),
            Err(stop) => return Err(stop),
            Ok(_) if has_no_file => Err(BadInput::new("--watch needs the path of a regular file"))?,
            Ok(_) => {}
        }
        let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        note(styled(FAINT, format_args!("\nwatching {}; Ctrl-C stops", names.join(", "))));
        wait_for_save(&paths, stamps);
        note(styled(FAINT, "\nsaved; checking again\n"));
        is_first = false;
    }
}

/// A save may take several steps, so this waits until the files have come to rest.
fn wait_for_save(paths: &[PathBuf], mut last: Vec<Option<Stamp>>) {
    let mut has_changed = false;
    loop {
        sleep(INTERVAL);
        let now: Vec<_> = paths.iter().map(|path| Stamp::of(path)).collect();
        if has_changed && now == last {
            return;
        }
        has_changed |= now != last;
        last = now;
    }
}
