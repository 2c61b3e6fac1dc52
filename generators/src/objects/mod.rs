//! Generators for the imperative object calculus.

mod bytecode;
mod configs;
mod contexts;
mod probes;
mod shape;
pub mod tail;
mod terms;
mod unloading;

pub use bytecode::{machine_state, state_with_lone_applies};
pub use configs::{closure_config, config, dangling_closure_config, open_term, program};
pub use contexts::Target;
pub use probes::Probes;
pub use unloading::{Holes, unloading_state};
