//! Call by name and call by value in one program, with boundaries between them.
//!
//! Matthews, *Equation-preserving multilanguage systems*, sections 2 to 4.

pub mod cps;
pub mod environment;
pub mod parse;
mod print;
pub mod reduction;
pub mod relation;
pub(crate) mod scope;
mod signature;
mod syntax;
pub mod typing;

pub use signature::{Signature, Variable};
pub use syntax::{Embedding, Kind, Language, Node, Program, Term, Type};
