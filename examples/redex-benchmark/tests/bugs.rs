//! `sizes.json` has the nodes of the smallest counterexample that Redex was seen to find or list.

use std::process::Command;

use serde_json::Value;

fn run(command: &str, seed: u64) -> Value {
    let mut binary = Command::new(env!("CARGO_BIN_EXE_redex-benchmark"));
    let output = binary.args([command, "--json", "--seed", &seed.to_string()]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn the_models_without_bugs_have_their_properties() {
    assert_eq!(run("check", 1)["unfired_rules"], serde_json::json!([]));
}

#[test]
fn every_bug_is_found_and_shrunk_on_ten_seeds() {
    let sizes: Value = serde_json::from_str(include_str!("../sizes.json")).unwrap();
    for seed in 1..=10 {
        let report = run("mutants", seed);
        let bugs = report["mutants"].as_array().unwrap();
        assert_eq!(bugs.len(), 18);
        for bug in bugs {
            let largest = sizes[bug["id"].as_str().unwrap()].as_u64().unwrap();
            assert!(bug["size"].as_u64().unwrap() <= largest, "seed {seed}: {bug:#}");
        }
    }
}
