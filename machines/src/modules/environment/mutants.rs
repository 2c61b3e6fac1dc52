//! Planted bugs in the table of linked members.

use super::{Module, Rules};
use crate::Variant;

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "environment-last-in-text-wins",
    about: "M.z means the version of M that was written last",
    rules: &LastInTextWins,
}];

struct LastInTextWins;

impl Rules for LastInTextWins {
    fn supersedes(&self, _: Module<'_>, _: Module<'_>) -> bool {
        true
    }
}
