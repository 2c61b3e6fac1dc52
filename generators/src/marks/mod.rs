//! Generators for the calculus of continuation marks.

pub mod cflow;
mod configs;
mod contexts;
mod expressions;
mod large;
mod layers;
pub mod parameters;
mod programs;
mod reach;

pub use configs::config;
pub use contexts::Target;
pub use expressions::{Expressions, KEYS, PORTS, Scope, Shape};
pub use large::primitive_call;
pub use programs::{open_expression, program, shorter_program, tail_loop};
pub use reach::Reach;
