//! The binary, used as a user would. One test crate, so that it is linked once.

mod bad_input;
mod campaign;
mod check;
mod claims;
mod commands;
mod confirming;
mod corpus;
mod derivations;
mod diff;
mod docs;
mod equiv;
mod frameworks;
mod grades;
mod harness;
mod inconclusive;
mod mutants;
mod released;
mod reports;
mod rule_files;
mod strategies;
mod symbolic;
mod writing;
