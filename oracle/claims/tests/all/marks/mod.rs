//! What the corpus cannot pin: the answers of the extensions, of which it shows only that two
//! agree, and the redexes that the machines mark.

#[path = "../racket_reader.rs"]
mod racket_reader;
mod shared;
mod tail;

use semoracle_machines::marks::cflow::extended::{direct, parse};
use semoracle_machines::marks::parse::LEXICON;
use semoracle_machines::{Lab, Limits, Parser};

use crate::redexes::{redexes, share_marked};

fn answer(text: &str) -> String {
    let lab = Lab::new(Limits::SEARCH);
    let source = Parser::parse(&lab, &LEXICON, text, parse::source).unwrap();
    direct::run(&lab, source, 500).0.answer.unwrap().to_string()
}

#[test]
fn a_parameter_has_dynamic_extent() {
    assert_eq!(answer("(parameterize ([a 13]) (+ 3 4))"), "7");
    let text = "(let (f (parameterize ([a 1]) (lambda () (parameter a))))
            (list (parameterize ([a 2]) (f)) (f)))";
    assert_eq!(answer(text), "(2 false)");
}

#[test]
fn a_tail_call_stays_in_the_flow_of_its_caller() {
    let text = "(around (and (call m) (cflow (call p))) (+ 10 (proceed)))
            (let (m (procedure m (lambda () 1))) (list ((procedure p (lambda () (m)))) (m)))";
    assert_eq!(answer(text), "(11 1)");
}

#[test]
fn sec_reads_what_is_pasted_or_gives_the_spelling() {
    use semoracle_machines::sec::parse::{LEXICON, program};
    let lab = Lab::new(Limits::SEARCH);
    let read = |text| Parser::parse(&lab, &LEXICON, text, program).map(|read| read.to_string());
    assert_eq!(read("𝜆𝑥₁. {𝑎}[x1]"), read("λ x1. {a}[x1]"));
    for text in ["λ_f x. f x", "λ_{f} x. x", "⟨{a}, λ f x. x⟩"] {
        assert!(read(text).unwrap_err().message.contains("λ f x. M`"), "{text}");
    }
}

#[track_caller]
fn assert_redexes(calculus: &str, machine: &str, program: &str, expected: &[&str]) {
    let expected: Vec<_> = expected.iter().map(|&redex| Some(redex.to_owned())).collect();
    assert_eq!(redexes(calculus, machine, program), expected, "{machine}");
}

#[test]
fn the_cekd_machine_marks_its_control() {
    let controls = ["(car (cons 1 2))", "(cons 1 2)", "1", "1", "2", "2", "⟨pair: 1, 2⟩", "1"];
    assert_redexes("marks", "cekd", "(car (cons 1 2))", &controls);
}

#[test]
fn substitution_marks_its_redex() {
    let program = "(list (+ 1 2) (w-c-m k 1 (w-c-m k 2 (+ 1 2))))";
    let expected = ["(+ 1 2)", "(w-c-m k 1 (w-c-m k 2 (+ 1 2)))", "(+ 1 2)", "(w-c-m k 2 3)"];
    assert_redexes("marks", "substitution", program, &expected);
}

#[test]
fn the_reductions_of_sec_mark_their_redex() {
    let program = "{a}[test {a} then (λ x. x) (λ y. y) else fail]";
    let expected =
        ["test {a} then (λ x. x) (λ y. y) else fail", "(λ x. x) (λ y. y)", "{a}[λ y. y]"];
    assert_redexes("sec", "reduction", program, &expected);
    assert_redexes("sec", "original", program, &expected);
}

#[test]
fn the_machines_of_sec_mark_their_control() {
    let program = "{a}[λ x. x]";
    let closure = "⟨closure: λ x. x, []⟩";
    assert_redexes("sec", "fg", program, &[program, "λ x. x", closure, closure]);
    assert_redexes("sec", "cm", program, &[program, "λ x. x", closure]);
}

#[test]
fn the_translations_of_sec_mark_the_control_of_the_cekd_machine() {
    for machine in ["marks", "security-passing"] {
        assert_redexes("sec", machine, "fail", &["(car null)", "null", "null"]);
    }
}

#[test]
fn nearly_every_step_has_its_redex() {
    let marks = ["cekd", "substitution"].map(|machine| ("marks", machine));
    let sec = ["reduction", "original", "fg", "cm", "marks", "security-passing"];
    for (calculus, machine) in marks.into_iter().chain(sec.map(|machine| ("sec", machine))) {
        let share = share_marked(calculus, machine);
        assert!(share > 0.99, "{calculus} {machine}: {share}");
    }
}
