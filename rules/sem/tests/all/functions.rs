//! Functions and their clauses.

use crate::support::{calculus, refuses, warns};

const FUNCTIONS: &str = r#"
name x
integer n
string s
syntax e ::= x | n | s | ⟨e, e⟩
map M from x to n

function |e| = n
  |⟨e1, e2⟩| = $(|e1| + |e2|)
  |_| = 1

function sign(n) = n'
  $(n < 0)
  ---
  sign(n) = -1

  sign(0) = 0
  sign(n) = 1

function get(M, x) = n
  get(M, x) = M(x)
  get(M, x) = 0

function left(e) = e'
  left(⟨e, _⟩) = e

function leftmost(e) = e'
  leftmost(e) = leftmost(left(e))
  leftmost(e) = e

function even(n) = n'
  even(0) = 1
  even(n) = odd($(n - 1))

function odd(n) = n'
  odd(0) = 0
  odd(n) = even($(n - 1))

function s1 ++ s2 = s @builtin join @left
function len(s) = n @builtin length
function text(x) = s @builtin spelling

judgment e sized e'
  ---
  e sized ⟨|e|, _⟩
"#;

#[test]
fn a_function_has_any_form_and_may_call_itself() {
    calculus(FUNCTIONS).holds(&["|⟨1, ⟨a, 3⟩⟩| = 3", "even(10) = 1", "even(7) = 0"]);
}

#[test]
fn the_first_clause_that_does_not_fail_wins() {
    calculus(FUNCTIONS)
        .solves(&[("sign(-5) = n", "-1"), ("sign(0) = n", "0"), ("sign(5) = n", "1")])
        .fails(&["sign(0) = 1", "sign(-5) = 1"]);
}

#[test]
fn a_clause_whose_result_is_undefined_gives_way_to_the_next() {
    calculus(FUNCTIONS).holds(&[
        "get(∅[a ↦ 4], a) = 4",
        "get(∅[a ↦ 4], b) = 0",
        "leftmost(⟨⟨1, 2⟩, 3⟩) = 1",
    ]);
}

#[test]
fn a_call_with_no_clause_fails_its_premise() {
    calculus(FUNCTIONS).fails(&["left(1) = _", "left(1) ≠ 1", "|left(1)| = 1"]);
}

#[test]
fn a_call_in_a_pattern_is_computed_and_then_compared() {
    calculus(FUNCTIONS).holds(&["⟨a, b⟩ sized ⟨2, c⟩"]).fails(&["⟨a, b⟩ sized ⟨1, c⟩"]);
}

#[test]
fn strings_are_joined_and_measured_in_characters() {
    calculus(FUNCTIONS).holds(&[
        r#""a" ++ "" ++ "λ" = "aλ""#,
        r#"len("aλ\n") = 3"#,
        r#"text(cat2) = "cat2""#,
    ]);
}

#[test]
fn a_built_in_function_has_fitting_sorts_and_no_clauses() {
    refuses("integer n\nfunction f(n) = n' @builtin keys // error: no built-in");
    refuses(
        "integer n\nstring s\nfunction f(s) = n @builtin length\n  f(s) = 1 // error: no clauses",
    );
}

#[test]
fn a_clause_after_one_that_takes_all_its_cases_is_warned_of() {
    warns("integer n\nfunction f(n) = n'\n  f(n) = 1\n  f(0) = 2 // warning: cannot fire");
}
