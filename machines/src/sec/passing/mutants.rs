//! Planted bugs in security-passing style.

use super::{Known, Rules};
use crate::Variant;
use crate::sec::Permissions;

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "security-passing-is-lexical",
        about: "a function keeps the context of its definition",
        rules: &IsLexical,
    },
    Variant {
        name: "security-passing-grant-cannot-restore",
        about: "a grant leaves out what a frame has disabled",
        rules: &GrantCannotRestore,
    },
];

struct IsLexical;

impl Rules for IsLexical {
    fn in_function(&self, around: Known) -> Known {
        around
    }
}

struct GrantCannotRestore;

impl Rules for GrantCannotRestore {
    fn in_grant(&self, known: Known, r: Permissions) -> Known {
        Known { enabled: known.enabled | (r - known.disabled), ..known }
    }
}
