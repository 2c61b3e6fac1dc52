//! The states of the CEK machine, and the terms that its values stand for.

use std::fmt::{self, Display};

use crate::proxy::{Constant, Kind, Raw, Term};
use crate::{Lab, List, Name, Outcome, deep};

pub type Environment<'a> = List<'a, (Name, Value<'a>)>;
pub type Stack<'a> = List<'a, Frame<'a>>;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Constant(Constant<'a>),
    Address(u32),
    Closure(Term<'a>, Environment<'a>),
    Proxy(&'a Value<'a>),
}

#[derive(Clone, Copy)]
pub enum Control<'a> {
    Evaluate(Term<'a>, Environment<'a>),
    Return(Value<'a>),
    /// Looks a trap up in a handler, which may be a proxy itself.
    Fetch(Value<'a>, &'static str),
}

#[derive(Clone, Copy)]
pub enum Frame<'a> {
    /// An expression, the operand that is being evaluated, and the values of those before it, last first.
    Operands(Term<'a>, usize, List<'a, Value<'a>>, Environment<'a>),
    Branch(Term<'a>, Term<'a>, Environment<'a>),
    /// Applies the value to this argument.
    Pass(Value<'a>),
    /// Drops the value for this one.
    Assigned(Value<'a>),
}

impl<'a> Value<'a> {
    pub fn raw(self) -> Option<Raw<'a>> {
        match self {
            Value::Constant(c) => Some(Raw::Constant(c)),
            Value::Address(a) => Some(Raw::Address(a)),
            Value::Closure(..) => Some(Raw::Function),
            Value::Proxy(_) => None,
        }
    }

    pub fn unload(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        lab.has_room()?;
        Ok(match self {
            Value::Constant(c) => c.term(lab),
            Value::Address(a) => Kind::Address(a).term(lab),
            Value::Proxy(handler) => Kind::Proxy(deep(|| handler.unload(lab))?).term(lab),
            Value::Closure(mut function, environment) => {
                let mut bindings = environment.iter();
                while !function.free().is_empty()
                    && let Some((x, value)) = bindings.next()
                {
                    if function.free().contains(&x) {
                        function = function.substitute(lab, x, deep(|| value.unload(lab))?);
                    }
                }
                function
            }
        })
    }
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Constant(c) => c.fmt(f),
            Value::Address(a) => Raw::Address(*a).fmt(f),
            Value::Closure(function, _) => write!(f, "⟨{function}⟩"),
            Value::Proxy(handler) => deep(|| write!(f, "proxy {handler}")),
        }
    }
}

impl Display for Control<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Control::Evaluate(e, _) => e.fmt(f),
            Control::Return(value) => write!(f, "return {value}"),
            Control::Fetch(handler, name) => write!(f, "fetch {name} from {handler}"),
        }
    }
}
