//! The long tail ends, kills the mutants that show only past a threshold, and shrinks.

use std::sync::atomic::{AtomicUsize, Ordering};

use semoracle_engine::Effort;
use semoracle_engine::search::{Origin, Search, SearchState, Strategy};
use semoracle_engine::verdict::Pass;
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// Shrinking would go on for seconds after it has found the least witness.
const EDITS: usize = 10_000;

/// The size of the witness that `claim` finds for `mutant`, within its default cases.
fn witness_size(claim: &str, mutant: &str) -> usize {
    let catalog = catalog();
    let claim = catalog.claim(&format!("objects/{claim}")).unwrap();
    let planted = claim.property(Some(catalog.mutant(&format!("objects/{mutant}")).unwrap()));
    let search = Search::new(&*planted, 1, claim.info(), Strategy::Mixed);
    let mut lab = Lab::new(Limits::SEARCH);
    let tally = search.advance(&mut lab, &mut SearchState::default(), claim.info().default_cases);
    let edits = AtomicUsize::new(0);
    let has_time = || edits.fetch_add(1, Ordering::Relaxed) < EDITS;
    let found = tally.counterexample.expect("the mutant is killed");
    Search { has_time: &has_time, ..search }.shrink(found, Effort::Quick).size
}

#[test]
fn a_select_shrinks_to_17_methods() {
    // The select, the object, and a node for each method.
    assert_eq!(witness_size("theorem-3", "zam-select-past-16-methods"), 2 + 17);
}

#[test]
fn a_function_shrinks_to_28_parameters() {
    assert_eq!(witness_size("proposition-6", "compiler-function-past-27-parameters"), 28 + 1);
}

#[test]
fn a_lookup_shrinks_to_119_bindings() {
    // Each binding of a program takes a binder and a value.
    assert!(witness_size("theorem-2", "closure-lookup-past-118-bindings") <= 2 * 119 + 1);
}

#[test]
fn a_full_store_shrinks_to_a_loop_that_clones() {
    // A `let` of the numeral 4, which has 11 nodes, around `t(t)(λ(x) clone(x))([])`.
    assert!(witness_size("theorem-1", "big-step-clone-past-109-cells") <= 1 + 11 + 9);
}

#[test]
fn a_long_run_shrinks_to_a_power_of_a_numeral() {
    // The same, around `t(t)(λ(x) x)([])`.
    assert!(witness_size("theorem-3", "zam-resumes-past-1587-steps") <= 1 + 11 + 8);
}

#[test]
fn an_offset_shrinks_to_a_select_of_one_method() {
    assert_eq!(witness_size("theorem-3", "compiler-offset-past-17-bits"), 3);
}

#[test]
fn nearly_all_large_cases_end_on_every_machine() {
    let catalog = catalog();
    let mut lab = Lab::new(Limits::SEARCH);
    for id in ["objects/theorem-1", "objects/theorem-2", "objects/theorem-3"] {
        let claim = catalog.claim(id).unwrap();
        let property = claim.property(None);
        let search = Search::new(&*property, 1, claim.info(), Strategy::Random);
        let mut ended = 0;
        for number in 0..300 {
            lab.reset();
            // The first choice is that of the tail.
            let (_, verdict) = search.try_case(&lab, &Origin::Mutated(vec![1], number));
            ended += usize::from(verdict.is_ok_and(|pass| pass == Pass::Nontrivial));
        }
        assert!(ended >= 250, "{id}: {ended}");
    }
}
