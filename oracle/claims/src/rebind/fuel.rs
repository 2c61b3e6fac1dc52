//! How many steps the first machine of a claim gets.
//!
//! These calculi have no conditional, so a recursive call that runs returns only if an update ends
//! it. A program with recursion therefore gets little fuel, and any other enough for a long run.

use semoracle_machines::deep;
use semoracle_machines::rebind::{Kind, Term};

/// Enough for the small examples, and the least that any program gets.
pub const FUEL: u64 = 150;

/// For a program without recursion, which all but surely ends.
const LONG: u64 = 8_000;

/// What one round of a loop may take, if each round uses up an offer.
const PER_OFFER: u64 = 10;

pub fn fuel(is_recursive: bool, size: usize, offers: usize) -> u64 {
    if is_recursive { FUEL.max(3 * size as u64) + PER_OFFER * offers as u64 } else { LONG }
}

/// The fuel of an expression that is offered no update.
pub fn fuel_of(e: Term<'_>) -> u64 {
    fuel(is_recursive(e), e.size(), 0)
}

/// Whether the function of some `letrec` in `e` mentions itself.
pub fn is_recursive(e: Term<'_>) -> bool {
    has_part(e, &|kind| matches!(kind, Kind::Letrec(z, code, _) if code.free().contains(&z.var)))
}

pub fn has_part<'a>(e: Term<'a>, is_wanted: &impl Fn(Kind<'a>) -> bool) -> bool {
    let mut is_found = is_wanted(e.kind);
    deep(|| e.kind.for_each_child(|_, part| is_found = is_found || has_part(part, is_wanted)));
    is_found
}
