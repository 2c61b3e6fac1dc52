//! The source of choices, and the two ways to enumerate cases.
//!
//! A generator is a function from [`Choices`] to a case. It does not know whether the choices are
//! random, replayed, mutated, enumerated or a fuzzer's, so the same code serves them all.

mod choices;
mod grammar;
mod walk;

pub use choices::Choices;
pub use grammar::{Enumeration, Form, Production};
pub use walk::Walk;
