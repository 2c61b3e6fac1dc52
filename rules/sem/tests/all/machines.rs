//! Programs, machines and observers.

use semoracle_choices::Choices;
use semoracle_engine::equivalence::{CONTEXT_FUEL, Question};
use semoracle_kernel::{Lab, Limits};

use crate::support::{calculus, refuses};

const CHOICE: &str = r#"
integer n
syntax e ::= n | wrong | jam | spin | up(n) | alien > e + e @left > e ⊕ e @left
context E of e ::= □ | E + e | n + E

judgment e ⟶ e'   @out e'
  ---
  E[n1 + n2] ⟶ E[$(n1 + n2)]

  ---
  E[e1 ⊕ e2] ⟶ E[e1]

  ---
  E[e1 ⊕ e2] ⟶ E[e2]

  ---
  E[spin] ⟶ E[spin]

  ---
  E[up(n)] ⟶ E[up($(n + 1))]

judgment e ⇓ n   @out n
  ---
  n ⇓ n

  e1 ⇓ n1   e2 ⇓ n2
  ---
  e1 + e2 ⇓ $(n1 + n2)

  e1 ⇓ n
  ---
  e1 ⊕ e2 ⇓ n

judgment e plain
  ---
  n plain

  e1 plain   e2 plain
  ---
  e1 + e2 plain

machine small "Every choice." gives n
  e ⟶! n
  error when e ⟶! E[wrong]
  unknown when e ⟶! E[alien]
"#;

const BIG: &str = "machine big \"The left choice.\" gives n\n  e ⇓ n\n";

#[test]
fn a_machine_gives_a_set_of_results() {
    calculus(&format!("{CHOICE}program e")).runs(&[
        ("1 + 2", "3"),
        ("(1 ⊕ 2) + (2 ⊕ 1)", "2 or 3 or 4"),
        ("jam ⊕ spin ⊕ wrong ⊕ 1", "1"),
    ]);
}

#[test]
fn a_run_without_a_result_is_an_error_diverges_or_is_stuck() {
    calculus(&format!("{CHOICE}program e")).runs(&[
        ("1 + wrong", "error"),
        ("wrong ⊕ spin", "error"),
        ("1 + spin", "diverges"),
        ("spin ⊕ 1 + spin", "diverges"),
        ("1 + jam", "stuck"),
        ("jam ⊕ spin", "stuck"),
        ("jam ⊕ jam", "stuck"),
    ]);
}

#[test]
fn a_run_that_is_cut_short_or_not_modelled_is_unknown() {
    let programs = ["up(0)", "1 ⊕ up(0)", "9223372036854775807 + 1", "1 + alien"];
    calculus(&format!("{CHOICE}program e")).runs(&programs.map(|it| (it, "unknown")));
}

#[test]
fn a_machine_may_give_any_term() {
    calculus("integer n\nsyntax e ::= ⟨n, n⟩\nprogram e\nmachine m gives ⟨n2, $(n1 + 1)⟩\n  e = ⟨n1, n2⟩")
        .runs(&[("⟨1, 5⟩", "⟨5, 2⟩")]);
}

#[test]
fn generated_programs_meet_their_premises_but_any_program_runs() {
    let it = calculus(&format!("{CHOICE}program e\n  e plain"));
    for index in 0..200 {
        let lab = Lab::new(Limits::SEARCH);
        let program = it.any().semantics.generate(&lab, &mut Choices::random(1, index)).text;
        assert!(program.chars().all(|it| "0123456789-+() ".contains(it)), "{program}");
    }
    it.runs(&[("1 ⊕ 2", "1 or 2")]);
}

#[test]
fn two_machines_or_more_are_claimed_to_agree() {
    let claims = |machines: &str| {
        let it = calculus(&format!("{CHOICE}{machines}program e"));
        it.any().claims.iter().map(|claim| claim.info.id.clone()).collect::<Vec<_>>()
    };
    assert!(claims("").is_empty());
    assert_eq!(claims(BIG), ["c/machines-agree"]);
}

#[test]
fn machines_agree_if_they_give_the_same_results_or_none() {
    calculus(&format!("{CHOICE}{BIG}program e")).judges(
        "machines-agree",
        &[
            ("1 + 2 + 3 + 4", "nontrivial"),
            ("1", "trivial"),
            ("jam", "trivial"),
            ("up(0)", "trivial"),
            ("1 ⊕ 2", "refuted"),
            ("jam ⊕ 2", "refuted"),
        ],
    );
}

#[test]
fn machines_need_agree_only_on_programs_that_meet_their_premises() {
    calculus(&format!("{CHOICE}{BIG}program e\n  e plain"))
        .judges("machines-agree", &[("1 ⊕ 2", "discarded")])
        .survives("machines-agree");
}

#[test]
fn a_theorem_may_say_which_machines_agree() {
    let again = "machine again gives n\n  e ⇓ n\ntheorem twins @agree big, again";
    calculus(&format!("{CHOICE}{BIG}{again}\nprogram e"))
        .judges("twins", &[("1 ⊕ 2", "trivial")])
        .judges("machines-agree", &[("1 ⊕ 2", "refuted")]);
}

#[test]
fn a_machine_needs_a_program_and_an_agreement_needs_its_machines() {
    refuses("integer n\nmachine m gives 1 // error: no `program`\n  1 = 1");
    refuses(&format!(
        "{CHOICE}program e\ntheorem t @agree small, tiny // error: no machine `tiny`"
    ));
}

#[test]
fn an_observer_decides_which_terms_a_context_tells_apart() {
    let observers = "observer ends\n  e ⟶! n\nobserver numbers gives n\n  e ⟶! n";
    let it = calculus(&format!("{CHOICE}program e\n{observers}"));
    assert_eq!(it.any().context_kinds, ["ends", "numbers"]);
    for (kind, terms, differ) in [
        ("ends", ["1", "2"], false),
        ("ends", ["1", "spin"], true),
        ("numbers", ["1", "2"], true),
        ("numbers", ["1 + 1", "2"], false),
        ("numbers", ["1 ⊕ 2", "2 ⊕ 1"], false),
        ("numbers", ["1 ⊕ 2", "1"], true),
    ] {
        let question = Question {
            terms: terms.map(str::to_owned),
            ty: None,
            kind: kind.to_owned(),
            fuel: CONTEXT_FUEL / 10,
        };
        let comparison = it.any().semantics.compare(question).unwrap();
        let tells = |index| {
            let lab = Lab::new(Limits::SEARCH);
            comparison.try_choices(&lab, &mut Choices::random(1, index)).1.is_err()
        };
        assert_eq!((0..200).any(tells), differ, "{kind}: {terms:?}");
    }
}
