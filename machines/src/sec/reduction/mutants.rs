//! Planted bugs in the reduction semantics.

use super::{Context, Layer, Rules};
use crate::sec::{Function, Permissions, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-ignores-grants",
        about: "OK walks past a grant",
        rules: &IgnoresGrants,
    },
    Variant {
        name: "reduction-name-hides-argument",
        about: "in λ x x. M, x is the function",
        rules: &NameHidesArgument,
    },
];

struct IgnoresGrants;

impl Rules for IgnoresGrants {
    fn ok(&self, r: Permissions, e: Context<'_>) -> bool {
        e.iter().all(|layer| !matches!(layer, Layer::Frame(s) if !r.is_subset(s)))
    }
}

struct NameHidesArgument;

impl Rules for NameHidesArgument {
    fn beta<'a>(&self, lab: &'a Lab, function: Term<'a>, f: Function<'a>, v: Term<'a>) -> Term<'a> {
        f.body.substitute(lab, f.name, function).substitute(lab, f.param, v)
    }
}
