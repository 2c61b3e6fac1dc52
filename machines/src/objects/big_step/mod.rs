//! The big-step semantics.
