//! Why no axiom applies to a redex.

use std::fmt;

use crate::objects::{Kind, Selector, Store, Term};
use crate::{clipped, separated};

/// How much of a term or a label is quoted.
const QUOTED_BYTES: usize = 80;

pub(super) fn explain(
    f: &mut fmt::Formatter<'_>,
    store: &Store<'_>,
    redex: Kind<'_>,
) -> fmt::Result {
    match redex {
        Kind::Select(a, at) => access(f, "select", store, a, at),
        Kind::Update(a, at, _) => access(f, "update", store, a, at),
        Kind::Clone(a) => expected(f, "clone", "an object", a),
        Kind::Apply(b, _) => expected(f, "application", "a function", b),
        Kind::Var(x) => write!(f, "the variable {x} is free"),
        _ => f.write_str("no rule applies"),
    }
}

fn expected(f: &mut fmt::Formatter<'_>, operation: &str, sort: &str, a: Term<'_>) -> fmt::Result {
    write!(f, "{operation}: expected {sort}, given {}", clipped(a, QUOTED_BYTES))
}

fn access(
    f: &mut fmt::Formatter<'_>,
    operation: &str,
    store: &Store<'_>,
    a: Term<'_>,
    at: Selector,
) -> fmt::Result {
    let Some(o) = a.loc().and_then(|loc| store.get(loc)) else {
        return expected(f, operation, "an object", a);
    };
    write!(f, "{operation}: {a} has no method {}; ", clipped(at, QUOTED_BYTES))?;
    match at {
        _ if o.is_empty() => f.write_str("it is empty"),
        Selector::Offset(_) => write!(f, "its last offset is {}", o.len()),
        Selector::Label(_) => write!(f, "it has {}", separated(o.iter().map(|m| m.label), ", ")),
    }
}
