//! Planted bugs in `Clean`.

use super::{Expr, Names, Rules};
use crate::{Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "clean-skips-functions",
        about: "every function counts as clean",
        rules: &SkipsFunctions,
    },
    Variant {
        name: "clean-skips-queries",
        about: "a clean program may ask for the stepper's marks",
        rules: &SkipsQueries,
    },
];

struct SkipsFunctions;

impl Rules for SkipsFunctions {
    fn function(&self, _: Names<'_>, _: &[Name], _: Expr<'_>) -> bool {
        true
    }
}

struct SkipsQueries;

impl Rules for SkipsQueries {
    fn query(&self, _: Names<'_>, _: &[Name]) -> bool {
        true
    }
}
