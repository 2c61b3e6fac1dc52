//! cflow
