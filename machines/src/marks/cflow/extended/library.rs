//! The functions that translated programs call. No source program can spell a name with `%`.

use std::sync::LazyLock;

use crate::marks::parse::{self, LEXICON};
use crate::marks::{Definition, Expr, Kind, Program};
use crate::{Lab, Name, Parser, constant};

/// `marks` is a result of `c-c-m` for one key, and `table` is a list of pairs.
const TEXT: &str = "
(define %first-mark (lambda (marks)
  (if (null? marks) null (car (cdr (car (car marks)))))))
(define %all-marks (lambda (marks)
  (if (null? marks) null (cons (%first-mark marks) (%all-marks (cdr marks))))))
(define %extend (lambda (table name value)
  (if (null? table) (list (cons name value))
    (if (eq? (car (car table)) name) (cons (cons name value) (cdr table))
      (cons (car table) (%extend (cdr table) name value))))))
(define %look-up (lambda (table name)
  (if (null? table) false
    (if (eq? (car (car table)) name) (cdr (car table)) (%look-up (cdr table) name)))))
(define %some-tail (lambda (test items)
  (if (null? items) false (if (test items) true (%some-tail test (cdr items))))))";

static DEFINITIONS: LazyLock<&'static [Definition<'static>]> = LazyLock::new(|| {
    let lexicon = LEXICON.name_characters("%-?");
    let library = constant(|lab| Parser::parse(lab, &lexicon, TEXT, parse::program));
    library.expect("the library is well formed").0
});

/// The functions, in the order of their definitions.
#[derive(Clone, Copy)]
pub enum Routine {
    /// The innermost mark, or `null`: the role of `continuation-mark-set-first`.
    FirstMark,
    /// Every mark, from the innermost on.
    AllMarks,
    /// The table with a binding added or replaced: the role of `extend-parameterization`.
    Extend,
    /// A name's value in the table, or `false`.
    LookUp,
    /// Whether a tail of the list, other than the empty one, passes the test.
    SomeTail,
}

impl Routine {
    pub fn call<'a>(self, lab: &'a Lab, arguments: &[Expr<'a>]) -> Expr<'a> {
        let mut parts = lab.vec();
        parts.push(Kind::Top(DEFINITIONS[self as usize].name).expr(lab));
        parts.extend_from_slice(arguments);
        Kind::App(parts.into_bump_slice()).expr(lab)
    }

    /// The call on `(c-c-m key)`.
    pub fn on_marks(self, lab: &Lab, key: Name) -> Expr<'_> {
        self.call(lab, &[Kind::Ccm(lab.copy(&[key])).expr(lab)])
    }
}

/// The library, and then `program`.
pub fn link<'a>(lab: &'a Lab, program: Program<'a>) -> Program<'a> {
    prepend(lab, *DEFINITIONS, program)
}

pub fn prepend<'a>(lab: &'a Lab, first: &[Definition<'a>], program: Program<'a>) -> Program<'a> {
    let mut all = lab.vec();
    all.extend(first.iter().chain(program.0).copied());
    Program(all.into_bump_slice())
}

/// The value of `expr`, but not from tail position. Mutants of both translations use it.
pub fn in_new_frame<'a>(lab: &'a Lab, expr: Expr<'a>) -> Expr<'a> {
    let x = Name::letter('x');
    Kind::bind(lab, x, expr, Kind::Var(x).expr(lab))
}
