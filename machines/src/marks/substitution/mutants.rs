//! Planted bugs in the substitution semantics.

use super::context::Context;
use super::{Bindings, Rules, restrict};
use crate::marks::{Atom, Expr, Kind};
use crate::{Lab, Name, Variant, deep};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "substitution-ignores-shadowing",
        about: "β also replaces a variable that an inner lambda binds",
        rules: &IgnoresShadowing,
    },
    Variant {
        name: "substitution-if-takes-any-value",
        about: "a test that is no boolean counts as true",
        rules: &IfTakesAnyValue,
    },
    Variant {
        name: "substitution-outer-mark-wins",
        about: "of two marks for one key in a table, the outer one stays",
        rules: &OuterMarkWins,
    },
    Variant {
        name: "substitution-outermost-first",
        about: "c-c-m lists the tables from the outside in",
        rules: &OutermostFirst,
    },
];

struct IgnoresShadowing;

impl Rules for IgnoresShadowing {
    fn substitute<'a>(&self, lab: &'a Lab, expr: Expr<'a>, bindings: Bindings<'a>) -> Expr<'a> {
        match expr.kind {
            Kind::Var(x) => bindings.iter().rfind(|(name, _)| *name == x).map_or(expr, |&(_, v)| v),
            // A pair may be far larger as a tree than it is in memory.
            Kind::Cons(..) if expr.free().is_empty() => expr,
            kind => deep(|| kind.map(lab, |part| self.substitute(lab, part, bindings)).expr(lab)),
        }
    }
}

struct IfTakesAnyValue;

impl Rules for IfTakesAnyValue {
    fn branch<'a>(&self, test: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Option<Expr<'a>> {
        Some(if matches!(test.kind, Kind::Atom(Atom::Boolean(false))) { no } else { yes })
    }
}

struct OuterMarkWins;

impl Rules for OuterMarkWins {
    fn replace<'a>(&self, _: &'a Lab, e: Context<'a>, _: Name, _: Expr<'a>) -> Context<'a> {
        e
    }
}

struct OutermostFirst;

impl Rules for OutermostFirst {
    fn current_marks<'a>(&self, lab: &'a Lab, e: Context<'a>, keys: &[Name]) -> Expr<'a> {
        let tables = e.tables().filter_map(|table| restrict(lab, table, keys));
        tables.fold(Atom::Null.expr(lab), |rest, table| Kind::Cons(table, rest).expr(lab))
    }
}
