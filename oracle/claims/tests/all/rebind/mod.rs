//! Tests of this paper's calculi alone.

mod redexes;
mod scheduler;
mod syntax;
mod tail;
