//! Planted bugs in the table of linked members.

use super::{Entry, Member, Module, Rules, Table, Term, look_up};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "environment-last-in-text-wins",
        about: "M.z means the version of M that was written last",
        rules: &LastInTextWins,
    },
    Variant {
        name: "environment-fetch-past-27-members",
        about: "a module has 27 slots, and its later members share the last",
        rules: &FewSlots,
    },
];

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

struct FewSlots;

impl Rules for FewSlots {
    fn fetch<'a>(&self, table: Table<'a>, z: Member) -> Option<Term<'a>> {
        let fields = look_up(table, z.module, z.version)?.fields;
        let slot = fields.iter().position(|field| field.name == z.field)?;
        Some(fields[slot.min(26)].value)
    }
}
