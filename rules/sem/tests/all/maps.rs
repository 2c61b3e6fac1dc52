//! Finite maps and sets.

use crate::support::calculus;

const MAPS: &str = "
name x
integer n
syntax e ::= x | n | ⟨e, e⟩ | env(M) | λx. e @bind x in e
map M from x to e
map N from e to n
set S of x

function dom(M) = S @builtin keys
function count(M) = n @builtin length
function card(S) = n @builtin length

judgment M has e   @out e
  x ∈ M
  ---
  M has ⟨x, M(x)⟩

judgment M numeric
  for each (x ∈ M) (M(x) = n)
  ---
  M numeric

judgment M lacks x
  x ∉ M
  ---
  M lacks x
";

#[test]
fn a_lookup_gives_the_last_update() {
    calculus(MAPS).holds(&["∅[a ↦ 1][b ↦ 2](a) = 1", "∅[a ↦ 1][a ↦ 2](a) = 2"]);
}

#[test]
fn a_lookup_of_a_missing_key_fails_its_premise() {
    calculus(MAPS).fails(&["∅[a ↦ 1](b) = _", "∅[a ↦ 1](b) ≠ 1"]).holds(&["not (∅[a ↦ 1](b) = 1)"]);
}

#[test]
fn maps_are_equal_whatever_the_order_of_their_updates() {
    calculus(MAPS).holds(&[
        "env(∅[a ↦ 1][b ↦ 2]) = env(∅[b ↦ 0][a ↦ 1][b ↦ 2])",
        "env(∅[a ↦ λb. b]) = env(∅[a ↦ λc. c])",
        "env(∅[a ↦ 1]) ≠ env(∅[a ↦ 2])",
        "env(∅[a ↦ 1]) ≠ env(∅[a ↦ 1][b ↦ 1])",
    ]);
}

#[test]
fn a_key_can_be_taken_away() {
    calculus(MAPS).solves(&[
        (r"M = ∅[a ↦ 1][b ↦ 2] \ a", "∅[b ↦ 2]"),
        (r"M = ∅[a ↦ 1][a ↦ 2] \ a", "∅"),
        (r"M = ∅[a ↦ 1] \ b", "∅[a ↦ 1]"),
    ]);
}

#[test]
fn membership_tries_each_key() {
    calculus(MAPS).solves(&[("∅[a ↦ 1][b ↦ 2] has e", "⟨a, 1⟩ | ⟨b, 2⟩"), ("∅ has e", "none")]);
}

#[test]
fn only_a_key_is_a_member() {
    calculus(MAPS).holds(&["∅[a ↦ b] lacks b", "∅ lacks a"]).fails(&["∅[a ↦ b] lacks a"]);
}

#[test]
fn a_key_may_be_any_term_and_is_compared_up_to_renaming() {
    calculus(MAPS).holds(&["∅[λa. a ↦ 1][λb. b ↦ 2](λc. c) = 2", "λa. b ∉ ∅[λb. b ↦ 1]"]);
}

#[test]
fn a_premise_may_range_over_every_key() {
    calculus(MAPS)
        .holds(&["∅ numeric", "∅[a ↦ 1][b ↦ 2] numeric"])
        .fails(&["∅[a ↦ 1][b ↦ a] numeric"]);
}

#[test]
fn in_a_union_of_maps_the_right_one_wins() {
    calculus(MAPS).solves(&[("M = ∅[a ↦ 1][b ↦ 1] ∪ ∅[b ↦ 2]", "∅[a ↦ 1][b ↦ 2]")]);
}

#[test]
fn the_keys_of_a_set_or_of_another_map_can_be_taken_away() {
    calculus(MAPS)
        .holds(&[r"∅[a ↦ 1][b ↦ 2] \ {a} = ∅[b ↦ 2]", r"∅[a ↦ 1][b ↦ 2] \ ∅[a ↦ 5] = ∅[b ↦ 2]"]);
}

#[test]
fn sets_have_no_order_and_no_repeats() {
    calculus(MAPS).holds(&["{a, b, a} = {b, a}", "card({a, b, a}) = 2", "{a} ≠ {a, b}"]);
}

#[test]
fn sets_have_union_intersection_difference_and_inclusion() {
    calculus(MAPS)
        .holds(&["{a, b} ∪ {b, c} = {a, b, c}", "{a, b} ∩ {b, c} = {b}", r"{a, b} \ {b, c} = {a}"])
        .holds(&[r"{a, b} \ a = {b}", "card({a} ∩ {b}) = 0", "{a} ⊆ {a, b}", "{a} ⊆ {a}"])
        .fails(&["{a, c} ⊆ {a, b}", "c ∈ {a, b}"]);
}

#[test]
fn a_map_has_keys_and_a_length() {
    calculus(MAPS).holds(&["dom(∅[b ↦ 1][a ↦ c]) = {a, b}", "count(∅[a ↦ 1][a ↦ 2]) = 1"]);
}

#[test]
fn substitution_reaches_the_values_of_a_map() {
    calculus(MAPS).holds(&["env(∅[a ↦ ⟨b, c⟩])[b := 1] = env(∅[a ↦ ⟨1, c⟩])"]);
}

#[test]
fn a_map_under_a_binder_is_equal_up_to_the_renaming_of_its_keys() {
    calculus(MAPS).holds(&[
        "λa. env(∅[a ↦ 1][m ↦ 2]) = λz. env(∅[z ↦ 1][m ↦ 2])",
        "λa. λb. env(∅[a ↦ 1][b ↦ 2]) ≠ λb. λa. env(∅[a ↦ 1][b ↦ 2])",
    ]);
}
