//! The calculus of continuation marks.
//!
//! Clements, *Portable and High-Level Access to the Stack with Continuation Marks* (dissertation,
//! 2006), chapter 3 and appendix A.

mod answer;
pub mod cekd;
pub mod cflow;
pub mod parameters;
pub mod parse;
mod primitives;
mod print;
pub mod stepper;
pub mod substitution;
mod syntax;

pub use answer::{Answer, Datum};
pub use primitives::{Atom, Operand, Primitive};
pub use syntax::{Definition, Expr, Kind, Node, Program};
