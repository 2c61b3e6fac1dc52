//! Results as documents. A report lays out records: it runs no machine and knows no calculus.
//!
//! Only what `semoracle` re-exports is public API.

mod alignment;
pub mod dot;
mod excerpt;
mod faces;
pub mod html;
pub mod junit;
pub mod latex;
pub mod markdown;
mod report;
pub mod terminal;
mod tree;

pub use report::Report;
