//! Bugs that show only past a threshold are found, and shrink to about the least witness.
//!
//! The least sizes are those of programs with no extension, whose modules do not count as nodes.

use semoracle_engine::Effort;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::search::{Search, SearchState, Strategy};
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// How many more nodes than the least a witness may have.
const SLACK: usize = 4;

/// The first case that kills a mutant, shrunk with `effort` if there is one.
fn witness(name: &str, seed: u64, effort: Option<Effort>) -> Counterexample {
    let catalog = catalog();
    let mutant = catalog.mutant(&format!("proxy/{name}")).unwrap();
    let mut claims = mutant.calculus.claim_refs();
    let claim = claims.find(|claim| claim.info().id.contains("machines-agree")).unwrap();
    let planted = claim.property(Some(mutant));
    let correct = claim.property(None);
    let search = Search::new(&*planted, seed, claim.info(), Strategy::Random);
    let search = Search { control: Some(&*correct), ..search };
    let lab = &mut Lab::new(Limits::SEARCH);
    let tally = search.advance(lab, &mut SearchState::default(), 10 * claim.info().default_cases);
    let first = tally.counterexample.expect("the mutant is killed");
    match effort {
        Some(effort) => search.shrink(first, effort),
        None => first,
    }
}

/// For a mutant whose witness takes seconds to shrink.
fn is_killed(name: &str) {
    witness(name, 1, None);
}

/// Kills a mutant, and expects a witness of about `least` nodes.
fn shrinks_to(name: &str, seed: u64, least: usize) {
    let witness = witness(name, seed, Some(Effort::Least));
    assert!(witness.size <= least + SLACK, "{} nodes: {}", witness.size, witness.text);
}

/// A record of 8 keys and values.
#[test]
fn a_wide_record() {
    shrinks_to("cek-record-past-7-fields", 1, 1 + 2 * 8);
}

#[test]
fn a_deep_stack() {
    is_killed("cek-push-past-62-frames");
}

/// 63 unary operators around a constant. A recursion is smaller, if the search finds one first.
#[test]
#[ignore = "shrinking it takes seconds"]
fn a_deep_stack_shrinks() {
    shrinks_to("cek-push-past-62-frames", 1, 63 + 1);
}

/// A variable under 21 `let`s of a constant. Only a function that applies another can save nodes.
#[test]
fn a_far_binding() {
    shrinks_to("big-step-variable-past-20-bindings", 1, 3 * 21 + 1);
}

/// `let f = λf,n. if n < 1 then 0 else f f (n - 1); f f 200`, which is the least loop that counts.
#[test]
fn a_long_run() {
    shrinks_to("small-step-watchdog-past-697-steps", 2, 21);
}

/// `8388608 + 0`.
#[test]
fn a_large_number() {
    shrinks_to("cek-sum-past-23-bits", 1, 3);
}
