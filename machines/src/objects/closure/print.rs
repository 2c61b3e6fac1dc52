//! Printing in the paper's notation.
//!
//! Shared stacks are printed in full each time, so check the size first or clip the output.

use std::fmt::{self, Display, Formatter};

use super::{Closure, Initial, Stack, Terminal, Value};
use crate::objects::{Store, Term};
use crate::{deep, separated};

/// `((S, a), Σ)`.
pub(super) fn goal(
    f: &mut Formatter<'_>,
    stack: Stack<'_>,
    term: Term<'_>,
    store: &Store<'_, Closure<'_>>,
) -> fmt::Result {
    write!(f, "(({}, {term}), {store})", bindings(stack))
}

/// `[x ↦ V, ...]`, newest first, hidden bindings included.
pub(super) fn bindings(stack: Stack<'_>) -> impl Display {
    let bindings = stack.iter().map(|(x, v)| fmt::from_fn(move |f| write!(f, "{x} ↦ {v}")));
    fmt::from_fn(move |f| deep(|| write!(f, "[{}]", separated(bindings.clone(), ", "))))
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Value::Loc(loc) => loc.fmt(f),
            Value::Function(Closure { stack, abs }) => {
                write!(f, "({}, λ({}) {})", bindings(*stack), abs.param, abs.body)
            }
        }
    }
}

/// As a method: `(S, ς(x) b)`.
impl Display for Closure<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", bindings(self.stack), self.abs)
    }
}

/// `((S, a), Σ)`, or just `a` if the stack and the store are empty.
impl Display for Initial<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.stack.is_empty() && self.store.is_empty() {
            true => self.term.fmt(f),
            false => goal(f, self.stack, self.term, &self.store),
        }
    }
}

impl Display for Terminal<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.value, self.store)
    }
}
