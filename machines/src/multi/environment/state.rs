//! The states of the environment machine, and the terms that they stand for.

use std::fmt::{self, Display};

use crate::multi::{Kind, Language, Term, Type};
use crate::{Lab, List, Name, Outcome, deep};

pub type Environment<'a> = List<'a, (Name, Code<'a>)>;

/// What the machine runs, and what a variable is bound to.
#[derive(Clone, Copy)]
pub enum Code<'a> {
    Term(Language, Term<'a>, Environment<'a>),
    Value(Value<'a>),
    Boundary(Language, Type<'a>, &'a Code<'a>),
    Apply(Language, &'a Code<'a>, &'a Code<'a>),
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Number(u64),
    Closure(Language, Term<'a>, Environment<'a>),
    /// A function of the other language, as this one sees it.
    Foreign(Language, &'a (Type<'a>, Type<'a>), &'a Code<'a>),
}

#[derive(Clone, Copy)]
pub enum Frame<'a> {
    Operand(Language, Code<'a>),
    Operator(Value<'a>),
    Addend(Code<'a>),
    Sum(u64),
    Boundary(Language, Type<'a>),
}

impl<'a> Code<'a> {
    pub fn unload(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        lab.has_room()?;
        let term = deep(|| match self {
            Code::Term(_, e, environment) | Code::Value(Value::Closure(_, e, environment)) => {
                e.free().iter().try_fold(e, |e, &x| {
                    let (_, code) =
                        environment.iter().find(|(y, _)| *y == x).ok_or(Outcome::Stuck)?;
                    Ok(e.substitute(lab, x, code.unload(lab)?))
                })
            }
            Code::Apply(_, function, argument) => {
                Ok(function.unload(lab)?.apply(lab, argument.unload(lab)?))
            }
            Code::Value(Value::Number(n)) => Ok(Kind::Number(n).term(lab)),
            Code::Boundary(outer, ty, inner) => {
                Ok(Kind::Boundary(outer, ty, inner.unload(lab)?).term(lab))
            }
            Code::Value(Value::Foreign(outer, &(takes, gives), inner)) => {
                let x = Name::letter('x');
                let call = inner.unload(lab)?.apply(
                    lab,
                    Kind::Boundary(outer.other(), takes, Kind::Var(x).term(lab)).term(lab),
                );
                Ok(Kind::Lambda(x, Some(takes), Kind::Boundary(outer, gives, call).term(lab))
                    .term(lab))
            }
        })?;
        lab.fits(term.size()).map(|()| term)
    }
}

impl Display for Code<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |outer| if outer == Language::ByName { "NV" } else { "VN" };
        deep(|| match *self {
            Code::Term(_, e, _) => e.fmt(f),
            Code::Apply(_, function, argument) => write!(f, "({function}) ({argument})"),
            Code::Value(Value::Number(n)) => write!(f, "⟨{n}⟩"),
            Code::Value(Value::Closure(_, e, _)) => write!(f, "⟨{e}⟩"),
            Code::Value(Value::Foreign(outer, types, inner)) => {
                write!(f, "⟨{}[{}] {inner}⟩", sign(outer), Type::Arrow(types))
            }
            Code::Boundary(outer, ty, inner) => write!(f, "{}[{ty}] ({inner})", sign(outer)),
        })
    }
}
