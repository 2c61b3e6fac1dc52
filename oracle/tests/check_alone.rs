//! The one test of the search for blind spots: see `ci/blind_spots`. `cargo test` leaves it out.

use std::process::Command;

#[test]
fn the_corpus_replays_and_every_claim_ends_as_expected() {
    for arguments in [&["replay"][..], &["check", "--seed", "1", "--fail-fast"]] {
        let mut semoracle = Command::new(env!("CARGO_BIN_EXE_semoracle"));
        assert!(semoracle.args(arguments).status().unwrap().success(), "{arguments:?}");
    }
}
