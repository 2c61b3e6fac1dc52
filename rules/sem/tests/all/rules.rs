//! How rules are laid out, and how their premises run.

use semoracle_sem::Truth;

use crate::support::{FUEL, accepted, calculus, file, load};

/// Each declaration comes before what it uses.
const RULES: &str = "
judgment e sums n   @out n

  n = $(n1 + n2)   e2 sums n2
  e1 sums n1
  ------------------------------ a pair (of two)
  ⟨e1,   e2⟩
    sums n

  --- leaf
  n sums n

judgment e swaps e'   @out e'
  e = ⟨e1, e2⟩   ⟨e2, e1⟩ = e'   e1 ≠ e2
  ---
  e swaps e'

judgment e holds n   @out n
  ---
  n holds n

  e1 holds n
  ---
  ⟨e1, e2⟩ holds n

  e2 holds n
  ---
  ⟨e1, e2⟩ holds n

judgment e tops n   @out n
  not (e holds n' and $(n' > n))   e holds n
  ---
  e tops n

judgment e atomic
  not (e = ⟨e1, e2⟩)
  ---
  e atomic

judgment e splits n n'   @out n, n'
  ---
  ⟨n, n'⟩ splits n n'

syntax e ::= n | nil | ⟨e, e⟩
integer n
";

#[test]
fn a_premise_is_held_back_until_its_inputs_are_known() {
    calculus(RULES).solves(&[("⟨1, ⟨2, 3⟩⟩ sums n", "6"), ("⟨1, nil⟩ sums n", "none")]);
}

#[test]
fn an_equation_matches_whichever_side_has_unknowns() {
    calculus(RULES).solves(&[("⟨1, 2⟩ swaps e", "⟨2, 1⟩"), ("⟨1, 1⟩ swaps e", "none")]);
}

#[test]
fn a_judgment_gives_each_of_its_answers() {
    calculus(RULES).solves(&[("⟨1, ⟨2, 1⟩⟩ holds n", "1 | 2"), ("⟨3, 4⟩ splits n n'", "3 & 4")]);
}

#[test]
fn an_output_that_is_known_is_compared() {
    calculus(RULES).holds(&["⟨1, 2⟩ holds 2"]).fails(&["⟨1, 2⟩ holds 3"]);
}

#[test]
fn a_metavariable_that_occurs_only_under_not_is_local_and_the_others_are_waited_for() {
    calculus(RULES)
        .solves(&[("⟨1, ⟨7, 3⟩⟩ tops n", "7")])
        .holds(&["nil atomic"])
        .fails(&["⟨1, 2⟩ atomic"]);
}

#[test]
fn a_term_differs_from_a_pattern_that_it_does_not_fit() {
    calculus(RULES).holds(&["⟨1, 2⟩ ≠ ⟨2, _⟩"]).fails(&["⟨1, 2⟩ ≠ ⟨1, _⟩"]);
}

#[test]
fn a_derivation_names_its_rules() {
    let found = calculus(RULES).file.query("⟨1, 2⟩ sums n", FUEL).unwrap();
    let lines = &found.solutions[0].derivations[0].lines;
    let named: Vec<_> =
        lines.iter().filter_map(|it| Some((it.depth, it.rule.as_deref()?, &*it.text))).collect();
    assert_eq!(named[0], (0, "a pair (of two)", "⟨1, 2⟩ sums 3"));
    assert!(named.contains(&(1, "leaf", "1 sums 1")) && named.contains(&(1, "leaf", "2 sums 2")));
}

#[test]
fn each_premise_of_an_example_is_checked_and_a_failure_is_explained() {
    let it = calculus(&format!("{RULES}example\n  1 sums 1   ⟨1, nil⟩ sums _\n  nil atomic"));
    let examples = it.file.examples();
    let truths: Vec<_> = examples.iter().map(|it| (&*it.text, it.truth)).collect();
    let expected = [
        ("1 sums 1", Truth::Holds),
        ("⟨1, nil⟩ sums _", Truth::Fails),
        ("nil atomic", Truth::Holds),
    ];
    assert_eq!(truths, expected);
    assert!(examples[1].why[0].lines.iter().any(|it| !it.holds && it.text.starts_with("nil sums")));
}

#[test]
fn an_example_that_runs_out_of_bits_neither_holds_nor_fails() {
    assert_eq!(calculus(RULES).truth("not (⟨9223372036854775807, 1⟩ sums 0)"), "unknown");
}

#[test]
fn a_file_may_have_windows_line_ends_and_tabs() {
    let text = file(&format!("{RULES}example\n\t⟨1, 2⟩ sums 3"));
    assert_eq!(accepted(load(&text.replace('\n', "\r\n"), &[])).examples()[0].truth, Truth::Holds);
}
