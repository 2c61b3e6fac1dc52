//! New names.

use crate::support::{calculus, refuses};

const STORE: &str = "
name l, k
integer n
syntax e ::= l | n | new(e) | ⟨e, e⟩
map σ from l to e

judgment e avoids l   @out l
  fresh k
  ---
  e avoids k

judgment e late l   @out l
  fresh l   e' = ⟨e, `l2`⟩
  ---
  e late l

judgment e two e'   @out e'
  fresh l   fresh k
  ---
  e two ⟨l, k⟩

judgment σ; e ⟶ σ'; e'   @out σ', e'
  fresh l
  ---
  σ; new(n) ⟶ σ[l ↦ n]; l

  σ; e1 ⟶ σ'; e1'
  ---
  σ; ⟨e1, e2⟩ ⟶ σ'; ⟨e1', e2⟩

  σ; e ⟶ σ'; e'
  ---
  σ; ⟨l, e⟩ ⟶ σ'; ⟨l, e'⟩

judgment σ allocates l   @out l
  0 avoids l
  ---
  σ allocates l
";

#[test]
fn fresh_gives_the_first_name_of_the_first_root_that_is_not_in_use() {
    calculus(STORE).solves(&[
        ("0 avoids ?l", "l1"),
        ("⟨l1, l2⟩ avoids ?l", "l3"),
        ("⟨l1, l3⟩ avoids ?l", "l2"),
        ("⟨k1, l⟩ avoids ?l", "l1"),
    ]);
}

#[test]
fn fresh_runs_as_late_as_it_can() {
    calculus(STORE).solves(&[("l1 late ?l", "l3")]);
}

#[test]
fn two_fresh_names_differ() {
    calculus(STORE).solves(&[("l2 two e", "⟨l1, l3⟩")]);
}

#[test]
fn fresh_avoids_the_keys_and_the_values_of_a_map() {
    calculus(STORE).holds(&["∅[l1 ↦ l2]; new(0) ⟶ _; l3"]);
}

#[test]
fn a_step_that_allocates_has_one_result() {
    calculus(STORE).solves(&[("∅; ⟨new(7), new(8)⟩ ⟶! σ; e", "∅[l1 ↦ 7][l2 ↦ 8] & ⟨l1, l2⟩")]);
}

#[test]
fn fresh_avoids_a_store_that_its_rule_does_not_see() {
    calculus(STORE).solves(&[("∅[l1 ↦ 0][l2 ↦ 0] allocates ?l", "l3")]);
}

#[test]
fn a_bound_name_is_not_in_use() {
    calculus("name x\nsyntax e ::= x | λx. e @bind x in e\njudgment e # x   @out x\n  fresh x\n  ---\n  e # x")
        .solves(&[("λx1. x2 # ?x", "x1")]);
}

#[test]
fn a_name_that_is_known_cannot_be_fresh() {
    refuses(
        "name x\njudgment x to x1   @out x1\n  fresh x // error: known before\n  ---\n  x to x",
    );
}

#[test]
fn an_input_cannot_be_fresh_in_a_judgment_without_outputs() {
    refuses("name x\njudgment x ok\n  fresh x // error: known before\n  ---\n  x ok");
}
