//! Words, symbols and their other spellings.

use crate::support::{calculus, refuses, warns};

const WORDS: &str = r#"
name x, y
integer n
string s
syntax e ::= x | n | s | unit | [e] | ⟨e; e⟩ | "call/cc"(e)
           > e e @left
           > e - e | e -> e | e ->> e | e "|" e | e ">" e @left
           > λx. e @bind x in e
program e
machine itself gives e
  e = e

function first(e) = e'
  first(⟨e₁; e'⟩) = e1
  first([e12'']) = e12''
  first(`main`) = `found`
"#;

#[test]
fn a_word_has_letters_digits_underscores_and_primes() {
    calculus(WORDS).prints(&[("a_b2'c", "a_b2'c"), ("units", "units"), ("é x''", "é x''")]);
}

#[test]
fn a_subscript_is_a_digit() {
    calculus(WORDS).holds(&["first([x₁₂]) = x12", "first(⟨1; 2⟩) = 1"]);
}

#[test]
fn a_metavariable_is_a_root_and_then_digits_or_primes() {
    calculus(WORDS).solves(&[("⟨e12'; n3⟩ = ⟨unit; 4⟩", "unit & 4")]);
}

#[test]
fn a_greek_letter_is_the_only_letter_of_its_word() {
    calculus(WORDS).prints(&[("λx.x", "λx. x"), ("αβ", "α β"), ("α1'", "α1'"), ("aβ", "a β")]);
}

#[test]
fn a_greek_keyword_takes_no_digits() {
    calculus("integer n\nsyntax e ::= n | λe\nprogram e").prints(&[("λ 0", "λ0"), ("λλ1", "λλ1")]);
}

#[test]
fn a_keyword_is_no_name() {
    calculus(WORDS).rejects("λunit. 1", &["unit"]);
}

#[test]
fn the_words_of_a_program_or_an_example_are_names_even_if_they_look_like_metavariables() {
    calculus(WORDS).runs(&[("e1 n", "e1 n")]).fails(&["first([1]) = e1"]);
}

#[test]
fn a_name_is_of_the_sort_of_its_root_or_else_of_the_first_that_fits() {
    let it = calculus(
        "name x\nname l\nsyntax e ::= x | l | at l
function kind(e) = e'
  kind(x) = `variable`
  kind(l) = `location`
  kind(at l) = `address`",
    );
    it.holds(&["kind(x1) = variable", "kind(l1) = location", "kind(foo) = variable"]);
    it.holds(&["kind(at foo) = address"]);
}

#[test]
fn a_rule_writes_a_particular_name_in_backquotes() {
    calculus(WORDS).holds(&["first(main) = found"]).fails(&["first(other) = _"]);
}

#[test]
fn the_words_of_premises_are_not_reserved() {
    calculus(WORDS).runs(&[("not or and fresh for each", "not or and fresh for each")]);
    calculus(
        "syntax b ::= yes | no > not b | fresh b > b or b | b and b @left
judgment b true
  ---
  yes true

  not (b true)
  ---
  not b true

  b1 true
  ---
  b1 or b2 true

  b2 true
  ---
  b1 or b2 true

  not b true
  ---
  fresh b true",
    )
    .holds(&["not no true", "no or yes true", "fresh no true", "not (no or no true)"])
    .fails(&["not yes true", "fresh yes true"]);
}

#[test]
fn brackets_stand_alone_and_the_longest_symbol_wins() {
    calculus(WORDS).prints(&[("[[⟨a;[b]⟩]]", "[[⟨a; [b]⟩]]"), ("a->>b->c-d", "a ->> b -> c - d")]);
}

#[test]
fn a_run_of_signs_in_a_production_is_one_symbol() {
    calculus(WORDS).rejects("a - > b", &["`>`"]);
}

#[test]
fn quotes_make_a_symbol_or_a_keyword_of_anything() {
    calculus(WORDS).prints(&[("a|b>c", "a | b > c"), ("call/cc (f)", "call/cc(f)")]);
}

#[test]
fn a_minus_is_a_sign_unless_it_touches_what_is_before_it() {
    calculus(WORDS).holds(&[
        "f -1 = f (-1)",
        "f-1 = (f) - (1)",
        "2-1 = (2) - (1)",
        "[f]-1 = [f] - (1)",
        "(f)-1 = f - 1",
        "[-1] = [(-1)]",
        "f - -1 = f - (-1)",
        "f -1 ≠ f - 1",
    ]);
}

#[test]
fn a_term_prints_with_the_spaces_of_its_production() {
    calculus(WORDS).prints(&[("⟨ 1 ;2 ⟩", "⟨1; 2⟩"), ("λ  x .\n [ x ]", "λx. [x]")]);
}

#[test]
fn a_string_has_escapes_and_may_hold_anything_else() {
    let texts = [r#""a\"b\\c\n""#, r#""""#, r#""// λ   (""#];
    calculus(WORDS).runs(&texts.map(|it| (it, it))).holds(&[r#"first(["//   )"]) = "//   )""#]);
}

#[test]
fn a_comment_runs_to_the_end_of_its_line() {
    calculus("syntax e ::= yes // | maybe\n// In column 1.\n  | no\nprogram e // the sort")
        .prints(&[("no", "no"), ("maybe", "refused")]);
}

#[test]
fn each_built_in_symbol_has_a_spelling_in_ascii() {
    calculus(
        r"name x
integer n
syntax e ::= n | [e, ...]
context E of e ::= \hole | [e, ..., E]
map M from x to n
set S of x
function keys(M) = S @builtin keys
function last(e) = n
  last(E[n]) = n",
    )
    .holds(&[
        r"keys(\empty[a |-> 1]) = {a}",
        r"a \in {a} \cup {b}",
        r"a \notin {a} \cap {b}",
        r"{a} \subseteq {a, b}",
        "last([1, [2, 3]]) != 2",
        "$(1 <= 1)",
        "$(2 >= 1)",
        "$(2 != 1)",
    ]);
}

#[test]
fn a_calculus_may_use_a_built_in_symbol_as_its_own() {
    calculus("integer n\nsyntax e ::= n | ∅ > e ∪ e | e <= e @left\nprogram e")
        .prints(&[("∅∪1<=2", "∅ ∪ 1 <= 2")])
        .holds(&["$(1 <= 2)"]);
}

#[test]
fn an_alias_is_another_spelling_and_terms_print_with_the_first() {
    calculus(&format!("{WORDS}alias \"lambda\" for λ\nalias \"<<\" for ⟨\nalias \">>\" for ⟩"))
        .prints(&[("lambda x. <<x; 1>>", "λx. ⟨x; 1⟩")])
        .holds(&["lambda a. a = λb. b"]);
}

#[test]
fn an_alias_needs_a_known_symbol_and_an_unused_spelling() {
    refuses("syntax e ::= yes | no\nalias \"ja\" for oui // error: no production");
    refuses("syntax e ::= yes | no\nalias \"no\" for yes // error: a meaning already");
}

#[test]
fn a_misspelt_metavariable_is_warned_of() {
    warns("syntax e ::= zero\n  | succ t // warning: `t` is a keyword");
    warns("syntax term ::= zero\n  | succ trem // warning: did you mean `term`");
    warns("syntax e ::= zero\n  | succ e_1 // warning: `e_1` is a keyword");
    warns("syntax e ::= zero | succ \"t\"");
}
