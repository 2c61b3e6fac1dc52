//! Worked examples, findings and regressions, embedded so that an installed binary has them.

use include_dir::{Dir, include_dir};

static CASES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/cases");

/// Every corpus file, as its path below `cases/` and its text, in the order of the paths.
pub fn files() -> Vec<(&'static str, &'static str)> {
    let files = CASES.dirs().flat_map(Dir::files);
    let mut files: Vec<_> =
        files.filter_map(|file| file.path().to_str().zip(file.contents_utf8())).collect();
    files.sort_unstable();
    files
}
