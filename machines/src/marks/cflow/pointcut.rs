//! Pointcuts (section C.1).

use std::fmt::{self, Display, Formatter};

use crate::{Name, deep};

/// A set of join points.
#[derive(Clone, Copy)]
pub enum Pointcut<'a> {
    /// The calls of procedures with this name.
    Call(Name),
    /// The join points of a pointcut, and all in their dynamic extent.
    Cflow(&'a Pointcut<'a>),
    Not(&'a Pointcut<'a>),
    And(&'a Pointcut<'a>, &'a Pointcut<'a>),
    Or(&'a Pointcut<'a>, &'a Pointcut<'a>),
}

impl Pointcut<'_> {
    pub(super) fn size(&self) -> usize {
        1 + deep(|| match self {
            Pointcut::Call(_) => 0,
            Pointcut::Cflow(a) | Pointcut::Not(a) => a.size(),
            Pointcut::And(a, b) | Pointcut::Or(a, b) => a.size() + b.size(),
        })
    }
}

impl Display for Pointcut<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Pointcut::Call(p) => write!(f, "(call {p})"),
            Pointcut::Cflow(a) => write!(f, "(cflow {a})"),
            Pointcut::Not(a) => write!(f, "(not {a})"),
            Pointcut::And(a, b) => write!(f, "(and {a} {b})"),
            Pointcut::Or(a, b) => write!(f, "(or {a} {b})"),
        })
    }
}
