//! Calculi that are loaded at run time, whatever they were written in.
//!
//! A front end describes the terms as a [`Language`](language::Language) and the rules as a
//! [`Model`](model::Model), and says how terms are [read and printed](claims::Concrete). This crate
//! compiles the rules, runs them, derives generators from them, and makes claims of the theorems.

pub mod claims;
mod compile;
mod generate;
pub mod language;
pub mod model;
pub mod name;
mod solve;
pub mod term;
pub mod terms;

/// Runs `work` with a stack that is enough for any recursion over the patterns of one rule.
pub fn roomy<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(48 << 20, 64 << 20, work)
}
