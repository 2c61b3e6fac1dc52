//! Equality up to renaming, substitution, and the names that matching makes.

use crate::support::{calculus, refuses};

const BINDERS: &str = "
name x, y, f
name α
integer n
syntax T ::= α | int > T → T @right > ∀α. T @bind α in T
syntax p ::= x | ⟨p, p⟩
syntax e ::= x | n | ⟨e, e⟩ | set!(x) | {x = e, …} | the(T, e)
           > e e @left
           > λx. e @bind x in e
           | Λα. e @bind α in e
           | fix f(x). e @bind f, x in e
           | let x = e1 in e2 @bind x in e2
           | rec x = e1 in e2 @bind x in e1, e2
           | case e of x ⇒ e1 else y ⇒ e2 @bind x in e1 @bind y in e2
           | fun(x, …). e @bind x in e
           | par [x = e1, …] in e2 @bind x in e2
           | mutual [x = e1, …] in e2 @bind x in e1, e2
           | object [f = ς(x) e, …] @bind x in e
           | match p = e1 in e2 @bind p in e2
set S of x
set A of α

function fv(e) = S @builtin free
function ftv(e) = A @builtin free

function rebuilt(e) = e'
  rebuilt(λx. e) = λx. rebuilt(e)
  rebuilt(e1 e2) = rebuilt(e1) rebuilt(e2)
  rebuilt(e) = e

function body(x, e) = e'
  body(x, λx. e) = e

