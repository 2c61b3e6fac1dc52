//! Every public item of `semoracle` as it was released, in a form that compiles only while it stays so.
//!
//! Nothing here runs. A function is coerced to a pointer of its exact type. A generic one is pinned
//! inside a function with the released bounds, so that a tighter bound fails too.
//!
//! Add to these files at a release. An edit to make them compile is one that users must make too.

// Signatures are spelled out in full, and a deprecated item still works.
#![allow(dead_code, deprecated, clippy::type_complexity, clippy::extra_unused_lifetimes)]

/// Compiles only if the type has the traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn has<Subject: $($bounds)+>() {}
        has::<$type>();
    }};
}

mod aliases;
mod calculi;
mod choices;
mod claims;
mod impls;
mod lab;
mod machines;
mod macros;
mod parsing;
mod samples;
mod traits;
