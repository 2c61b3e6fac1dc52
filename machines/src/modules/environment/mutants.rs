//! Planted bugs in the table of linked members.

use super::{Entry, Module, Rules, Table};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "environment-last-in-text-wins",
    about: "M.z means the version of M that was written last",
    rules: &LastInTextWins,
}];

struct LastInTextWins;

impl Rules for LastInTextWins {
    fn link<'a>(&self, lab: &'a Lab, mut table: Table<'a>, modules: &[Module<'a>]) -> Table<'a> {
        for &module in modules {
            table = table.push(lab, Entry { version: Some(module.version), module });
            table = table.push(lab, Entry { version: None, module });
        }
        table
    }
}