function zip(e, e') = e''
  zip(λx. e1, λx. e2) = λx. ⟨e1, e2⟩

function beside(e, e') = e''
  beside(λx. e, e') = λx. ⟨e, e'⟩

function swapped(e) = e'
  swapped(λx. λy. e) = λy. λx. e

function floated(e) = e'
  floated(⟨let x = e1 in e2, e3⟩) = let x = e1 in ⟨e2, e3⟩

function merged(e) = e'
  merged(⟨λx. e1, λy. e2⟩) = λx. λy. ⟨e1, e2⟩
  merged(⟨fun(x, …). e1, fun(x, …). e2⟩) = fun(x, …). ⟨e1, e2⟩

function call(e) = e'
  call((fun(x, …). e) {_ = e', …}) = e[x := e', …]
";

#[test]
fn terms_are_equal_up_to_the_renaming_of_what_they_bind() {
    calculus(BINDERS).holds(&[
        "λa. λb. a b = λb. λa. b a",
        "λa. λa. a = λa. λb. b",
        "λa. λa. a ≠ λa. λb. a",
        "λa. b ≠ λb. b",
        "λa. b ≠ λa. c",
        "∀α. α → β = ∀γ. γ → β",
    ]);
}

#[test]
fn a_name_is_bound_only_in_its_scopes() {
    calculus(BINDERS).holds(&[
        "let a = a in a = let b = a in b",
        "let a = a in a ≠ let b = b in b",
        "rec a = a in a = rec b = b in b",
        "fix g(a). g a = fix a(g). a g",
        "fix g(a). g a ≠ fix g(a). a g",
        "fv(case a of b ⇒ b c else c ⇒ c d) = {a, c, d}",
    ]);
}

#[test]
fn a_sequence_or_a_pattern_binds_all_its_names() {
    calculus(BINDERS).holds(&[
        "fun(a, b). a b c = fun(b, a). b a c",
        "fun(a, b). a ≠ fun(a, b). b",
        "fun(a). 1 ≠ fun(a, b). 1",
        "fv(par [a = b, b = 1] in a b c) = {b, c}",
        "fv(mutual [a = b, b = a] in a b c) = {c}",
        "object [m = ς(a) a, k = ς(b) a] = object [m = ς(c) c, k = ς(c) a]",
        "match ⟨a, ⟨b, c⟩⟩ = a in a c = match ⟨c, ⟨b, a⟩⟩ = a in c a",
        "match ⟨a, b⟩ = 1 in a ≠ match ⟨a, b⟩ = 1 in b",
    ]);
}

#[test]
fn substitution_stops_at_a_binder_of_its_name() {
    calculus(BINDERS).holds(&[
        "(a λa. a)[a := 1] = 1 λa. a",
        "(let a = a in a)[a := 1] = let a = 1 in a",
        "(rec a = a in a)[a := 1] = rec a = a in a",
        "(match ⟨b, a⟩ = a in a)[a := 1] = match ⟨b, a⟩ = 1 in a",
    ]);
}

#[test]
fn substitution_avoids_capture() {
    calculus(BINDERS).holds(&[
        "(λb. a b)[a := b] = λc. b c",
        "(λb. λb1. λb'. a b b1 b')[a := b b1 b'] = λc. λd. λg. (b b1 b') c d g",
        "(fix g(b). a g b)[a := g b] = fix h(c). (g b) h c",
        "(fun(b, c). a b c)[a := c] = fun(b, d). c b d",
        "(par [b = a b] in a b)[a := b] = par [c = b b] in b c",
        "(mutual [b = a c, c = b] in a)[a := c] = mutual [b = c d, d = b] in c",
        "(object [m = ς(b) a b])[a := b] = object [m = ς(c) b c]",
        "(match ⟨b, c⟩ = a in a b)[a := b] = match ⟨d, c⟩ = b in b d",
    ]);
}

#[test]
fn substitution_reaches_into_every_sort_and_avoids_capture_there() {
    calculus(BINDERS).holds(&[
        "(λa. the(α → ∀α. α, a))[α := int] = λa. the(int → ∀α. α, a)",
        "(Λα. a)[a := the(α, 1)] = Λα1. the(α, 1)",
        "ftv(Λα. the(α → α1, a)) = {α1}",
    ]);
}

#[test]
fn a_substitution_of_several_names_is_made_at_once() {
    calculus(BINDERS).holds(&["call((fun(a, b). ⟨a, b⟩) {i = b, j = a}) = ⟨b, a⟩"]);
}

#[test]
fn a_term_where_only_a_name_can_be_is_undefined() {
    calculus(BINDERS).holds(&["set!(a)[a := b] = set!(b)"]).fails(&["set!(a)[a := 1] = _"]);
}

#[test]
fn matching_renames_a_binder_to_the_name_that_is_known() {
    calculus(BINDERS)
        .holds(&["body(c, λa. a b) = c b", "zip(λa. a, λb. b 1) = λc. ⟨c, c 1⟩"])
        .holds(&["zip(λa. a, λb. a) = λc. ⟨c, a⟩"])
        .fails(&["body(b, λa. a b) = _"]);
}

#[test]
fn matching_renames_a_binder_away_from_every_other_name() {
    calculus(BINDERS).holds(&["beside(λa. a, a) = λb. ⟨b, a⟩"]);
}

#[test]
fn binders_can_be_moved_without_capture() {
    calculus(BINDERS).holds(&[
        "swapped(λa. λa. a) = λb. λc. b",
        "floated(⟨let a = a in a, a⟩) = let b = a in ⟨b, a⟩",
        "merged(⟨λa. a, λa. a⟩) = λa. λb. ⟨a, b⟩",
        "merged(⟨λa. b, λb. a⟩) = λc. λd. ⟨b, a⟩",
        "merged(⟨fun(a, b). a, fun(b, a). a⟩) = fun(c, d). ⟨c, d⟩",
    ]);
}

#[test]
fn a_new_name_is_shown_with_its_old_spelling_unless_that_clashes() {
    calculus(BINDERS).solves(&[
        ("rebuilt(λcat. λdog. cat dog) = e", "λcat. λdog. cat dog"),
        ("rebuilt(λa. (λa. a) a) = e", "λa. (λa. a) a"),
        ("(λb. a b)[a := c] = e", "λb. c b"),
        ("beside(λa. a, a) = e", "λa1. ⟨a1, a⟩"),
    ]);
}

const CLOSURES: &str = "
name x
integer n
syntax e ::= x | n > e e @left > λx. e @bind x in e
syntax w ::= n | ⟨x, e, ρ⟩
map ρ from x to w

judgment ρ ⊢ e ⇓ w   @out w
  ---
  ρ ⊢ n ⇓ n

  ---
  ρ ⊢ x ⇓ ρ(x)

  ---
  ρ ⊢ λx. e ⇓ ⟨x, e, ρ⟩

  ρ ⊢ e1 ⇓ ⟨x, e, ρ'⟩   ρ ⊢ e2 ⇓ w2   ρ'[x ↦ w2] ⊢ e ⇓ w
  ---
  ρ ⊢ e1 e2 ⇓ w

program e

machine once gives w
  ∅ ⊢ e ⇓ w

machine later gives w
  ∅ ⊢ (λ`i`. `i`) e ⇓ w

theorem deterministic
  ∅ ⊢ e ⇓ w1   ∅ ⊢ e ⇓ w2
  ===
  w1 = w2

theorem repeatable
  ∅ ⊢ e ⇓ w
  ===
  ∅ ⊢ e ⇓ w

theorem constant
  ∅ ⊢ e1 ⇓ w1   ∅ ⊢ e2 ⇓ w2
  ===
  w1 = w2
";

#[test]
fn a_name_that_escapes_into_a_closure_keeps_its_spelling() {
    calculus(CLOSURES).runs(&[("(λa. λb. a) 1", "⟨b, a, ∅[a ↦ 1]⟩"), ("(λa. λa. a) 1 2", "2")]);
}

#[test]
fn results_that_differ_only_in_escaped_names_are_equal_in_a_theorem() {
    let case = [("e = (λa. λb. a b) (λc. c)", "nontrivial")];
    let it = calculus(CLOSURES);
    it.judges("deterministic", &case).judges("repeatable", &case);
    it.survives("deterministic").survives("repeatable");
}

#[test]
fn results_that_differ_in_more_than_escaped_names_differ() {
    calculus(CLOSURES).judges(
        "constant",
        &[
            ("e1 = (λa. λb. a) 1   e2 = (λa. λb. b) 1", "refuted"),
            ("e1 = λa. a   e2 = λb. a", "refuted"),
        ],
    );
}

#[test]
fn machines_agree_on_results_that_differ_only_in_escaped_names() {
    let it = calculus(CLOSURES);
    assert!(it.execute("(λa. λb. a b) (λc. c)").unwrap().failure.is_none());
    assert!(it.search("machines-agree", 500).is_ok());
}

#[test]
fn a_binder_needs_a_name_and_a_scope_of_its_production() {
    for (mark, error) in [
        ("y in e", "no metavariable `y`"),
        ("x in e2", "no metavariable `e2`"),
        ("x in x", "itself"),
        ("n in e", "no name"),
        ("x", "scope"),
    ] {
        refuses(&format!(
            "name x, y\ninteger n\nsyntax e ::= x\n  | λx:n. e @bind {mark} // error: {error}"
        ));
    }
}
