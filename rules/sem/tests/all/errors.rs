//! Errors and warnings, each on the line of its mistake.

use crate::support::{calculus, file, load, refuses, refuses_file, warns};

const GRAMMAR: &str = "
name x
integer n
syntax T ::= int
syntax e ::= x | n | box(e) | zero > e + e @left
subset v of e ::= n | box(v)
map Γ from x to T
";

#[test]
fn a_file_starts_with_its_format_and_has_a_name() {
    refuses_file("calculus c \"A test\" // error: format\ninteger n");
    refuses_file("format 2 // error: format 1\ncalculus c \"A test\"");
    refuses_file("format 1 // error: no name\ninteger n");
}

#[test]
fn a_mistake_in_a_declaration_is_on_its_line() {
    for declaration in [
        "judgement e ok // error: did you mean `judgment`",
        "judgment e ok   @out T // error: no metavariable `T`",
        "judgment e ⇓ e   @out e // error: more than once",
        "judgment e ok   @outt e // error: @outt",
        "judgment e ok\njudgment e1 ok // error: declared already",
        "function f(e) // error: ends in `=`",
        "subset w of t ::= n // error: `t`",
        "map M from x // error: expected",
        "syntax s ::= skip\n  | | halt // error: expected a production",
        "program t // error: `t`",
        "example // error: needs a premise",
    ] {
        refuses(&format!("{GRAMMAR}{declaration}"));
    }
}

#[test]
fn a_mistake_in_a_rule_is_on_its_line() {
    for rule in [
        "Γ ⊢ e : int\n  Γ ⊢ e : itn // error: did you mean `int`\n  ---\n  Γ ⊢ box(e) : int",
        "---\n  Γ ⊢ box(e)\n    : e // error: of the sort e",
        "---\n  Γ ⊢ e * e : int // error: `*`",
        "---\n  Γ ⊢ box(e : int // error: expected",
        "Γ ⊢ e1 : T Γ ⊢ e2 : T // error: three spaces\n  ---\n  Γ ⊢ e1 + e2 : T",
        "Γ ⊢ e : T\n  --- // error: no conclusion",
        "Γ ⊢ e : T\n  -- // error: three dashes\n  Γ ⊢ box(e) : T",
        "---\n  Γ ⊢ e_1 : int // error: e_1",
    ] {
        refuses(&format!("{GRAMMAR}judgment Γ ⊢ e : T   @out T\n  {rule}"));
    }
}

#[test]
fn a_rule_belongs_under_its_own_judgment() {
    refuses(&format!(
        "{GRAMMAR}judgment e ok\njudgment e bad\n  ---\n  n ok // error: of the form"
    ));
}

#[test]
fn several_errors_are_reported_at_once_in_the_order_of_the_text() {
    refuses(&format!(
        "{GRAMMAR}example
  box(1 = 1 // error: expected
function f(e) = n
  f(zerro) = 0 // error: did you mean `zero`
  f(n) = n
  f(box(e)) = int // error: int
theorem t
  f(e) = n
  ===
  $(n >) // error: expected"
    ));
}

#[test]
fn no_more_than_twenty_errors_are_reported() {
    let text = file(&format!("{GRAMMAR}example\n{}", "  1 = ?\n".repeat(50)));
    assert_eq!(load(&text, &[]).err().unwrap().problems.len(), 20);
}

#[test]
fn an_error_in_a_program_or_a_query_points_at_its_place() {
    let it = calculus(&format!("{GRAMMAR}program e"));
    assert_eq!(it.execute("box(é + + 1)").err().unwrap().span, 9..10);
    assert_eq!(it.file.query("box(1) = int", 10).err().unwrap().span, 9..12);
    it.rejects("", &["expected"]).rejects("box(_)", &["_"]).rejects("$(1 + 1)", &["$"]);
    assert!(it.file.query(" // Nothing.", 10).is_err());
}

#[test]
fn a_rule_that_cannot_fire_is_warned_of() {
    warns(&format!(
        "{GRAMMAR}judgment e ok\n  v = e1 + e2\n  --- // warning: cannot fire\n  v ok\n\n  ---\n  n ok"
    ));
}

#[test]
fn a_sound_file_has_no_warning() {
    warns(crate::mutants::SUMS);
}
