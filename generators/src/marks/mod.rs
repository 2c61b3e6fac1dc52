//! Generators for the calculus of continuation marks.

pub mod cflow;
mod contexts;
mod expressions;
pub mod parameters;
mod programs;

pub use contexts::Target;
pub use expressions::{Expressions, KEYS, PORTS, Scope, Shape};
pub use programs::{open_expression, program, tail_loop};
