//! λsec, the calculus of stack inspection.
//!
//! Clements, *Portable and High-Level Access to the Stack with Continuation Marks* (dissertation,
//! 2006), chapter 4 and appendix B.

pub mod annotate;
pub mod cesk;
pub mod cm;
mod embedding;
pub mod fg;
pub mod original;
pub mod parse;
pub mod passing;
mod permissions;
mod print;
pub mod reduction;
mod syntax;
pub mod to_marks;

pub use permissions::Permissions;
pub use syntax::{Answer, Component, Decisions, Function, Kind, Node, Program, Term};
