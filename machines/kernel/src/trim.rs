//! Keeping environments short, so that a long chain of bindings costs no more than its length.

use crate::{Lab, Limits, List, Name};

/// An environment may have so many more bindings than twice those in use.
const SPARE_BINDINGS: usize = 64;

/// `environment`, for a body of `size` nodes whose variables are `free`. A body that is too large
/// for a search loses the bindings that it does not use, once there are many.
#[inline]
pub fn trimmed<'a, V: Copy>(
    lab: &'a Lab,
    environment: List<'a, (Name, V)>,
    size: usize,
    free: &[Name],
) -> List<'a, (Name, V)> {
    if size <= Limits::SEARCH.size {
        return environment;
    }
    if environment.iter().nth(2 * free.len() + SPARE_BINDINGS).is_none() {
        return environment;
    }
    let used = free.iter().filter_map(|&x| environment.iter().find(|&(y, _)| y == x));
    used.fold(List::EMPTY, |kept, binding| kept.push(lab, binding))
}
