//! What every claim of every calculus must live up to.

use serde_json::json;

use crate::harness::{items, line, listed, text};

#[test]
fn a_default_check_is_as_expected_and_fires_every_rule() {
    let folder = tempfile::tempdir().unwrap();
    let html = folder.path().join("report.html");
    let report = line(&format!("check --seed 1 --json --html {}", html.display())).json();
    assert!(html.metadata().unwrap().len() < 5_000_000);
    let surprises: Vec<_> =
        items(&report["claims"]).iter().filter(|claim| claim["as_expected"] != true).collect();
    assert!(surprises.is_empty(), "{surprises:#?}");
    assert_eq!(report["unfired_rules"], json!([]));
}

#[test]
fn every_claim_that_should_hold_kills_the_mutant_that_it_names() {
    let list = line("list claims --json").exits(0).json();
    for claim in items(&list["claims"]).iter().filter(|claim| claim["expected"] == "holds") {
        let id = text(&claim["id"]);
        let mutant = claim["kills"].as_str().unwrap_or_else(|| panic!("{id} names no mutant"));
        let report =
            line(&format!("check {id} --mutant {mutant} --seed 1 --shrink-time 0s --json")).json();
        assert_eq!(report["claims"][0]["verdict"], "refuted", "{id} misses {mutant}");
    }
}

#[test]
fn a_short_search_finds_every_expected_refutation_from_any_seed() {
    let list = line("list claims --json").exits(0).json();
    let refuted = items(&list["claims"]).iter().filter(|claim| claim["expected"] == "refuted");
    let ids = refuted.map(|claim| text(&claim["id"])).collect::<Vec<_>>().join(" ");
    for seed in 2..5 {
        line(&format!("check {ids} --cases 1000 --seed {seed} --shrink-time 0s")).exits(0);
    }
}

#[test]
fn every_statement_that_fails_as_printed_has_a_repair() {
    let ids = listed("claims");
    for repaired in ids.iter().filter_map(|id| id.strip_suffix("-as-printed")) {
        assert!(ids.iter().any(|id| id == repaired), "{repaired} is missing");
    }
}

#[test]
fn the_headline_claim_runs_on_large_nontrivial_terms() {
    let report = line("check objects/theorem-1 --cases 10000 --seed 3 --json").exits(0).json();
    let claim = &report["claims"][0];
    assert!(claim["mean_size"].as_f64().unwrap() >= 20.0, "{claim}");
    assert!(claim["nontrivial"].as_u64().unwrap() >= 7000, "{claim}");
}

#[test]
fn a_third_of_marshalling_programs_rebind_something() {
    let document = line("generate marsh --count 3000 --seed 1 --json").exits(0).json();
    let answers =
        items(&document["programs"]).iter().filter_map(|program| program["answer"].as_str());
    let rebinding = answers.filter(|answer| answer.contains("rebindings")).count();
    assert!(rebinding >= 1000, "{rebinding} of 3000");
}
