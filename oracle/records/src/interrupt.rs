//! Ctrl-C and SIGTERM, for the commands that have something to put away first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::time::Instant;

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a signal only asks to stop. A second Ctrl-C ends the process.
pub fn catch() {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        // If one of these fails, that signal ends the process, which loses nothing reported.
        _ = flag::register_conditional_default(SIGINT, REQUESTED.clone());
        _ = flag::register(SIGINT, REQUESTED.clone());
        _ = flag::register(SIGTERM, REQUESTED.clone());
        // A write past a limit on file size then fails as it does on a full disk.
        _ = flag::register(SIGXFSZ, Arc::default());
    });
}

pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Whether neither a signal nor `deadline` has come.
pub fn has_time(deadline: Option<Instant>) -> bool {
    !is_requested() && deadline.is_none_or(|end| Instant::now() < end)
}
