//! Small sets as slices in the arena, for the exact free variables of a term.
//!
//! Each operation shares its input where it can, as most nodes change nothing.

use crate::Lab;

/// Parsers refuse an expression with more free variables, because their number is a node's cost.
pub const MAX_VARIABLES: usize = 1_000;

/// The members of either.
#[inline]
pub fn union<'a, T: Copy + PartialEq>(lab: &'a Lab, left: &'a [T], right: &'a [T]) -> &'a [T] {
    let (long, short) = if left.len() < right.len() { (right, left) } else { (left, right) };
    if short.iter().all(|x| long.contains(x)) {
        return long;
    }
    let mut all = lab.vec();
    all.reserve_exact(long.len() + short.len());
    all.extend(long.iter().chain(short.iter().filter(|x| !long.contains(x))).copied());
    all.into_bump_slice()
}

/// The members of `set` that are not `removed`.
#[inline]
pub fn without<'a, T: Copy + PartialEq>(lab: &'a Lab, set: &'a [T], removed: &[T]) -> &'a [T] {
    match set {
        _ if !set.iter().any(|x| removed.contains(x)) => set,
        [_] => &[],
        _ => {
            let mut rest = lab.vec();
            rest.extend(set.iter().filter(|x| !removed.contains(x)).copied());
            rest.into_bump_slice()
        }
    }
}
