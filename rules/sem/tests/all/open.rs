//! Rules that leave something open, judgments in several modes, and tables.

use crate::support::{calculus, refuses};

const INFERENCE: &str = "
name x
integer n
syntax T ::= int | list(T) > T → T @right
syntax e ::= x | n | nil | cons(e, e) | raise(e) > e e @left > λx. e @bind x in e
map Γ from x to T

judgment Γ ⊢ e : T   @out T
  ---
  Γ ⊢ x : Γ(x)

  ---
  Γ ⊢ n : int

  ---
  Γ ⊢ nil : list(T)

  Γ ⊢ e1 : T   Γ ⊢ e2 : list(T)
  ---
  Γ ⊢ cons(e1, e2) : list(T)

  Γ ⊢ e : int
  ---
  Γ ⊢ raise(e) : T

  Γ[x ↦ T1] ⊢ e : T2
  ---
  Γ ⊢ λx. e : T1 → T2

  Γ ⊢ e1 : T1 → T2   Γ ⊢ e2 : T1
  ---
  Γ ⊢ e1 e2 : T2

function arity(T) = n
  arity(T1 → T2) = $(1 + arity(T2))
  arity(T) = 0

theorem only-numbers
  ∅ ⊢ e : T
  ===
  T = int
";

#[test]
fn what_a_rule_leaves_open_is_found_by_unification() {
    calculus(INFERENCE)
        .solves(&[("∅ ⊢ cons(1, nil) : T", "list(int)"), ("∅ ⊢ λa. raise(a) 1 : T → int", "int")])
        .holds(&["∅ ⊢ nil : list(int → int)", "∅ ⊢ (λa. a) (λb. b) 1 : int"])
        .fails(&["∅ ⊢ cons(1, cons(nil, nil)) : _", "∅ ⊢ λa. a : int → list(int)"]);
}

#[test]
fn what_stays_open_prints_with_a_question_mark() {
    calculus(INFERENCE)
        .solves(&[("∅ ⊢ nil : T", "list(?T1)"), ("∅ ⊢ λa. λb. a : T", "?T1 → ?T2 → ?T1")]);
}

#[test]
fn no_term_unifies_with_a_part_of_itself() {
    calculus(INFERENCE).fails(&["∅ ⊢ λa. a a : _", "∅ ⊢ λa. cons(a, a) : _"]);
}

#[test]
fn computing_with_an_open_term_is_unknown() {
    calculus(INFERENCE).solves(&[("∅ ⊢ raise(1) : T   arity(T) = 1", "unknown")]);
}

#[test]
fn a_disequation_on_an_open_term_is_not_forgotten() {
    let it = calculus(INFERENCE);
    let found = it.file.query("∅ ⊢ raise(1) : T   T ≠ int   ∅ ⊢ 1 : T", 1000).unwrap();
    assert!(found.solutions.is_empty());
}

const BASES: &str = "
syntax T ::= int | bool | list(T)
subset B of T ::= int | bool
judgment base T   @out T
  ---
  base B
";

#[test]
fn an_open_term_stays_within_its_subset_and_is_not_guessed_under_not() {
    calculus(BASES)
        .solves(&[("base T   T = bool", "bool"), ("base T   T = list(_)", "none")])
        .unknown(&["base T   not (T = int)"]);
}

#[test]
fn an_open_term_cannot_differ_from_every_term_of_its_subset() {
    let found = calculus(BASES).file.query("base T   T ≠ int   T ≠ bool", 1000).unwrap();
    assert!(found.solutions.is_empty(), "{:?}", found.solutions[0].unknowns);
}

#[test]
fn a_theorem_tries_instances_of_what_a_hypothesis_leaves_open() {
    calculus(INFERENCE)
        .judges("only-numbers", &[("e = raise(1)", "refuted"), ("e = 1", "nontrivial")]);
}

#[test]
fn a_judgment_may_be_used_in_any_mode() {
    calculus(
        "syntax p ::= zero | succ(p)
judgment p1 + p2 is p3   @out p3
  ---
  zero + p is p

  p1 + p2 is p3
  ---
  succ(p1) + p2 is succ(p3)",
    )
    .solves(&[
        ("succ(zero) + succ(zero) is p", "succ(succ(zero))"),
        ("succ(zero) + p is succ(succ(zero))", "succ(zero)"),
        ("p + p' is succ(zero)", "succ(zero) & zero | zero & succ(zero)"),
        ("succ(zero) + p is zero", "none"),
    ]);
}

const SUBTYPES: &str = "
syntax T ::= nat | int | real | text
syntax e ::= one | minus(e)

judgment T <: T'
  T1 <: T2   T2 <: T3
  ---
  T1 <: T3

  ---
  T <: T

  ---
  nat <: int

  ---
  int <: real

judgment T ~ T'   @out T'
  T' ~ T
  ---
  T ~ T'

  ---
  nat ~ text

judgment ⊢ e : T   @out T
  ⊢ e : T   T <: T'
  ---
  ⊢ e : T'

  ---
  ⊢ one : nat

  ⊢ e : int
  ---
  ⊢ minus(e) : int
";

#[test]
fn transitivity_is_decided() {
    calculus(SUBTYPES)
        .holds(&["nat <: real", "not (real <: nat)"])
        .fails(&["nat <: text"])
        .solves(&[("T <: int", "int | nat")]);
}

#[test]
fn symmetry_is_decided() {
    calculus(SUBTYPES).solves(&[("text ~ T", "nat"), ("int ~ T", "none")]);
}

#[test]
fn subsumption_gives_every_type() {
    calculus(SUBTYPES)
        .solves(&[("⊢ one : T", "int | nat | real"), ("⊢ minus(minus(one)) : T", "int | real")]);
}

#[test]
fn past_its_bound_a_table_keeps_its_answers_and_the_lack_of_others_is_unknown() {
    calculus("integer n\njudgment n reaches n'   @out n'\n  n reaches n'\n  ---\n  n reaches $(n' + 1)\n\n  ---\n  n reaches n")
        .holds(&["0 reaches 5"])
        .unknown(&["0 reaches -1", "not (0 reaches 1000)"]);
}

#[test]
fn a_mark_asks_for_a_table_where_the_cycle_is_not_seen() {
    calculus("integer n\njudgment n lucky   @table\n  $((n + 2) % 6) lucky\n  ---\n  n lucky\n\n  ---\n  4 lucky")
        .holds(&["0 lucky"])
        .fails(&["1 lucky"]);
}

#[test]
fn it_is_an_error_to_leave_open_what_cannot_be_run_or_is_a_slip() {
    for rules in [
        "function f(e) = e'\n  f(e) = e' // error: nothing determines `e'`",
        "judgment e ⟶ e'   @out e'\n  ---\n  e ⟶ e' // error: nothing determines `e'`",
        "judgment e ⇓ n   @out n\n  ---\n  e ⇓ $(n + 1) // error: nothing determines `n`",
        "judgment e ok\n  $(n > 0) // error: nothing determines `n`\n  ---\n  e ok",
        "judgment e ok\n  e2 ok // error: nothing determines `e2`\n  ---\n  box(e1) ok",
        "judgment e has e'   @out e'\n  ---\n  e has box(e1) // error: nothing determines `e1`",
    ] {
        refuses(&format!("integer n\nsyntax e ::= n | box(e)\nprogram e\n{rules}"));
    }
}
