//! Integers, and what is unknown.

use crate::support::{calculus, refuses};

const NUMBERS: &str = "
name x
integer n
syntax e ::= n > e + e @left
map M from x to n

function forever(n) = n'
  forever(n) = forever($(n + 1))

function square(n) = n'
  square(n) = $(n * n)
  square(n) = 0

judgment n climbs
  $(n + 1) climbs
  ---
  n climbs

judgment n small
  $(n * n < 100)
  ---
  n small

  ---
  4294967296 small

judgment n large
  not (n small)
  ---
  n large

judgment n follows n'
  ---
  $(n + 1) follows n
";

#[test]
fn arithmetic_has_the_usual_precedence() {
    calculus(NUMBERS).holds(&[
        "$(1 + 2 * 3) = 7",
        "$((1 + 2) * 3) = 9",
        "$(9 - 3 - 1) = 5",
        "$(24 / 4 / 2) = 3",
        "$(7 % 4 * 2) = 6",
        "$(3-1) = 2",
        "$(3 - -1) = 4",
    ]);
}

#[test]
fn division_rounds_down() {
    calculus(NUMBERS).holds(&[
        "$(7 / 2) = 3",
        "$(-7 / 2) = -4",
        "$(7 / -2) = -4",
        "$(-7 / -2) = 3",
        "$(-7 % 2) = 1",
        "$(7 % -2) = -1",
        "$(-7 % -2) = -1",
    ]);
}

#[test]
fn division_by_zero_is_undefined() {
    calculus(NUMBERS).fails(&["$(1 / 0) = _", "$(1 % 0 = 0)"]).holds(&["not ($(1 / 0 > 0))"]);
}

#[test]
fn each_comparison_is_a_premise() {
    calculus(NUMBERS)
        .holds(&["$(1 < 2)", "$(2 ≤ 2)", "$(3 > 2)", "$(2 ≥ 2)", "$(1 + 1 = 2)", "$(1 ≠ 2)"])
        .fails(&["$(2 < 2)", "$(3 ≤ 2)", "$(2 > 2)", "$(1 ≥ 2)", "$(1 = 2)", "$(2 ≠ 2)"]);
}

#[test]
fn arithmetic_holds_lookups_and_calls_and_does_not_clash_with_the_calculus() {
    calculus(NUMBERS).solves(&[("e = $(∅[a ↦ 2](a) + square(3)) + 1", "11 + 1")]);
}

#[test]
fn arithmetic_in_a_pattern_waits_for_its_inputs() {
    calculus(NUMBERS).holds(&["3 follows 2"]).fails(&["2 follows 3"]);
}

#[test]
fn all_of_64_bits_can_be_used() {
    calculus(NUMBERS).holds(&[
        "$(9223372036854775806 + 1) = 9223372036854775807",
        "$(-9223372036854775807 - 1) = -9223372036854775808",
    ]);
}

#[test]
fn running_out_of_64_bits_is_unknown() {
    calculus(NUMBERS).unknown(&[
        "$(9223372036854775807 + 1) = _",
        "$(-9223372036854775808 - 1 < 0)",
        "$(-9223372036854775808 / -1) = _",
        "5000000000 small",
    ]);
}

#[test]
fn running_out_of_fuel_is_unknown() {
    calculus(NUMBERS).unknown(&["0 climbs", "forever(0) = 1", "forever(0) ≠ 1"]);
}

#[test]
fn what_is_unknown_stays_so_under_not() {
    calculus(NUMBERS).unknown(&[
        "not (0 climbs)",
        "not (not (0 climbs))",
        "not (forever(0) = 1)",
        "5000000000 large",
        "not (5000000000 large)",
        "for each (1 = 1) (5000000000 small)",
        "for each (5000000000 small) (1 = 2)",
    ]);
}

#[test]
fn a_clause_that_is_unknown_does_not_give_way_to_the_next() {
    calculus(NUMBERS).unknown(&["square(5000000000) = 0", "not (square(5000000000) = 0)"]);
}

#[test]
fn a_derivation_settles_what_another_rule_leaves_unknown() {
    calculus(NUMBERS).holds(&["4294967296 small"]).fails(&["4294967296 large"]);
}

#[test]
fn a_literal_must_fit_in_64_bits() {
    refuses("integer n\nexample\n  9223372036854775808 = 1 // error: 64 bits");
}
