//! Stored cases: their file format, and checking them again.

pub mod artifact;
pub mod format;
pub mod replay;
pub mod save;
