//! Planted bugs in `Clean`.

use super::{Expr, Kind, Names, Rules};
use crate::{Name, Variant, deep};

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
    fn expr(&self, names: Names<'_>, c: Expr<'_>) -> bool {
        let mut is_clean = match c.kind {
            Kind::Lambda(params, body) => return self.function(names, params, body),
            Kind::Var(x) => !names.temporaries.contains(&x),
            Kind::Wcm(label, ..) | Kind::Output(label, _) => label != names.debug,
            _ => true,
        };
        c.kind.for_each_child(|part| is_clean = is_clean && deep(|| self.expr(names, part)));
        is_clean
    }
}
