//! Bugs that show only in large cases are found, and shrunk to about the least size.

use semoracle_engine::Effort;
use semoracle_engine::search::{Search, SearchState, Strategy};
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// How many nodes a witness may have beyond the least that we know of.
const SLACK: usize = 3;

/// Shrinking is in proportion to a claim's cases. With this few, it looks for hardly any rival, so
/// that the first witness itself must shrink, and soon.
const SHRINKING_CASES: u64 = 500;

#[track_caller]
fn assert_shrinks_to(claim: &str, mutant: &str, least: usize) {
    let catalog = catalog();
    let claim = catalog.claim(claim).unwrap();
    let planted = claim.property(Some(catalog.mutant(mutant).unwrap()));
    let search = Search::new(&*planted, 1, claim.info(), Strategy::Random);
    let lab = &mut Lab::new(Limits::SEARCH);
    let tally = search.advance(lab, &mut SearchState::default(), claim.info().default_cases);
    let first = tally.counterexample.expect("the mutant survives");
    let witness = Search { default_cases: SHRINKING_CASES, ..search }.shrink(first, Effort::Quick);
    assert!(witness.size <= least + SLACK, "{} nodes: {}", witness.size, witness.text);
}

/// `((lambda (a b c d e f) f) 0 0 0 0 0 1)`.
#[test]
fn a_sixth_argument() {
    assert_shrinks_to("marks/machines-agree", "marks/cekd-call-past-5-arguments", 9);
}

/// `(define f (lambda (x) (if (zero? x) (c-c-m k) (output j (f (- x 1))))))`, and then
/// `(w-c-m k 0 (f 112))`.
#[test]
fn a_mark_under_112_frames() {
    assert_shrinks_to("marks/machines-agree", "marks/cekd-marks-past-111-frames", 18);
}

/// `(define f (lambda (x) (if (zero? x) (c-c-m k) (f (- x 1))))) (w-c-m k 0 (f 100))`.
#[test]
fn a_mark_that_lasts_1337_steps() {
    assert_shrinks_to("marks/machines-agree", "marks/cekd-preempted-past-1336-steps", 17);
}

/// `(+ 512 0)`.
#[test]
fn a_sum_of_11_bits() {
    assert_shrinks_to("marks/machines-agree", "marks/cekd-sum-past-10-bits", 4);
}

/// `R[test {p} then fail else fail]`, where `R` has 31 other permissions.
#[test]
fn a_32nd_permission() {
    assert_shrinks_to("sec/theorem-5", "sec/cm-markset-past-31-permissions", 4);
}

/// `test {a} then fail else fail` in 39 frames `{a}`, in the frame `{}`.
#[test]
fn a_frame_under_39_links() {
    assert_shrinks_to("sec/theorem-5", "sec/fg-walk-past-39-links", 43);
}
