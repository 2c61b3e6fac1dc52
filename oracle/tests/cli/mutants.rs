//! Search kills every planted bug, and shrinks its witness.

use serde_json::Value;

use crate::harness::{items, line, listed, text};

/// For each calculus: the fewest mutants that it has, and the largest witness.
const TARGETS: &[(&str, usize, u64)] = &[
    ("objects", 15, 12),
    ("marks", 10, 15),
    ("sec", 10, 15),
    ("rebind", 10, 20),
    ("marsh", 8, 20),
    ("marsh-io", 4, 20),
    ("update", 4, 20),
    ("modules", 4, 20),
    ("multi1", 7, 15),
    ("multi2", 8, 15),
    ("multi-effects", 3, 35),
    ("proxy", 17, 25),
];

#[test]
fn every_mutant_is_killed_and_shrunk() {
    for calculus in listed("calculi") {
        let target = TARGETS.iter().find(|(name, ..)| *name == calculus);
        let &(_, fewest, largest) = target.unwrap_or_else(|| panic!("{calculus} has no target"));
        // One that shows only past a threshold has its own bound, in its paper's tests.
        let is_small = |mutant: &Value| !text(&mutant["id"]).contains("-past-");
        let hunt = |selection: &str, seed| {
            let report = line(&format!("mutants {selection} --seed {seed} --json")).exits(0).json();
            let small: Vec<_> = items(&report["mutants"]).iter().filter(|m| is_small(m)).collect();
            assert!(small.len() >= fewest);
            for mutant in &small {
                assert!(mutant["size"].as_u64().unwrap() <= largest, "seed {seed}: {mutant:#}");
            }
            small.iter().map(|mutant| text(&mutant["id"])).collect::<Vec<_>>().join(" ")
        };
        let small = hunt(&calculus, 1);
        hunt(&small, 2);
    }
}

#[test]
fn witnesses_are_minimal_and_reproduce() {
    for (mutant, size) in [("zam-clone-aliases", 2), ("small-step-select-forgets-self", 3)] {
        let report = line(&format!("mutants objects/{mutant} --seed 9 --json")).exits(0).json();
        let found = &report["mutants"][0]["counterexample"];
        assert_eq!(found["size"], size, "{found:#}");
        line(text(&found["reproduce"]).strip_prefix("semoracle ").unwrap()).exits(1);
    }
}

#[test]
fn a_survivor_fails_the_run() {
    line("mutants objects/big-step-left-to-right --cases 0").exits(1).prints("SURVIVED");
}
