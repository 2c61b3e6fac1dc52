//! The imperative object calculus with functions and integer offsets.
//!
//! Gordon, Hankin and Lassen, *Compilation and Equivalence of Imperative Objects* (revised report,
//! 1998), sections 2, 3 and 5.1.

pub mod big_step;
pub mod closure;
mod contexts;
pub mod equality;
pub mod parse;
pub mod print;
pub mod rename;
pub mod resolve;
pub mod small_step;
mod store;
pub mod substitution;
mod syntax;
pub mod witness;
pub mod zam;

pub use contexts::{Dialect, Test};
pub use store::{Loc, Store};
pub use syntax::{Abs, Config, Kind, Method, Node, Object, Selector, Term};

/// A mutant that shows only past a threshold has its witness in the tests of the claims.
#[cfg(test)]
fn small_mutants<R: ?Sized>(all: &[crate::Variant<R>]) -> impl Iterator<Item = &crate::Variant<R>> {
    all.iter().filter(|mutant| !mutant.name.contains("-past-"))
}
