//! The generators of each built-in calculus. They are hidden: they serve `semoracle`, and may change.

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

pub use semoracle_choices::{Choices, Production};
