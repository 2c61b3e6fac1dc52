//! Files that build on others.

use crate::mutants::SUMS;
use crate::support::{Calculus, accepted, file, line_of, load, refuses};

#[track_caller]
fn extension(body: &str) -> Calculus {
    let base = file(&format!("{SUMS}example\n  1 ⇓ 1\nmutant m\n  delete sum"));
    let text = file(&format!("extends \"sums.sem\"\n{body}"));
    Calculus::of(accepted(load(&text, &[("sums.sem", &base)])))
}

#[test]
fn everything_is_inherited_but_examples_and_mutants() {
    let it = extension("");
    it.runs(&[("1 + 2", "3")]).survives("sound");
    assert!(it.file.examples().is_empty() && it.any().mutants.is_empty());
}

#[test]
fn productions_patterns_and_rules_can_be_added() {
    extension(
        "syntax e ::= … | ⟨e, e⟩ > … | e - e
subset v of e ::= … | ⟨v, v⟩
context E of e ::= … | ⟨E, e⟩ | ⟨v, E⟩ | E - e
judgment e ⟶ e'
  ---
  E[n1 - n2] ⟶ E[$(n1 - n2)]",
    )
    .runs(&[("⟨9 - 3 + 1, 1 + 2 - 3⟩", "⟨7, 0⟩")]);
}

#[test]
fn a_level_without_dots_is_inserted() {
    extension("syntax e ::= … > e * e @left > … > e == e")
        .holds(&["1 + 2 * 3 == 4 = (1 + (2 * 3)) == 4"]);
    extension("syntax e ::= … > e * e @left > …").holds(&["1 * 2 + 3 = (1 * 2) + 3"]);
}

#[test]
fn a_sort_without_dots_is_replaced() {
    extension("context E of e ::= □").runs(&[("1 + 2", "3"), ("1 + 2 + 3", "stuck")]);
}

#[test]
fn a_rule_replaces_the_one_of_its_name() {
    extension("function add(n1, n2) = n\n  --- plus\n  add(n1, n2) = $(n1 * n2)")
        .runs(&[("2 + 5", "10")])
        .judges("sound", &[("e = 2 + 5", "refuted")]);
}

#[test]
fn machines_theorems_and_the_program_replace_theirs() {
    let it = extension(
        "program e\n  e = n\nmachine small gives $(n + 100)\n  e ⇓ n\ntheorem sound\n  e ⇓ n\n  ===\n  e = n",
    );
    it.runs(&[("1 + 2", "103")]).judges("sound", &[("e = 1 + 2", "refuted")]);
    assert_eq!((it.any().semantics.machines().len(), it.any().claims.len()), (1, 1));
}

#[test]
fn a_rule_a_machine_or_a_theorem_can_be_deleted() {
    extension("delete sum").runs(&[("1 + 2", "stuck")]);
    assert!(extension("delete sound").any().claims.is_empty());
    extension("delete small\nmachine other gives 0\n  e ⇓ _").runs(&[("1 + 2", "0")]);
}

#[test]
fn a_mutant_may_change_an_inherited_rule() {
    assert_eq!(extension("mutant own\n  delete both").any().mutants[0].id, "c/own");
}

#[test]
fn an_extension_can_be_extended() {
    let middle = file("extends \"sums.sem\"\nsyntax e ::= … | nil");
    let text = file("extends \"middle.sem\"\nsubset v of e ::= … | nil");
    let loaded = load(&text, &[("middle.sem", &middle), ("sums.sem", &file(SUMS))]);
    Calculus::of(accepted(loaded)).runs(&[("nil", "nil"), ("1 + 2", "3")]);
}

#[test]
fn an_error_is_in_the_file_that_has_it() {
    let base = file("integer n\nexample\n  1 = 1\nfunction f(n) = n'\n  f(n) = n'");
    let refused = load(&file("extends \"base.sem\""), &[("base.sem", &base)]).err().unwrap();
    let problem = &refused.problems[0];
    assert_eq!(
        (&*refused.files[problem.file].name, line_of(&refused.files, problem)),
        ("base.sem", 7)
    );
}

#[test]
fn what_is_extended_must_be_there() {
    refuses("extends \"missing.sem\" // error: no such file");
    refuses("syntax e ::= … | nil // error: no such sort");
    refuses("integer n\ndelete sum // error: can delete");
}

#[test]
fn files_cannot_extend_each_other_in_a_circle() {
    let text = file("extends \"self.sem\"");
    let refused = load(&text, &[("self.sem", &text)]).err().unwrap();
    assert!(refused.problems[0].message.contains("circle"));
}
