//! Writing the files that users ask for.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::input::BadInput;

/// Replaces the file at `path` in one step, so that a crash leaves the old or the new one.
/// The path `-` is standard output.
pub fn replace(path: &Path, contents: &[u8]) -> Result<(), BadInput> {
    let write = || {
        if path == Path::new("-") {
            return io::stdout().write_all(contents);
        }
        // A link, or a device such as /dev/stdout, must stay what it is.
        if path.symlink_metadata().is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, contents);
        }
        let folder = folder_of(path);
        fs::create_dir_all(folder)?;
        let usual = Permissions::from_mode(0o666);
        let mut file = tempfile::Builder::new().permissions(usual).tempfile_in(folder)?;
        file.write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        // Not every file system can sync a folder.
        _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    };
    write().map_err(|error| cannot_write(path, error))
}

/// Finds out before a long search that its report could not be written.
pub fn ensure_writable(path: &Path) -> Result<(), BadInput> {
    let folder = folder_of(path);
    let probe = match path.metadata() {
        Ok(existing) if existing.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(_) => Ok(()),
        Err(_) if path == Path::new("-") => Ok(()),
        Err(_) => fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder).map(drop)),
    };
    probe.map_err(|error| cannot_write(path, error))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, error: io::Error) -> BadInput {
    BadInput::new(format!("cannot write {}: {error}", path.display()))
}
