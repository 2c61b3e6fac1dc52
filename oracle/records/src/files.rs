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
        let mode = path.metadata().map(|existing| existing.permissions()).ok();
        let at_first = Permissions::from_mode(if mode.is_some() { 0o600 } else { 0o666 });
        let mut file = tempfile::Builder::new().permissions(at_first).tempfile_in(folder)?;
        if let Some(mode) = mode {
            file.as_file().set_permissions(mode)?;
        }
        file.write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        // Not every file system can sync a folder.
        _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    };
    write().map_err(|error| cannot_write(path, error))
}

/// Writes a file that must not exist yet, not even as a link.
pub fn create(path: &Path, contents: &[u8]) -> Result<(), BadInput> {
    fs::create_dir_all(folder_of(path)).map_err(|error| cannot_write(path, error))?;
    let mut file = File::create_new(path).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            BadInput::new(format!("{} exists already, and is left as it is", path.display()))
        }
        _ => cannot_write(path, error),
    })?;
    let written = file.write_all(contents).inspect_err(|_| _ = fs::remove_file(path));
    written.map_err(|error| cannot_write(path, error))
}

/// Finds out before a long search that its report could not be written.
pub fn ensure_writable(path: &Path) -> Result<(), BadInput> {
    let folder = folder_of(path);
    let probe = match path.metadata() {
        Ok(existing) if existing.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        _ if path == Path::new("-") => Ok(()),
        // Opening a named pipe would wait for its reader.
        Ok(existing) if !existing.is_file() => Ok(()),
        _ if path.is_symlink() => File::options().append(true).create(true).open(path).map(drop),
        _ => fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder).map(drop)),
    };
    probe.map_err(|error| cannot_write(path, error))
}

/// Whether writing to `path` is writing to standard output.
pub fn is_stdout(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, error: io::Error) -> BadInput {
    BadInput::new(format!("cannot write {}: {error}", path.display()))
}
