//! The small-step semantics.
