//! λproxy, the calculus of virtual values, and its extensions.
//!
//! Austin, Disney and Flanagan, *Virtual Values for Language Extension* (a draft).

pub mod big_step;
pub mod cek;
pub mod extensions;
mod heap;
pub mod native;
pub mod parse;
mod primitives;
mod print;
pub mod small_step;
pub mod symbolic;
mod syntax;
pub mod transparency;

pub use heap::{Heap, State};
pub use primitives::{Binary, Constant, Raw, Unary};
pub use syntax::{Kind, Node, Term};
