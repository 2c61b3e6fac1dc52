//! Bugs that show only past a threshold are found, and their witnesses shrink to near the least.

use semoracle_engine::hunt::Hunt;
use semoracle_engine::search::Strategy;
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// How many nodes a witness may have beyond the least.
const SLACK: usize = 4;

const DEEP_SCOPE: &str = "rebind/environment-lookup-past-122-bindings";
const LONG_RUN: &str = "update/reduction-update-past-1176-steps";

/// Gives the text of the witness.
fn shrinks_to(mutant: &str, least: usize) -> String {
    let catalog = catalog();
    let hunt =
        Hunt { mutant: catalog.mutant(mutant).unwrap(), seed: 1, strategy: Strategy::Random };
    let (kill, _) = hunt.run(&mut Lab::new(Limits::SEARCH), None);
    let witness = kill.unwrap_or_else(|| panic!("{mutant} survives")).counterexample;
    assert!(witness.size <= least + SLACK, "{} nodes: {}", witness.size, witness.text);
    witness.text
}

/// For the mutants whose witnesses take seconds to shrink.
#[test]
fn a_deep_scope_and_a_long_run_are_reached() {
    let catalog = catalog();
    for id in [DEEP_SCOPE, LONG_RUN] {
        let mutant = catalog.mutant(id).unwrap();
        let mut claims = mutant.calculus.claim_refs();
        let claim = claims.find(|claim| claim.info().id.ends_with("/machines-agree")).unwrap();
        let hunt = Hunt { mutant, seed: 1, strategy: Strategy::Random };
        let cases = hunt.cases_to_kill(&mut Lab::new(Limits::SEARCH), claim, 10_000);
        assert!(cases.is_some(), "{id} survives");
    }
}

#[test]
#[ignore = "takes seconds"]
fn a_deep_scope_shrinks_to_123_lets_and_a_variable() {
    shrinks_to(DEEP_SCOPE, 2 * 123 + 1);
}

#[test]
fn a_large_number_shrinks_to_its_threshold() {
    assert!(shrinks_to("rebind/redex-inst-past-13-bits", 3).contains("8192"));
}

#[test]
fn a_wide_type_environment_shrinks_to_8_lets_around_a_marshal() {
    shrinks_to("marsh/reduction-marshal-past-7-binders", 2 * 8 + 3);
}

#[test]
fn a_far_mark_shrinks_to_16_frames_between_it_and_a_marshal() {
    shrinks_to("marsh/frames-mark-past-16-items", 16 + 3);
}

#[test]
fn a_wide_library_shrinks_to_print_and_6_declarations() {
    let witness = shrinks_to("marsh-io/reduction-library-past-6-functions", 3);
    assert_eq!(witness.matches("library").count(), 6, "{witness}");
}

/// Eight functions `λx. (f 0, f 0)` that double the run take 9 nodes each, and the first function,
/// the call, the update and its binding take 8. A loop that the update ends is smaller, but there
/// the mutant never ends, which is another kind of failure.
#[test]
#[ignore = "takes seconds"]
fn a_long_run_shrinks_to_a_chain_of_doublings() {
    shrinks_to(LONG_RUN, 8 * 9 + 8);
}

#[test]
fn a_wide_module_shrinks_to_28_members_and_a_read() {
    shrinks_to("modules/environment-fetch-past-27-members", 1 + 28 + 1);
}
