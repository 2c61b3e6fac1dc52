//! What semoracle reads and stores: users' input, corpus files, campaigns and results, and the
//! child processes of `diff`. Only what `semoracle` re-exports is public API.

pub mod campaign;
pub mod corpus;
pub mod external;
pub mod files;
pub mod input;
pub mod interrupt;
pub mod results;
pub mod shrinking;
pub mod store;
