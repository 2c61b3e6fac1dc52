//! The productions of `A₁`, `A₂` and `R`, written apart from the machines' search for a redex.

use crate::rebind::context::{Frame, Hole};
use crate::rebind::{Kind, Term, Values};

/// Each way to see `e` as `A₁.e′` or `A₂.e′`.
pub fn atomic_contexts(values: Values, e: Term<'_>) -> [Option<Hole<'_>>; 2] {
    let after = |u: Term<'_>, hole| u.is_value(values).then_some(hole);
    match e.kind {
        Kind::Pair(a, b) => [Some((Frame::First(b), a)), after(a, (Frame::Second(a), b))],
        Kind::Apply(a, b) => [Some((Frame::Operator(b), a)), after(a, (Frame::Operand(a), b))],
        Kind::Let(z, a, b) => [Some((Frame::Bound(z, b), a)), after(a, (Frame::Let(z, a), b))],
        Kind::Project(side, a) => [Some((Frame::Project(side), a)), None],
        Kind::Marshal(mark, a) => [Some((Frame::Marshal(mark), a)), None],
        Kind::Unmarshal(mark, a) => [Some((Frame::Unmarshal(mark), a)), None],
        _ => [None, bind_context(e)],
    }
}

/// `e` as `A₂.e′`, if what it binds is a value.
pub fn bind_context(e: Term<'_>) -> Option<Hole<'_>> {
    match e.kind {
        Kind::Let(z, u, body) => Some((Frame::Let(z, u), body)),
        Kind::Letrec(z, function, body) => Some((Frame::Letrec(z, function), body)),
        Kind::Mark(mark, body) => Some((Frame::Mark(mark), body)),
        _ => None,
    }
}

/// `e` as `R.u`.
pub fn destruct_context(values: Values, e: Term<'_>) -> Option<Hole<'_>> {
    let (r, u) = match e.kind {
        Kind::Project(side, u) => (Frame::Project(side), u),
        Kind::Apply(u, argument) if argument.is_value(values) => (Frame::Operator(argument), u),
        Kind::Unmarshal(mark, u) => (Frame::Unmarshal(mark), u),
        _ => return None,
    };
    u.is_value(values).then_some((r, u))
}

/// The `w` of a value `E₂.w`.
pub fn head(u: Term<'_>) -> Term<'_> {
    let inner = std::iter::successors(Some(u), |&u| Some(bind_context(u)?.1));
    inner.last().unwrap_or(u)
}
