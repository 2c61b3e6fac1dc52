//! The bytes are the choices of a claim's generator.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::{Corpus, fuzz_target};

static SUITE: LazyLock<semoracle::Suite> = LazyLock::new(semoracle::built_in);

fuzz_target!(|bytes: &[u8]| -> Corpus {
    // A letter would start the name on the first line of a text.
    if bytes.first().is_none_or(u8::is_ascii_alphabetic) {
        return Corpus::Reject;
    }
    SUITE.fuzz(bytes);
    Corpus::Keep
});
