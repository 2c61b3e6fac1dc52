//! Signals, for the commands that have something to put away first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::time::Instant;

use signal_hook::consts::{SIGALRM, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::consts::{SIGHUP, SIGINT, SIGXFSZ};
use signal_hook::flag;
use signal_hook::iterator::Signals;

use crate::external::kill_all_children;

/// Each of these would end the process. Job schedulers send the last four as warnings.
const STOPPING: [i32; 8] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a signal only asks to stop. A second Ctrl-C, or a SIGQUIT, ends the process at once,
/// and its children before it.
pub fn catch() {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        let stopping = STOPPING.into_iter().filter(|&signal| signal != SIGHUP || !ignores_hangup());
        let stopping: Vec<_> = stopping.collect();
        // If one of these fails, that signal ends the process, which loses nothing reported.
        for &signal in &stopping {
            _ = flag::register(signal, REQUESTED.clone());
        }
        if let Ok(signals) = Signals::new(&stopping) {
            std::thread::spawn(|| end_when_pressed(signals));
        }
        // A write past a limit on file size then fails as it does on a full disk.
        _ = flag::register(SIGXFSZ, Arc::default());
    });
}

fn end_when_pressed(mut signals: Signals) {
    for (earlier, signal) in signals.forever().enumerate() {
        if signal == SIGQUIT || signal == SIGINT && earlier > 0 {
            // While this is held, no thread can start another child.
            let _no_more_children = kill_all_children();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
}

/// Whether the process was started under `nohup`, which a handler would undo.
fn ignores_hangup() -> bool {
    match std::fs::read_to_string("/proc/self/status") {
        Ok(status) => {
            let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
            let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
            mask.is_some_and(|mask| mask >> (SIGHUP - 1) & 1 == 1)
        }
        // Without /proc, ask a shell: it inherits the setting, and survives only if that is so.
        Err(_) => std::process::Command::new("sh")
            .args(["-c", "kill -HUP $$"])
            .status()
            .is_ok_and(|status| status.success()),
    }
}

pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Whether neither a signal nor `deadline` has come.
pub fn has_time(deadline: Option<Instant>) -> bool {
    !is_requested() && deadline.is_none_or(|end| Instant::now() < end)
}
