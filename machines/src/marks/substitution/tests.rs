use super::{Paper, Rules, mutants};
use crate::marks::{Program, parse};
use crate::{Lab, Limits, Parser};

fn program<'a>(lab: &'a Lab, text: &str) -> Program<'a> {
    Parser::parse(lab, &parse::LEXICON, text, parse::program).unwrap()
}

fn result(rules: &dyn Rules, text: &str) -> String {
    let lab = Lab::new(Limits::RUN);
    let run = rules.run(&lab, program(&lab, text), 1_000_000);
    run.answer.map_or(run.outcome.to_string(), |answer| format!("{}: {answer}", run.outcome))
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(result(&Paper, text), expected);
}

#[test]
fn figure_2_1() {
    check(
        "(w-c-m k 'around-if (if (w-c-m k 'around-test (begin (output j (c-c-m k)) false)) 3 4))",
        "value: 4 [output j: (((k around-test)) ((k around-if)))]",
    );
}

#[test]
fn figure_2_2() {
    check(
        "(w-c-m k 'around-if (w-c-m k2 'another-around
           (if (w-c-m k 'around-test (begin (output j (c-c-m k2)) false)) 3 4)))",
        "value: 4 [output j: (((k2 another-around)))]",
    );
}

#[test]
fn figure_2_4() {
    check("(w-c-m k 'outer (if true (w-c-m k 'inner (c-c-m k)) 13))", "value: (((k inner)))");
}

#[test]
fn an_error_keeps_the_output_before_it() {
    check("(begin (output j 1) (car 2))", "error: [output j: 1]");
}

#[test]
fn keys_come_as_written() {
    check("(w-c-m a 1 (w-c-m b 2 (w-c-m a 3 (c-c-m b a c b))))", "value: (((b 2) (a 3) (b 2)))");
}

#[test]
fn a_later_definition_hides_an_earlier_one() {
    check("(define f 1) (define f (+ f 1)) f", "value: 2 [f = 1] [f = 2]");
}

#[test]
fn an_error_keeps_the_output() {
    check("(define f (cons (output j 1) g)) (define g 2)", "error: [output j: 1]");
    check("((lambda (x) x) (output j 1) (output j 2))", "error: [output j: 1, j: 2]");
}

#[test]
fn a_tail_loop_over_two_keys_repeats() {
    check("(define f (lambda () (w-c-m a 1 (w-c-m b 2 (f))))) (f)", "diverges");
}

#[test]
fn a_long_list_is_recognised_once() {
    let text = "(define up (lambda (n) (if (zero? n) null (cons n (up (- n 1))))))
                (define count (lambda (l n) (if (null? l) n (count (cdr l) (+ n 1)))))
                (count (up 50000) 0)";
    assert!(result(&Paper, text).starts_with("value: 50000 "));
}

#[test]
fn checkpoints_leave_out_marks_and_errors() {
    let lab = Lab::tracing(Limits::RUN);
    Paper.run(&lab, program(&lab, "(car (w-c-m k 1 (w-c-m k 2 (output j (c-c-m k)))))"), 100);
    let trace = lab.take_traces().remove(0);
    let views: Vec<_> = trace.checkpoints.iter().map(|line| &line.state).collect();
    assert_eq!(views, ["(list (list (list 'k 2)))", "output j: (list (list (list 'k 2)))"]);
    assert_eq!(trace.steps[0].state, "(car (w-c-m k 2 (output j (c-c-m k))))");
}

#[test]
fn each_mutant_has_a_small_witness() {
    let witnesses = [
        "((lambda (x) (lambda (x) x)) 1)",
        "(if 0 1 2)",
        "(w-c-m k 1 (w-c-m k 2 (c-c-m k)))",
        "(w-c-m k 1 (car (w-c-m k 2 (c-c-m k))))",
    ];
    assert_eq!(mutants::ALL.len(), witnesses.len());
    for (mutant, text) in mutants::ALL.iter().zip(witnesses) {
        assert_ne!(result(mutant.rules, text), result(&Paper, text), "{}", mutant.name);
    }
}
