//! Levels, associativity and ambiguity.

use crate::support::{calculus, refuses, warns};

const LEVELS: &str = "
name x, y
integer n
syntax e ::= x | n
           > e!
           > e e @left
           > e ^ e @right
           > e + e @left | e - e
           > e == e
           > λx. e @bind x in e
           | if e then e
           | if e then e else e
program e
";

#[test]
fn a_later_level_binds_less_tightly() {
    calculus(LEVELS).holds(&["f a! ^ 2 + 1 == 3 = (((f (a!)) ^ 2) + 1) == 3"]);
}

#[test]
fn left_and_right_hold_for_their_whole_level() {
    calculus(LEVELS).holds(&[
        "a - b - c = (a - b) - c",
        "a + b - c + d = ((a + b) - c) + d",
        "a ^ b ^ c = a ^ (b ^ c)",
        "a b c ≠ a (b c)",
    ]);
}

#[test]
fn a_loose_prefix_may_end_a_tight_term_and_reaches_as_far_as_it_can() {
    calculus(LEVELS).holds(&[
        "f λx. x y = f (λx. (x y))",
        "1 + λx. x + 2 = 1 + (λx. (x + 2))",
        "f a λx. x! = (f a) (λx. (x!))",
    ]);
}

#[test]
fn a_term_prints_with_the_parentheses_that_it_needs() {
    calculus(LEVELS).prints(&[
        ("((a + b)) + (c)", "a + b + c"),
        ("a + (b + c)", "a + (b + c)"),
        ("(a ^ b) ^ (c ^ d)", "(a ^ b) ^ c ^ d"),
        ("(λx. x) (f a)!", "(λx. x) (f a)!"),
        ("(a == b) == c", "(a == b) == c"),
        ("λx. (x + 1)", "λx. x + 1"),
    ]);
}

#[test]
fn a_text_with_two_readings_is_an_error_that_shows_both() {
    calculus(LEVELS)
        .rejects("a == b == c", &["(a == b) == c", "a == (b == c)"])
        .rejects("if a then if b then c else d", &["two readings"]);
}

#[test]
fn a_dangling_else_prints_so_that_it_reads_back() {
    let texts = ["if a then (if b then c else d)", "if a then (if b then c) else d"];
    calculus(LEVELS).prints(&texts.map(|it| (it, it)));
}

#[test]
fn a_rule_with_two_readings_is_an_error_on_its_line() {
    refuses(&format!(
        "{LEVELS}function f(e) = e'\n  f(1) = 1\n  f(e) = e == e == e // error: two readings"
    ));
}

#[test]
fn a_function_may_be_left_or_right() {
    let minus = |mark| format!("integer n\nfunction n1 ⊖ n2 = n {mark}\n  n1 ⊖ n2 = $(n1 - n2)");
    calculus(&minus("@left")).holds(&["9 ⊖ 3 ⊖ 1 = 5"]);
    calculus(&minus("@right")).holds(&["9 ⊖ 3 ⊖ 1 = 7"]);
    refuses(&format!("{}\nexample\n  9 ⊖ 3 ⊖ 1 = 5 // error: two readings", minus("")));
}

#[test]
fn a_function_has_no_level() {
    refuses(&format!(
        "{LEVELS}function e ⊖ e' = e''\n  e ⊖ e' = e\nexample\n  1 + 2 ⊖ 3 = 1 // error: two readings"
    ));
}

#[test]
fn substitution_update_and_lookup_apply_to_the_shortest_term_before_them() {
    calculus(&format!("{LEVELS}map M from x to e"))
        .holds(&["a a[a := 1] = a 1", "a + a[a := 1] = a + 1", "(a a)[a := 1] = 1 1"])
        .holds(&["f ∅[a ↦ 1](a) = f 1", "(a b)[a := b][b := 2] = 2 2"]);
}

#[test]
fn parentheses_group_a_term_of_any_sort() {
    calculus(&format!("{LEVELS}map M from x to e")).holds(&["((∅)[(a) ↦ (1)])(a) = ((1))"]);
}

#[test]
fn an_included_sort_is_on_the_level_of_its_inclusion() {
    calculus(
        "name x\nsyntax v ::= unit | λx. e @bind x in e\nsyntax e ::= x | v > e e @left\nprogram e",
    )
    .holds(&["λa. a a = λa. (a a)", "f λa. a unit = f (λa. (a unit))"])
    .prints(&[("(λa. a) unit", "(λa. a) unit")]);
}

#[test]
fn a_grammar_that_is_ambiguous_on_small_terms_is_warned_of() {
    warns("integer n\nsyntax e ::= n | e + e // warning: ambiguous");
    warns("integer n\nsyntax e ::= n > e + e @left");
}

#[test]
fn a_level_cannot_be_both_left_and_right() {
    refuses("integer n\nsyntax e ::= n\n  > e + e @left\n  | e ^ e @right // error: both");
}

#[test]
fn a_minus_between_two_terms_subtracts_if_negation_is_looser_than_application() {
    calculus("name x\nsyntax e ::= x > e e @left > -e > e - e @left\nprogram e")
        .prints(&[("(a) - (b)", "a - b"), ("a (-b)", "a (-b)")]);
}
