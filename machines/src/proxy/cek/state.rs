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
    Operands(Operands<'a>),
    Branch(Branches<'a>),
    /// Applies the value to this argument.
    Pass(Value<'a>),
    /// Drops the value for this one.
    Assigned(Value<'a>),
}

/// An expression whose operands are being evaluated, from left to right.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    pub of: Term<'a>,
    /// Which one the control is working on.
    pub index: usize,
    /// The values of those before it, last first.
    pub done: List<'a, Value<'a>>,
    pub environment: Environment<'a>,
}

/// The rest of an `if`, whose test is being evaluated.
#[derive(Clone, Copy)]
pub struct Branches<'a> {
    pub yes: Term<'a>,
    pub no: Term<'a>,
    pub environment: Environment<'a>,
}

impl<'a> Value<'a> {
    pub fn string(text: &'a str) -> Value<'a> {
        Value::Constant(Constant::String(text))
    }

    /// The side condition that this is a raw value.
    pub fn raw(self) -> Result<Raw<'a>, Outcome> {
        match self {
            Value::Constant(c) => Ok(Raw::Constant(c)),
            Value::Address(a) => Ok(Raw::Address(a)),
            Value::Closure(..) => Ok(Raw::Function),
            Value::Proxy(_) => Err(Outcome::Stuck),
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
                        lab.fits(function.size())?;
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
