//! The part of the checker that knows no calculus, no file and no command line.
//!
//! Data flows one way: choices → case → machines → verdict → shrink. The engine works on values:
//! a [`Notation`](notation::Notation), a [`Semantics`](semantics::Semantics) and a
//! [`Property`](property::Property) for each claim. Each has a twin whose name starts with `Any`,
//! which is the same with its types erased. [`typed`] makes these values from Rust types.
//!
//! `docs/architecture.md` explains the terms. Only what `semoracle` re-exports is public API.

pub mod agreement;
mod array;
pub mod calculus;
pub mod catalog;
pub mod claim;
pub mod counterexample;
pub mod derivation;
pub mod equivalence;
pub mod execution;
pub mod explanation;
pub mod figures;
pub mod flaw;
pub mod graph;
pub mod hunt;
mod lookup;
pub mod notation;
pub mod panics;
pub mod peer;
pub mod property;
pub mod search;
pub mod semantics;
mod shrink;
pub mod source;
pub mod typed;
pub mod under_test;
pub mod verdict;

pub use array::Ast;
pub use lookup::UnknownName;
#[doc(hidden)]
pub use semoracle_kernel::deep;
pub use shrink::Effort;
