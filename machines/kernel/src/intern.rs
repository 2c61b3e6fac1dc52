//! Texts made at run time, for the places that take a `&'static str`.

use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, PoisonError};

/// `text`, kept for the rest of the process. Each text is kept once, so that loading a calculus
/// again costs no more memory.
pub fn intern(text: &str) -> &'static str {
    static TEXTS: LazyLock<Mutex<HashSet<&'static str>>> = LazyLock::new(Mutex::default);
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = texts.get(text) {
        return known;
    }
    let kept = String::leak(text.to_owned());
    texts.insert(kept);
    kept
}
