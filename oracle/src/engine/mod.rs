//! The part of the checker that names no calculus.
//!
//! Data flows one way: choices → case → machines → verdict → shrink → report.

pub mod agreement;
pub mod ast;
pub mod calculus;
pub mod case;
pub mod claim;
pub mod comparison;
pub mod contexts;
pub mod counterexample;
pub mod family;
pub mod fuzz;
pub mod graph;
pub mod hunt;
pub mod panics;
pub mod peer;
pub mod search;
pub mod shrink;
pub mod subject;
pub mod suite;
pub mod target;
pub mod verdict;
