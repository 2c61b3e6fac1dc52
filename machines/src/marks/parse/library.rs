//! Racket's functions that the calculus can define, and the names of some that it cannot.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::{LEXICON, program};
use crate::marks::Expr;
use crate::{Parser, constant};

/// Each is closed, so it means the same wherever it is put. A name with a blank is the parser's.
const DEFINITIONS: &[(&str, &str)] = &[
    ("empty", "null"),
    ("empty?", "null?"),
    ("cons?", "pair?"),
    ("eqv?", "eq?"),
    ("cons", "(lambda (x y) (cons x y))"),
    ("car", "(lambda (x) (car x))"),
    ("cdr", "(lambda (x) (cdr x))"),
    ("caar", "(lambda (x) (car (car x)))"),
    ("cadr", "(lambda (x) (car (cdr x)))"),
    ("cdar", "(lambda (x) (cdr (car x)))"),
    ("cddr", "(lambda (x) (cdr (cdr x)))"),
    ("caddr", "(lambda (x) (car (cdr (cdr x))))"),
    ("not", "(lambda (x) (eq? x false))"),
    ("add1", "(lambda (x) (+ x 1))"),
    ("sub1", "(lambda (x) (- x 1))"),
    ("positive?", "(lambda (x) (< 0 x))"),
    ("negative?", "(lambda (x) (< x 0))"),
    (">", "(lambda (x y) (< y x))"),
    ("<=", "(lambda (x y) (eq? (< y x) false))"),
    (">=", "(lambda (x y) (eq? (< x y) false))"),
    ("first mark", "(lambda (m x) (if (null? m) x (car (cdr (car (car m))))))"),
    (
        "all marks",
        "(let (f (lambda (f) (lambda (m)
           (if (null? m) null (cons (car (cdr (car (car m)))) ((f f) (cdr m))))))) (f f))",
    ),
];

const OUTSIDE: &str = "/ abs append apply begin0 boolean? box call-with-current-continuation \
    call-with-escape-continuation call-with-immediate-continuation-mark call/cc call/ec case \
    case-lambda continuation-mark-set->list* current-continuation-marks define-struct \
    define-syntax define-syntax-rule define-values display displayln do dynamic-wind equal? error \
    even? expt filter first foldl foldr for for/list length let*-values let-values let/cc let/ec \
    letrec list* list? local make-continuation-mark-key make-parameter map match max min module \
    modulo newline number? odd? parameterize print printf procedure? provide quasiquote quotient \
    raise remainder require rest reverse second set! struct symbol? unless values vector void \
    when with-handlers write";

pub fn has(name: &str) -> bool {
    DEFINITIONS.iter().any(|&(known, _)| known == name)
}

pub fn get(name: &str) -> Option<Expr<'static>> {
    static PARSED: LazyLock<HashMap<&str, Expr<'static>>> = LazyLock::new(|| {
        constant(|lab| {
            let parse = |text| Parser::parse(lab, &LEXICON, text, program).expect("well formed");
            DEFINITIONS.iter().map(|&(name, text)| (name, parse(text).0[0].body)).collect()
        })
    });
    has(name).then(|| PARSED[name])
}

/// Whether `name` is a well-known part of Racket that is not read.
pub fn is_outside(name: &str) -> bool {
    OUTSIDE.split(' ').any(|known| known == name)
}
