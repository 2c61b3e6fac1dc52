//! The binary, used as a user would. One test crate, so that it is linked once.

mod bad_input;
mod check;
mod claims;
mod commands;
mod corpus;
mod docs;
mod equiv;
mod harness;
mod mutants;
mod symbolic;
