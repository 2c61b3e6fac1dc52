//! Call by value with three times of instantiation, and the syntax that its extensions share.
//!
//! Sewell, Stoyle, Hicks, Bierman and Wansbrough, *Dynamic Rebinding for Marshalling and Update,
//! via Redex-Time and Destruct-Time Reduction* (2008), section 3 and the appendix.

pub mod annotated;
mod answer;
mod collapse;
pub mod construct;
pub mod context;
pub mod cycles;
pub mod decompose;
pub mod destruct;
pub mod driver;
pub mod environment;
mod equality;
pub mod inference;
mod landmarks;
pub mod lookup;
pub mod parse;
mod print;
pub mod redex;
pub mod step;
mod substitution;
mod syntax;
mod types;
pub mod typing;

pub use answer::{Answer, Ending};
pub use collapse::collapse;
pub use equality::{alpha_equal, equal_up_to_functions};
pub use print::show_namesake;
pub use syntax::{Binder, Direction, Kind, Member, Node, Program, Side, Term, Values, Var};
pub use types::{Shape, Type};
