//! Bugs that show only past a threshold are found, and shrink to about the least witness.
//!
//! The least sizes are those of programs with no extension, whose modules do not count as nodes.

use semoracle_engine::hunt::Hunt;
use semoracle_engine::search::Strategy;
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// How many more nodes than the least a witness may have.
const SLACK: usize = 4;

fn shrinks_to(name: &str, least: usize) {
    let catalog = catalog();
    let mutant = catalog.mutant(&format!("proxy/{name}")).unwrap();
    let hunt = Hunt { mutant, seed: 1, strategy: Strategy::Random };
    let (kill, _) = hunt.run(&mut Lab::new(Limits::SEARCH), None);
    let witness = kill.expect("the mutant is killed").counterexample;
    assert!(witness.size <= least + SLACK, "{} nodes: {}", witness.size, witness.text);
}

/// A record of 8 keys and values.
#[test]
fn a_wide_record() {
    shrinks_to("cek-record-past-7-fields", 1 + 2 * 8);
}

/// 63 unary operators around a constant. A recursion is smaller, if the search finds one first.
#[test]
fn a_deep_stack() {
    shrinks_to("cek-push-past-62-frames", 63 + 1);
}

/// A variable under 21 `let`s of a constant. Only a function that applies another can save nodes.
#[test]
fn a_far_binding() {
    shrinks_to("big-step-variable-past-20-bindings", 3 * 21 + 1);
}

/// `let f = λf,n. if n < 1 then 0 else f f (n - 1); f f 200`, which is the least loop that counts.
#[test]
fn a_long_run() {
    shrinks_to("small-step-watchdog-past-697-steps", 21);
}

/// `8388608 + 0`.
#[test]
fn a_large_number() {
    shrinks_to("cek-sum-past-23-bits", 3);
}
