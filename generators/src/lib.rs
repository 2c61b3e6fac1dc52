//! The source of choices, and each calculus's generators.
//!
//! A generator is a function from [`Choices`] to a case. It does not know whether the choices are
//! random, replayed, mutated, enumerated or a fuzzer's, so the same code serves them all.

mod choices;
mod grammar;
#[cfg(feature = "marks")]
#[doc(hidden)]
pub mod marks;
#[cfg(feature = "rebind")]
#[doc(hidden)]
pub mod marsh;
#[cfg(feature = "rebind")]
#[doc(hidden)]
pub mod marsh_io;
#[cfg(feature = "rebind")]
#[doc(hidden)]
pub mod modules;
#[cfg(feature = "multi")]
#[doc(hidden)]
pub mod multi;
#[cfg(feature = "multi")]
#[doc(hidden)]
pub mod multi_effects;
#[cfg(feature = "objects")]
#[doc(hidden)]
pub mod objects;
#[cfg(feature = "proxy")]
#[doc(hidden)]
pub mod proxy;
#[cfg(feature = "rebind")]
#[doc(hidden)]
pub mod rebind;
#[cfg(feature = "marks")]
#[doc(hidden)]
pub mod sec;
#[cfg(feature = "rebind")]
#[doc(hidden)]
pub mod update;
mod walk;

pub use choices::Choices;
pub use grammar::Production;
#[doc(hidden)]
pub use {grammar::Enumeration, walk::Walk};
