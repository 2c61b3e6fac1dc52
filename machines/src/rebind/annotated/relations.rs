//! The measures and the plain predicates of the appendix on annotated terms.

use crate::deep;
use crate::rebind::{Kind, Term, Values};

/// Whether `a` has no `let₀`, `letrec₀` or tag, so that it is some `ι[e]`.
pub fn is_plain(a: Term<'_>) -> bool {
    let mut is_all_plain =
        !matches!(a.kind, Kind::Unrolled(..)) && a.kind.binder().is_none_or(|z| !z.is_zero);
    deep(|| a.kind.for_each_child(|_, part| is_all_plain = is_all_plain && is_plain(part)));
    is_all_plain
}

/// Whether a well-formed `a` has annotations only where evaluation can have been.
pub fn is_annotated_in_order(a: Term<'_>) -> bool {
    let mut is_in_order = match a.kind {
        Kind::Pair(first, second) | Kind::Apply(first, second) => {
            first.is_value(Values::Annotated) || is_plain(second)
        }
        Kind::Lambda(..) => return true,
        _ => true,
    };
    deep(|| a.kind.for_each_child(|_, part| is_in_order &= is_annotated_in_order(part)));
    is_in_order
}

/// `instvar[a]` (Definition 11): the variables that are not under a `λ`.
pub fn instvar(a: Term<'_>) -> usize {
    let mut count = 0;
    match a.kind {
        Kind::Var(_) => count = 1,
        Kind::Lambda(..) | Kind::Unrolled(..) => {}
        kind => deep(|| kind.for_each_child(|_, part| count += instvar(part))),
    }
    count
}

/// `ones(a)`: the `let₁`s and `letrec₁`s.
pub fn ones(a: Term<'_>) -> usize {
    let mut count =
        usize::from(matches!(a.kind, Kind::Let(z, ..) | Kind::Letrec(z, ..) if !z.is_zero));
    deep(|| a.kind.for_each_child(|_, part| count += ones(part)));
    count
}
