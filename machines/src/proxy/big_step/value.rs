//! The values of the big-step evaluator, and the terms that they stand for.

use crate::proxy::{Constant, Kind, Raw, Term};
use crate::{Lab, List, Name, Outcome, deep};

pub type Env<'a> = List<'a, (Name, Value<'a>)>;

/// The value in a conclusion, or why there is no derivation.
pub type Evaluated<'a> = Result<Value<'a>, Outcome>;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Constant(Constant<'a>),
    Record(u32),
    Closure(Term<'a>, Env<'a>),
    /// With its handler.
    Proxy(&'a Value<'a>),
}

impl<'a> Value<'a> {
    pub const FALSE: Value<'a> = Value::Constant(Constant::FALSE);
    pub const UNIT: Value<'a> = Value::Constant(Constant::Unit);

    pub fn string(text: &'a str) -> Value<'a> {
        Value::Constant(Constant::String(text))
    }

    pub fn is_false(self) -> bool {
        matches!(self, Value::Constant(Constant::Boolean(false)))
    }

    /// The side condition that this is a raw value.
    pub fn raw(self) -> Result<Raw<'a>, Outcome> {
        match self {
            Value::Constant(c) => Ok(Raw::Constant(c)),
            Value::Record(a) => Ok(Raw::Address(a)),
            Value::Closure(..) => Ok(Raw::Function),
            Value::Proxy(_) => Err(Outcome::Stuck),
        }
    }

    pub fn unload(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        lab.has_room()?;
        deep(|| match self {
            Value::Constant(c) => Ok(c.term(lab)),
            Value::Record(a) => Ok(Kind::Address(a).term(lab)),
            Value::Proxy(handler) => Ok(Kind::Proxy(handler.unload(lab)?).term(lab)),
            Value::Closure(function, env) => {
                let mut closed = function;
                for &x in function.free() {
                    let value = look_up(env, x)?;
                    closed = closed.substitute(lab, x, value.unload(lab)?);
                    lab.fits(closed.size())?;
                }
                Ok(closed)
            }
        })
    }
}

pub fn look_up(env: Env<'_>, x: Name) -> Evaluated<'_> {
    env.iter().find(|(y, _)| *y == x).map(|(_, value)| value).ok_or(Outcome::Stuck)
}
