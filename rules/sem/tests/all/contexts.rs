//! Terms with one hole.

use crate::support::{calculus, refuses};

const CONTEXTS: &str = "
name x
integer n
syntax e ::= x | n | here | abort(e) | cont(E) | ⟨e, …⟩ > e + e @left > λx. e @bind x in e
syntax s ::= print e > s; s @right
subset v of e ::= n | ⟨v, …⟩
context E of e ::= □ | E + e | v + E | ⟨v, …, E, e, …⟩
context C of e ::= □ | C + e | e + C | λx. C
context F of e ::= □ + e | v + □
context P of s hole e ::= print E | P; s

judgment e next e'   @out e'
  ---
  E[e] next e

judgment e bumps e'   @out e'
  ---
  C[n] bumps C[$(n + 1)]

judgment e frame e'   @out e'
  ---
  F[e] frame e

judgment e ⟶ e'   @out e'
  ---
  E[n1 + n2] ⟶ E[$(n1 + n2)]

  ---
  E[here] ⟶ E[cont(E)]

  ---
  E[abort(e)] ⟶ e

judgment s ⇒ s'   @out s'
  ---
  P[n1 + n2] ⇒ P[$(n1 + n2)]

judgment e simplifies e'   @out e'
  ---
  C[e + 0] simplifies C[e]

function resume(e, e') = e''
  resume(cont(E), e) = E[e]

function depth(e) = n
  depth(E[E'[here]]) = 1
";

#[test]
fn a_context_as_a_pattern_tries_every_split() {
    calculus(CONTEXTS).solves(&[
        ("1 + (a + 2) next e", "1 | 1 + (a + 2) | a | a + 2"),
        ("1 + (a + 5) bumps e", "1 + (a + 6) | 2 + (a + 5)"),
    ]);
}

#[test]
fn a_context_may_be_a_single_frame() {
    calculus(CONTEXTS).solves(&[("1 + (2 + 3) frame e", "1 | 2 + 3"), ("1 frame e", "none")]);
}

#[test]
fn a_hole_may_be_within_a_sequence() {
    calculus(CONTEXTS).solves(&[("⟨1, ⟨⟩, 2 + 3, 4 + 5⟩ ⟶ e", "⟨1, ⟨⟩, 5, 4 + 5⟩")]);
}

#[test]
fn a_hole_may_be_under_a_binder_which_still_binds_after_plugging() {
    calculus(CONTEXTS)
        .solves(&[("λa. λb. a + 0 + b simplifies e", "λa. λb. a + b"), ("λa. 1 + 2 ⟶ e", "none")]);
}

#[test]
fn a_hole_may_be_of_another_sort() {
    calculus(CONTEXTS).solves(&[("print 1 + 2 + 3; print 4 + 5 ⇒ s", "print 3 + 3; print 4 + 5")]);
}

#[test]
fn a_context_may_be_dropped() {
    calculus(CONTEXTS).solves(&[("1 + abort(2 + 3) + 4 ⟶! e", "5")]);
}

#[test]
fn a_term_may_hold_a_context() {
    calculus(CONTEXTS)
        .solves(&[("1 + here ⟶ e", "1 + cont(1 + □)")])
        .holds(&["resume(cont(1 + □ + 2), 5) = 1 + 5 + 2", "cont(□ + a)[a := 1] = cont(□ + 1)"]);
}

#[test]
fn contexts_nest_in_a_pattern() {
    calculus(CONTEXTS).holds(&["depth(1 + (here + 2)) = 1"]).fails(&["depth(a + here) = _"]);
}

#[test]
fn a_pattern_of_a_context_has_exactly_one_hole() {
    for pattern in ["e + e", "E + E", "□ + E"] {
        refuses(&format!(
            "integer n\nsyntax e ::= n > e + e @left\ncontext E of e ::= □\n  | {pattern} // error:"
        ));
    }
}

#[test]
fn a_subset_has_no_hole() {
    refuses("syntax e ::= nil | box(e)\nsubset v of e ::= nil\n  | box(□) // error:");
}

#[test]
fn a_binder_of_a_matched_context_neither_captures_nor_is_seen_through() {
    let inline = "function inline(e) = e'\n  inline((λx. C[x]) + e) = C[e]";
    calculus(&format!("{CONTEXTS}{inline}"))
        .holds(&["inline((λa. λb. a) + b) = λc. b"])
        .fails(&["inline((λa. λa. a) + 1) = _"]);
}
