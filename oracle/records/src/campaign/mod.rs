//! Long searches that are kept in a folder. docs/campaigns.md has the format.

pub mod edits;
mod folder;
pub mod gaps;
pub mod merge;
pub mod recheck;
pub mod records;
pub mod runner;
pub mod totals;
mod worker;

pub use folder::{Contents, Folder, campaign_of, is_campaign, read_finding};
