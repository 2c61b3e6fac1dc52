//! Sorts, subsets and the forms that they share.

use crate::support::{calculus, refuses};

const SORTS: &str = "
integer n, m
natural k
name x
syntax e, t ::= x | n | true | ⟨e, e⟩ | neg(e) | times(k)
syntax w ::= n | true | ⟨w, w⟩ | opaque
subset v of e ::= n | true | ⟨v, v⟩
subset a of e ::= x | neg(b)
subset b of e ::= neg(a)
program e

judgment e value
  ---
  v value

judgment e even
  ---
  a even

judgment e twins
  ---
  ⟨t, t⟩ twins

judgment e ⇓ w   @out w
  ---
  v ⇓ v

function kind(e) = m
  kind(x) = 0
  kind(k) = 1
  kind(n) = 2
  kind(⟨_, _⟩) = 3
  kind(_) = 4
";

#[test]
fn a_metavariable_matches_only_its_sort_and_an_underscore_anything() {
    calculus(SORTS).holds(&[
        "kind(y) = 0",
        "kind(0) = 1",
        "kind(-1) = 2",
        "kind(⟨1, true⟩) = 3",
        "kind(true) = 4",
    ]);
}

#[test]
fn the_metavariables_of_a_subset_are_independent() {
    calculus(SORTS).holds(&["⟨1, ⟨true, 2⟩⟩ value"]).fails(&["⟨1, ⟨y, 2⟩⟩ value", "neg(1) value"]);
}

#[test]
fn a_metavariable_that_a_rule_repeats_is_one_term() {
    calculus(SORTS).holds(&["⟨neg(1), neg(1)⟩ twins"]).fails(&["⟨1, 2⟩ twins"]);
}

#[test]
fn subsets_may_refer_to_each_other() {
    calculus(SORTS).holds(&["neg(neg(y)) even"]).fails(&["neg(y) even", "neg(neg(1)) even"]);
}

#[test]
fn a_form_that_two_sorts_share_is_the_same_term_in_both() {
    calculus(SORTS).solves(&[("⟨1, true⟩ ⇓ w", "⟨1, true⟩"), ("⟨1, neg(1)⟩ ⇓ w", "none")]);
}

#[test]
fn terms_of_overlapping_sorts_can_be_compared() {
    calculus(&format!("{SORTS}judgment e is w\n  e = w\n  ---\n  e is w"))
        .holds(&["⟨1, true⟩ is ⟨1, true⟩"])
        .fails(&["⟨1, true⟩ is ⟨1, opaque⟩"]);
}

#[test]
fn a_program_has_only_the_forms_of_its_sort() {
    calculus(SORTS).rejects("⟨1, opaque⟩", &["opaque"]);
}

#[test]
fn a_natural_is_not_negative() {
    calculus(SORTS)
        .prints(&[("times(0)", "times(0)"), ("times(-1)", "refused")])
        .solves(&[("k = $(2 - 2)", "0"), ("k = $(2 - 3)", "none")]);
}

#[test]
fn inclusion_is_transitive_and_unwrapped() {
    calculus("integer n\nsyntax c ::= n | nil\nsyntax v ::= c | box v\nsyntax e ::= v | run e")
        .solves(&[("run e = run 3   n = e", "3 & 3"), ("e = box nil   c = e", "none")]);
}

#[test]
fn a_root_belongs_to_one_sort() {
    refuses("name x\ninteger n, x // error: another sort");
}

#[test]
fn a_subset_cannot_be_of_itself() {
    refuses("syntax e ::= nil\nsubset v of v ::= nil // error: itself");
}
