//! The one test of the search for blind spots: see `ci/blind_spots`. `cargo test` leaves it out.

use std::process::Command;

#[test]
fn every_claim_ends_as_expected() {
    let mut check = Command::new(env!("CARGO_BIN_EXE_semoracle"));
    assert!(check.args(["check", "--seed", "1", "--fail-fast"]).status().unwrap().success());
}
