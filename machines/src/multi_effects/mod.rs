//! A small model of Matthews's section 6: a language L inside a language K with one effect more.

pub mod direct;
pub mod machine;
pub mod parse;
mod print;
mod syntax;
pub mod typing;

pub use syntax::{Effect, Kind, Language, Operator, Program, Setting, Term, Type};
