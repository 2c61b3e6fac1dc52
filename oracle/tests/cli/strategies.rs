//! Enumeration, guidance, statistics, and the inputs of fuzzers.

use std::fs;

use serde_json::{Value, json};

use crate::harness::{items, line, semoracle};

fn claim(arguments: &str) -> Value {
    line(&format!("check {arguments} --stats --json")).json()["claims"][0].take()
}

/// The terms of `size` nodes whose free variables are among `bound` of the grammar's two.
fn closed_objects_terms(size: u64, bound: u64) -> u64 {
    let term = |size| closed_objects_terms(size, bound);
    let binder =
        |size| bound * term(size) + (2 - bound) * closed_objects_terms(size, 2.min(bound + 1));
    match size {
        1 => bound + 1,
        _ => {
            let selectors = 4;
            let rest = size - 1;
            let unary = (selectors + 1) * term(rest) + 3 * binder(rest);
            let binary = (1..rest).map(|left| {
                let right = rest - left;
                (selectors + 1) * term(left) * binder(right)
                    + term(left) * term(right)
                    + 2 * binder(left) * binder(right)
            });
            unary + binary.sum::<u64>()
        }
    }
}

#[test]
fn enumeration_has_as_many_closed_terms_as_a_recurrence_counts() {
    let result = claim("objects/theorem-1 --strategy enumerate --cases 300000");
    assert_eq!(result["exhausted"], json!({"size": 5}), "{result:#}");
    let counts: Vec<_> = items(&result["stats"]["sizes"]).iter().map(|bin| &bin["count"]).collect();
    let of_size = |size| closed_objects_terms(size, 0);
    assert_eq!(counts[..4], [&of_size(1), &of_size(2), &of_size(3), &(of_size(4) + of_size(5))]);
}

#[test]
fn enumeration_says_how_far_it_got_and_ignores_the_seed() {
    line("check objects/theorem-3 --strategy enumerate")
        .exits(0)
        .prints("no counterexample up to size 4");
    line("check objects/proposition-9 --strategy enumerate").exits(0).prints("up to distance");
    let found = |seed| {
        claim(&format!(
            "objects/theorem-2 --mutant objects/clone-aliases --strategy enumerate --seed {seed}"
        ))
    };
    assert_eq!(found(1)["counterexample"]["text"], "clone([])");
    assert_eq!(found(1)["cases"], found(2)["cases"]);
}

#[test]
fn each_strategy_alone_kills_a_mutant() {
    for strategy in ["random", "enumerate", "guided"] {
        line(&format!("mutants objects/zam-clone-aliases --strategy {strategy} --seed 1")).exits(0);
    }
}

#[test]
fn a_guided_search_departs_from_the_random_one() {
    let run = |strategy| {
        claim(&format!("marks/machines-agree --cases 3000 --seed 1 --strategy {strategy}"))
    };
    let guided = run("guided");
    let random = run("random");
    assert!(guided["stats"]["pairs"].as_u64().unwrap() > 100);
    assert_ne!(guided["stats"]["sizes"], random["stats"]["sizes"]);
}

#[test]
fn statistics_account_for_every_case() {
    let stats = claim("objects/theorem-1 --cases 2000 --seed 1 --strategy random")["stats"].take();
    let sum =
        |bins: &Value| items(bins).iter().map(|bin| bin["count"].as_u64().unwrap()).sum::<u64>();
    let outcomes = stats["outcomes"].as_object().unwrap().values().map(|n| n.as_u64().unwrap());
    assert_eq!([sum(&stats["sizes"]), sum(&stats["steps"]), outcomes.sum()], [2000; 3]);
    let text = line("check objects/theorem-1 --cases 2000 --stats").exits(0);
    text.prints("discarded")
        .prints("size, in nodes")
        .prints("diverges")
        .prints("Red Offset Update");
}

#[test]
fn the_matrix_shows_which_claim_kills_which_mutant() {
    let report = line("mutants update --matrix --seed 1 --json").exits(0).json();
    assert!(items(&report["matrix"]).iter().all(|row| row["kills"] != json!({})));
    line("mutants update --matrix --cases 0").exits(1).prints("SURVIVED").prints("KILLS NOTHING");
}

#[test]
fn replay_prints_the_term_in_a_fuzzers_artifact() {
    let folder = tempfile::tempdir().unwrap();
    let replay = |bytes: &[u8]| {
        let path = folder.path().join("crash-0a1b");
        fs::write(&path, bytes).unwrap();
        semoracle(&["replay", path.to_str().unwrap()])
    };
    replay(&[0, 0, 9, 9, 9, 9, 9, 9]).exits(0).prints("a fuzzer's input for objects/").prints("[");
    replay(b"sec\n{a}[fail]").exits(0).prints("input for sec:\n    {a}[fail]");
    replay(b"\xFFnothing of ours").exits(2);
}
