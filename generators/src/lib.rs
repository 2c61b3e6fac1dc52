//! The source of choices, and each calculus's generators.
//!
//! A generator is a function from [`Choices`] to a case. It does not know whether the choices are
//! random or replayed, so the same code serves search and shrinking.

mod choices;
#[cfg(feature = "marks")]
#[doc(hidden)]
pub mod marks;
#[cfg(feature = "objects")]
#[doc(hidden)]
pub mod objects;
#[cfg(feature = "marks")]
#[doc(hidden)]
pub mod sec;

pub use choices::Choices;
