//! `marks` reads Racket as Racket does, or refuses it by name.

use std::io::Write;
use std::process::{Command, Stdio};

use semoracle_machines::marks::cekd::{Config, Paper, Rules};
use semoracle_machines::marks::parse::{self, LEXICON};
use semoracle_machines::{Lab, Limits, Parser};

/// The value of `text`, or its outcome and cause; or else why it is refused.
fn run(text: &str) -> Result<String, String> {
    let lab = &Lab::new(Limits::RUN);
    let read = |text: &str| Parser::parse(lab, &LEXICON, text, parse::program);
    let program = read(text).map_err(|error| error.message)?;
    assert!(read(&program.to_string()) == Ok(program), "{text} is printed as {program}");
    let (run, causes) = lab.listening(|| Paper.run(lab, Config::load(lab, program), 100_000));
    let run = run.unload(|halted| halted.answer(lab));
    Ok(match run.answer.and_then(|answer| answer.value()) {
        Some(value) => value.to_string(),
        None => format!("{}: {}", run.outcome, causes.concat()),
    })
}

#[test]
fn racket_is_read() {
    for (text, value) in [
        ("(+ '1 +5)", "6"),
        ("'(1 [#true |a b|] #;(x \"y\") #xff . |c|)", "(1 (true |a b|) 255 . c)"),
        ("#| a ; #| b |# |# 1\n2", "2"),
        ("(define ((f x) y) x (- x y)) ((f 3) 1)", "2"),
        ("(define (f list) (car list)) (f (list 1))", "1"),
        ("(let ([x 1] [y 2]) (let* ([x y] [y x]) (list x y)))", "(2 2)"),
        ("(let loop ([n 3] [a 0]) (if (> n 0) (loop (sub1 n) (+ a n)) a))", "6"),
        ("(cond [#f 1] [(or #f 2) => add1] [else 4])", "3"),
        ("(let ([t* 1]) (or #f t*))", "1"),
        ("(with-continuation-mark 'k 1 (and 0 (w-c-m k 2 (c-c-m k))))", "(((k 2)))"),
        ("#lang racket\n(if 0 (list (+ 1 2 3) (- 1) (*) (< 1 2 2)) 0)", "(6 -1 1 false)"),
        ("(eq? 'ﬁ 'fi)", "false"),
        ("(w-c-m 1 0 (eq? '|1| (car (car (car (c-c-m 1))))))", "true"),
    ] {
        assert_eq!(run(text).as_deref(), Ok(value), "{text}");
    }
}

#[test]
fn the_rest_of_racket_is_refused_by_name() {
    for (text, name) in [
        ("(list 1e3)", "exact integers"),
        ("'(1/2)", "exact integers"),
        ("\"a\"", "strings"),
        ("#\\a", "characters"),
        ("'#(1)", "vectors"),
        ("`(1)", "quasiquotation"),
        ("(lambda x x)", "rest parameters"),
        ("(lambda (k) (with-continuation-mark k 1 2))", "computed key"),
        ("(cond [#f 1])", "void"),
        ("(lambda (x) (set! x 1))", "`set!` is outside"),
        ("(list 1]", "expected `)`"),
        ("#lang typed/racket\n1", "`#lang`"),
    ] {
        let message = run(text).unwrap_err();
        assert!(message.contains(name), "{text}: {message}");
    }
}

#[test]
fn an_error_has_a_cause() {
    for (text, cause) in [
        ("(car 5)", "error: car: expected a pair, given 5"),
        ("(+ 1 2 3)", "error: +: expected 2 arguments, given 3"),
        ("(< 1 'a)", "error: <: expected numbers, given 1 and 'a"),
        ("(1)", "error: application: expected a function, given 1"),
        ("(+ 9223372036854775807 1)", "unknown (a number is past its limit): +: the sum"),
    ] {
        let found = run(text).unwrap();
        assert!(found.starts_with(cause), "{text}: {found}");
    }
}

/// A generator of texts, from a linear congruence.
struct Texts(u64);

