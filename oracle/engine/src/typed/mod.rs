//! A calculus as a Rust type: the traits that users implement, and their adapter to the engine.

mod adapter;
mod calculus;
mod case;
mod claim;
mod comparison;
mod contexts;
pub mod conventions;
mod machine;

pub use calculus::{Calculus, Program, SpaceMeter, Stepper};
pub use case::Case;
pub use claim::Claim;
pub use contexts::{Contexts, Equivalence, OpenTerm};
pub use machine::{Machine, Mutant, compare_machines};
