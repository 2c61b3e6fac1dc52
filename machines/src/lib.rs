//! The syntax and machines of each calculus, and the parts that all of them share.
//!
//! Nothing here knows about testing. Machines of one calculus share its syntax tree and primitive
//! operations; none calls another to evaluate.
//!
//! The modules of the built-in calculi are hidden: they serve `semoracle`, and may change.

mod common;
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

pub use common::*;