/// In these, `E` stands for an expression, `D` for a datum and `W` for a word.
const FORMS: &[&str] = &[
    "(+ E E E)",
    "(- E)",
    "(< E E E)",
    "(>= E E)",
    "[list E E]",
    "(cons E E)",
    "(not E)",
    "(if E E E)",
    "(and E E)",
    "(or E E E)",
    "(cond [E E E] [E] [else E])",
    "(let ([x E] [y E]) E)",
    "(let* {(x E) (|y| E)} E E)",
    "(let f ([x E] [n 2]) (if (zero? n) E (f E (sub1 n))))",
    "((λ (x y) E) E E)",
    "#;D E",
    "#| W |# E",
    "(quote D)",
    "(with-continuation-mark 'k E E)",
    "(with-continuation-mark 'k E (list E E))",
];
const LEAVES: &[&str] = &[
    "x",
    "y",
    "+5",
    "'1",
    "-2",
    "#f",
    "#true",
    "'D",
    "(continuation-mark-set->list (current-continuation-marks) 'k)",
    "(continuation-mark-set-first #f 'k)",
];
const DATA: &[&str] = &["W", "W", "W", "()", "(D D)", "[D . D]", "'D", "(#;D D)"];
const PIECES: &[&str] = &[
    "1", "0", "2", "+", "-", ".", "/", "e", "i", "a", "@", "#", "#x", "#t", "|a b|", "|;|", "||",
    "\\(", "λ", "ﬁ", "inf.0", "if",
];

impl Texts {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn one_of(&mut self, templates: &[&str], depth: usize) -> String {
        let mut text = String::new();
        for c in templates[self.below(templates.len())].chars() {
            text += &match c {
                'E' if depth > 0 => self.one_of(FORMS, depth - 1),
                'E' => self.one_of(LEAVES, 0),
                'D' if depth > 0 => self.one_of(DATA, depth - 1),
                'D' | 'W' => (0..=self.below(3)).map(|_| self.one_of(PIECES, 0)).collect(),
                _ => c.to_string(),
            };
        }
        text
    }
}

/// Reads and evaluates each line, and prints its value as `marks` would.
const RACKET: &str = r#"
(define namespace (make-base-namespace))
(define (show v)
  (cond [(boolean? v) (if v "true" "false")]
        [(null? v) "()"]
        [(pair? v) (format "(~a~a" (show (car v)) (show-rest (cdr v)))]
        [(symbol? v) (symbol->string v)]
        [(exact-integer? v) (number->string v)]
        [else "foreign"]))
(define (show-rest v)
  (cond [(null? v) ")"]
        [(pair? v) (format " ~a~a" (show (car v)) (show-rest (cdr v)))]
        [else (format " . ~a)" (show v))]))
(for ([line (for/list ([line (in-lines)]) line)])
  (displayln
    (with-handlers ([exn:fail:read? (λ (_) "unreadable")] [exn:fail? (λ (_) "error")])
      (show (eval (read (open-input-string line)) namespace)))))"#;

#[test]
#[ignore = "needs racket"]
fn generated_texts_mean_what_they_do_to_racket() {
    let mut source = Texts(1);
    let mut texts = Vec::new();
    for depth in [0, 1, 2].repeat(500) {
        texts.push(source.one_of(&["(let ([x 1] [y 2]) E)", "(list 'D )"], depth));
    }
    let mut racket = Command::new("racket")
        .args(["-l", "racket/base", "-e", RACKET])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    racket.stdin.take().unwrap().write_all(texts.join("\n").as_bytes()).unwrap();
    let output = String::from_utf8(racket.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(output.lines().count(), texts.len());
    let mut compared = 0;
    let mut differences = Vec::new();
    for (text, expected) in texts.iter().zip(output.lines()) {
        let found = run(&format!("#lang racket\n{text}"));
        let agrees = match &found {
            // We do not ask that a datum which is commented out be well formed.
            _ if expected == "unreadable" && text.contains("#;") => true,
            Ok(found) if found.starts_with("error") => expected == "error",
            Ok(found) => found.replace('|', "") == expected,
            Err(message) => expected == "unreadable" || message.contains("outside the calculus"),
        };
        compared += usize::from(found.is_ok());
        if !agrees {
            differences.push(format!("{text}: {found:?}, but Racket gives {expected}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(compared > texts.len() / 2, "only {compared} texts were read");
}
