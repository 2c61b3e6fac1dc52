//! Tests of this paper's calculi alone.
