//! Sequences in productions, patterns and premises.

use crate::support::{calculus, refuses};

const SEQUENCES: &str = "
name l
integer n
syntax e ::= n | nil | [e, …] | {l = e, …} | begin e; … end | ⟨e …⟩ | (e, …)
map M from l to e
program e

function #(e, …) = n @builtin length

function reverse(e) = e'
  reverse([]) = []

  reverse([e', …]) = [e'', …]
  ---
  reverse([e, e', …]) = [e'', …, e]

function zip(e, e') = e''
  zip([e, …], [e', …]) = [⟨e e'⟩, …]

function tag(e, e') = e''
  tag(e, [e', …]) = [⟨e e'⟩, …]

function doubled(e) = e'
  doubled([n, …]) = [$(2 * n), …]

function heads(e) = e'
  heads([[e, e', …], …]) = [[e, …], [[e', …], …]]

function table(e) = M
  table({l = e, …}) = ∅[l ↦ e, …]

judgment e at l is e'   @out e'
  ---
  {_, …, l = e, _, …} at l is e

judgment e cuts e'   @out e'
  ---
  [e, …, e', …] cuts ⟨[e, …] [e', …]⟩

judgment e repeats
  ---
  [e, …, e, …] repeats

judgment e near n   @out n
  ---
  n near n

  ---
  n near $(n + 1)

judgment e ≈ e'   @out e'
  (e near n) …
  ---
  [e, …] ≈ [n, …]

judgment e below e'
  ($(n < n')) …
  ---
  [n, …] below [n', …]
";

#[test]
fn a_sequence_has_the_separator_of_its_production_and_may_be_empty() {
    let texts = ["[]", "[1, [2], 3]", "{}", "{a = 1, b = {}}", "begin 1; 2 end", "⟨1 2 3⟩", "⟨⟩"];
    calculus(SEQUENCES).prints(&texts.map(|it| (it, it))).rejects("[1; 2]", &["`;`"]);
}

#[test]
fn a_tuple_of_one_has_a_comma() {
    calculus(SEQUENCES).prints(&[
        ("(1,)", "(1,)"),
        ("(1)", "1"),
        ("()", "()"),
        ("(1,2)", "(1, 2)"),
    ]);
}

#[test]
fn a_sequence_may_have_items_before_or_after_it() {
    calculus(SEQUENCES).holds(&["reverse([1, 2, 3]) = [3, 2, 1]", "reverse([]) = []"]);
}

#[test]
fn a_pattern_with_several_sequences_tries_every_cut() {
    calculus(SEQUENCES).solves(&[
        ("[1, 2] cuts e", "⟨[1, 2] []⟩ | ⟨[1] [2]⟩ | ⟨[] [1, 2]⟩"),
        ("{a = 1, b = 2, a = 3} at a is e", "1 | 3"),
        ("{a = 1} at b is e", "none"),
    ]);
}

#[test]
fn a_sequence_that_occurs_twice_is_the_same_each_time() {
    calculus(SEQUENCES)
        .holds(&["[1, 2, 1, 2] repeats", "[] repeats"])
        .fails(&["[1, 2, 2, 1] repeats", "[1] repeats"]);
}

#[test]
fn sequences_that_are_repeated_together_must_be_equally_long() {
    calculus(SEQUENCES)
        .holds(&["zip([1, 2], [3, 4]) = [⟨1 3⟩, ⟨2 4⟩]"])
        .fails(&["zip([1, 2], [3]) = _", "[1] below [2, 3]"]);
}

#[test]
fn a_metavariable_that_also_occurs_alone_is_the_same_in_each_item() {
    calculus(SEQUENCES).holds(&["tag(0, [1, 2]) = [⟨0 1⟩, ⟨0 2⟩]", "tag(0, []) = []"]);
}

#[test]
fn each_item_is_matched_and_computed() {
    calculus(SEQUENCES).holds(&["doubled([1, 2]) = [2, 4]"]).fails(&["doubled([1, nil]) = _"]);
}

#[test]
fn sequences_nest() {
    calculus(SEQUENCES)
        .holds(&["heads([[1, 2, 3], [4]]) = [[1, 4], [[2, 3], []]]"])
        .fails(&["heads([[1], []]) = _"]);
}

#[test]
fn a_repeated_premise_holds_for_each_item_in_every_way() {
    calculus(SEQUENCES)
        .solves(&[("[1, 5] ≈ e", "[1, 5] | [1, 6] | [2, 5] | [2, 6]"), ("[] ≈ e", "[]")])
        .holds(&["[1, 2] below [2, 3]"])
        .fails(&["[1, 3] below [2, 3]", "[1, nil] ≈ _"]);
}

#[test]
fn a_repeated_update_is_made_in_turn() {
    calculus(SEQUENCES).solves(&[("table({a = 1, b = 2, a = 3}) = M", "∅[a ↦ 3][b ↦ 2]")]);
}

#[test]
fn a_sequence_has_a_length() {
    calculus(SEQUENCES).holds(&["#(nil, nil, 7) = 3", "#() = 0"]);
}

#[test]
fn the_parentheses_of_a_production_win_over_grouping() {
    calculus("name x\nsyntax e ::= x | (e e …)\nprogram e")
        .prints(&[("(f)", "(f)"), ("((f) a (g b))", "((f) a (g b))")]);
}

#[test]
fn a_repetition_needs_something_to_give_its_length() {
    refuses("syntax e ::= nil | [e, …]\nfunction f(e) = e'\n  f(e) = [e, …] // error: how often");
}
