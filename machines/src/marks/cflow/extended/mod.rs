//! The extended language: `marks` without its marks, and with parameters and aspects.
//!
//! A new form is stored as an application of its keyword. So the parser, printer, traversals and
//! generator of `marks` serve this language too, and [`Form::of`] tells the forms from calls.

pub mod direct;
pub(crate) mod library;
pub mod parse;

use std::fmt::{self, Display, Formatter};
use std::sync::LazyLock;

use super::Pointcut;
use crate::marks::{Expr, Kind, Program};
use crate::{Lab, Name, separated};

/// A program, and the aspects that apply to it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub aspects: &'a [Aspect<'a>],
    pub program: Program<'a>,
}

/// `(around P C)`. The only free variable of the advice is [`Aspect::proceed`].
#[derive(Clone, Copy)]
pub struct Aspect<'a> {
    pub pointcut: &'a Pointcut<'a>,
    pub advice: Expr<'a>,
}

/// The expressions that `marks` does not have.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// `(parameterize ((a C)) C)`
    Parameterize(Name, Expr<'a>, Expr<'a>),
    /// `(parameter a)`
    Parameter(Name),
    /// `(procedure p (lambda (x ...) C))`: a function whose calls are join points.
    Procedure(Name, &'a [Name], Expr<'a>),
}

static KEYWORDS: LazyLock<[Name; 3]> =
    LazyLock::new(|| ["parameterize", "parameter", "procedure"].map(Name::new));

impl<'a> Form<'a> {
    #[inline]
    pub fn of(kind: Kind<'a>) -> Option<Form<'a>> {
        let Kind::App([operator, first, rest @ ..]) = kind else { return None };
        let Kind::Top(keyword) = operator.kind else { return None };
        let [parameterize, parameter, procedure] = *KEYWORDS;
        match (first.kind, rest) {
            (Kind::App([binding]), [body])
                if keyword == parameterize
                    && let Kind::App([name, value]) = binding.kind
                    && let Kind::Top(a) = name.kind =>
            {
                Some(Form::Parameterize(a, value, body))
            }
            (Kind::Top(a), []) if keyword == parameter => Some(Form::Parameter(a)),
            (Kind::Top(p), [function])
                if keyword == procedure
                    && let Kind::Lambda(params, body) = function.kind =>
            {
                Some(Form::Procedure(p, params, body))
            }
            _ => None,
        }
    }

    pub fn expr(self, lab: &'a Lab) -> Expr<'a> {
        let [parameterize, parameter, procedure] = *KEYWORDS;
        let word = |name| Kind::Top(name).expr(lab);
        match self {
            Form::Parameterize(a, value, body) => {
                let bindings = Kind::app(lab, &[Kind::app(lab, &[word(a), value])]);
                Kind::app(lab, &[word(parameterize), bindings, body])
            }
            Form::Parameter(a) => Kind::app(lab, &[word(parameter), word(a)]),
            Form::Procedure(p, params, body) => {
                Kind::app(lab, &[word(procedure), word(p), Kind::Lambda(params, body).expr(lab)])
            }
        }
    }

    /// The nodes that store this one constructor, besides the first.
    fn padding(self) -> usize {
        match self {
            Form::Parameterize(..) => 4,
            Form::Parameter(_) => 2,
            Form::Procedure(..) => 3,
        }
    }
}

impl Aspect<'_> {
    /// In advice, the function of no arguments that runs the body of the procedure.
    pub fn proceed() -> Name {
        static PROCEED: LazyLock<Name> = LazyLock::new(|| Name::new("proceed"));
        *PROCEED
    }
}

impl<'a> Source<'a> {
    /// Visits every new form, in the program and in its advice.
    pub fn for_each_form(self, mut visit: impl FnMut(Form<'a>)) {
        let mut visit = |expr: Expr<'a>| {
            if let Some(form) = Form::of(expr.kind) {
                visit(form);
            }
        };
        for aspect in self.aspects {
            aspect.advice.walk(&mut visit);
        }
        self.program.walk(visit);
    }

    /// The number of constructors of expressions and pointcuts.
    pub fn size(self) -> usize {
        let aspects = self.aspects.iter().map(|a| a.pointcut.size() + a.advice.size());
        let mut size = self.program.size() + aspects.sum::<usize>();
        self.for_each_form(|form| size -= form.padding());
        size
    }
}

impl Display for Source<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for Aspect { pointcut, advice } in self.aspects {
            write!(f, "(around {pointcut} {advice}) ")?;
        }
        write!(f, "{}", separated(self.program.0, " "))
    }
}
