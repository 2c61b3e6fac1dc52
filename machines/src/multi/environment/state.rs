//! The states of the environment machine, and the terms that they stand for.

use std::fmt::{self, Display};

use crate::multi::{Kind, Language, Term, Type};
use crate::{Lab, List, Name, Outcome, deep};

pub type Environment<'a> = List<'a, (Name, Code<'a>)>;
pub type Stack<'a> = List<'a, Frame<'a>>;

#[derive(Clone, Copy)]
pub struct State<'a> {
    pub code: Code<'a>,
    pub stack: Stack<'a>,
}

/// What the machine runs, and what a variable is bound to.
#[derive(Clone, Copy)]
pub enum Code<'a> {
    Term(Language, Term<'a>, Environment<'a>),
    Value(Value<'a>),
    /// Code of the other language, inside this one.
    Boundary(Language, Type<'a>, &'a Code<'a>),
    /// The call that a foreign function makes, with the language whose convention it follows.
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
    /// An argument that waits for its function.
    Operand(Language, Code<'a>),
    /// A call-by-value function that waits for its argument.
    Operator(Value<'a>),
    /// The right operand of `+`, which waits for the left.
    Addend(Code<'a>),
    /// The left operand of `+`, which waits for the right.
    Sum(u64),
    Boundary(Language, Type<'a>),
}

#[inline]
pub fn look_up(environment: Environment<'_>, x: Name) -> Result<Code<'_>, Outcome> {
    let (_, code) = environment.iter().find(|(y, _)| *y == x).ok_or(Outcome::Stuck)?;
    Ok(code)
}

impl<'a> State<'a> {
    #[inline]
    pub fn returning(value: Value<'a>, stack: Stack<'a>) -> State<'a> {
        State { code: Code::Value(value), stack }
    }

    /// Prints the state, with `control` for its code.
    pub fn show_with(self, f: &mut fmt::Formatter<'_>, control: impl Display) -> fmt::Result {
        write!(f, "{control}, {} frames", self.stack.iter().count())
    }
}

impl<'a> Code<'a> {
    /// The closed term that this stands for.
    pub fn unload(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        lab.has_room()?;
        let term = deep(|| self.to_term(lab))?;
        lab.fits(term.size())?;
        Ok(term)
    }

    fn to_term(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        Ok(match self {
            Code::Term(_, e, environment) | Code::Value(Value::Closure(_, e, environment)) => {
                let mut closed = e;
                for &x in e.free() {
                    let bound = look_up(environment, x)?.unload(lab)?;
                    closed = closed.substitute(lab, x, bound);
                }
                closed
            }
            Code::Apply(_, function, argument) => {
                function.unload(lab)?.apply(lab, argument.unload(lab)?)
            }
            Code::Value(Value::Number(n)) => Kind::Number(n).term(lab),
            Code::Boundary(outer, ty, inner) => {
                Kind::Boundary(outer, ty, inner.unload(lab)?).term(lab)
            }
            Code::Value(Value::Foreign(outer, &(takes, gives), inner)) => {
                let function = inner.unload(lab)?;
                let x = Name::letter('x');
                let argument = Kind::Boundary(outer.other(), takes, Kind::Var(x).term(lab));
                let call = function.apply(lab, argument.term(lab));
                let result = Kind::Boundary(outer, gives, call).term(lab);
                Kind::Lambda(x, Some(takes), result).term(lab)
            }
        })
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
