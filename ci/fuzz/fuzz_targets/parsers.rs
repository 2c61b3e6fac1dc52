//! The bytes are the name of a calculus or claim on a line, and then a text for its parser.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::{Corpus, fuzz_target};

static SUITE: LazyLock<semoracle::Suite> = LazyLock::new(semoracle::built_in);

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if !bytes.first().is_some_and(u8::is_ascii_alphabetic) {
        return Corpus::Reject;
    }
    SUITE.fuzz(bytes);
    Corpus::Keep
});
