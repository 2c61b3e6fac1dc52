//! Turning a panic in a machine into a finding.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::verdict::Failure;

/// How the kind of such a failure starts.
pub(crate) const PANIC: &str = "panic at";

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
    static PLACE: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Runs `f`. If it panics, nothing is printed and the failure says where and why.
#[inline]
pub fn guard<T>(f: impl FnOnce() -> T) -> Result<T, Failure> {
    static HOOK: Once = Once::new();
    HOOK.call_once(install_hook);
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(f));
    GUARDED.set(outer);
    result.map_err(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let message = message.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Failure::new(format!("{PANIC} {}", PLACE.take())).with("panic", message)
    })
}

fn install_hook() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| match info.location() {
        Some(place) if GUARDED.get() => PLACE.set(format!("{}:{}", place.file(), place.line())),
        _ => previous(info),
    }));
}
