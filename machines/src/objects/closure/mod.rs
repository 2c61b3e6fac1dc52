//! The closure semantics.
