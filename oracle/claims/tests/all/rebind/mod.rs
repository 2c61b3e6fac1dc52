//! Tests of this paper's calculi alone.

mod input;
mod redexes;
mod scheduler;
mod syntax;
mod tail;
