//! The bytes are a rule file. If it loads, its examples run, with a few programs and cases.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use semoracle::{Choices, RuleFile, RuleFileError};

const SAMPLES: u64 = 3;

/// Refusing a file is no failure. But the library turns a panic into an error, and that is one.
fn accept(error: RuleFileError) {
    let message = error.to_string();
    let is_panic = message.starts_with("error: fuzz.sem has met a bug");
    assert!(!is_panic && !message.is_empty(), "{message}");
}

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(text) = str::from_utf8(bytes) else { return Corpus::Reject };
    let Ok(rules) = RuleFile::from_text("fuzz.sem", text).map_err(accept) else {
        return Corpus::Keep;
    };
    rules.warnings();
    rules.check_examples().unwrap_or_else(accept);
    let cases = rules.claims().into_iter().map(|id| rules.cases(&id).unwrap());
    for samples in cases.chain(rules.programs()) {
        for index in 0..SAMPLES {
            let sample = samples.draw(Choices::random(0, index));
            // An edit may well make a theorem false.
            if let Err(failure) = sample.check() {
                assert!(!failure.is_panic(), "{}: {sample:?}", failure.kind());
            }
        }
    }
    Corpus::Keep
});
