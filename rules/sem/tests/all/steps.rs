//! The closures of a step.

use crate::support::calculus;

const STEPS: &str = "
name a
integer n
syntax e ::= n | spin | up(n) | down(n) | a!e > e ⊕ e @left
map σ from a to n
syntax trace ::= [a, …]

judgment e ⟶ e'   @out e'
  ---
  e1 ⊕ e2 ⟶ e1

  ---
  e1 ⊕ e2 ⟶ e2

  ---
  spin ⟶ spin

  ---
  up(n) ⟶ up($(n + 1))

  $(n > 0)
  ---
  down(n) ⟶ down($(n - 1))

judgment n ~> n'   @out n'
  $(n > 1)
  ---
  n ~> $(n / 2)

judgment n ⊢ σ; e ⇒ σ'; e'   @out σ', e'
  ---
  n ⊢ σ; a!e ⇒ σ[a ↦ n]; e

judgment e --a--> e'   @out a, e'
  ---
  a!e --a--> e

function labels(e) = trace
  e --a, …-->! _
  ---
  labels(e) = [a, …]
";

#[test]
fn a_star_is_any_number_of_steps_along_every_branch() {
    calculus(STEPS).solves(&[("1 ⊕ 2 ⊕ 3 ⟶* e", "1 | 1 ⊕ 2 | 1 ⊕ 2 ⊕ 3 | 2 | 3"), ("1 ⟶* e", "1")]);
}

#[test]
fn a_bang_goes_on_until_no_rule_applies() {
    calculus(STEPS)
        .solves(&[("1 ⊕ down(2) ⟶! e", "1 | down(0)"), ("1 ⟶! e", "1")])
        .fails(&["down(2) ⟶! down(1)"]);
}

#[test]
fn any_arrow_has_closures() {
    calculus(STEPS).solves(&[("9 ~>* n", "1 | 2 | 4 | 9"), ("9 ~>! n", "1")]);
}

#[test]
fn each_state_is_visited_once() {
    calculus(STEPS)
        .solves(&[("spin ⟶* e", "spin"), ("spin ⟶! e", "none"), ("spin ⊕ 1 ⟶! e", "1")])
        .holds(&["not (spin ⟶* 1)"]);
}

#[test]
fn an_endless_path_is_unknown_but_hides_no_other() {
    calculus(STEPS).unknown(&["up(0) ⟶! _", "not (up(0) ⟶* 1)"]).holds(&[
        "up(0) ⟶* up(50)",
        "up(0) ⊕ 1 ⟶! 1",
        "1 ⊕ up(0) ⟶! 1",
    ]);
}

#[test]
fn a_state_may_have_several_places_and_the_other_inputs_stay() {
    calculus(STEPS).solves(&[("7 ⊢ ∅; b!c!0 ⇒! σ; e", "∅[b ↦ 7][c ↦ 7] & 0")]);
}

#[test]
fn the_labels_of_many_steps_are_a_sequence() {
    calculus(STEPS)
        .holds(&["labels(b!c!b!0) = [b, c, b]", "labels(0) = []", "b!c!0 --b, c-->* 0"])
        .solves(&[("b!c!0 --_-->* e", "0 | b!c!0 | c!0")])
        .fails(&["b!c!0 --c, b-->* 0"]);
}
