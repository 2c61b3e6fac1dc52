//! Generators for the imperative object calculus.

mod bytecode;
mod configs;
mod contexts;
mod probes;
mod shape;
pub mod tail;
mod terms;

pub use bytecode::machine_state;
pub use configs::{closure_config, config, dangling_closure_config, open_term, program};
pub use contexts::Target;
pub use probes::Probes;
