//! Planted bugs in the translations between tests and contexts.

use super::Rules;
use crate::objects::Object;
use crate::{Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "witness-skips-first-method",
        about: "the context leaves the first method of each object blank",
        rules: &SkipsFirstMethod,
    },
    Variant {
        name: "witness-takes-first-activation",
        about: "the test is taken when the hole first runs",
        rules: &TakesFirstActivation,
    },
];

struct SkipsFirstMethod;

impl Rules for SkipsFirstMethod {
    fn installed<'a>(&self, o: Object<'a>) -> Object<'a> {
        o.get(1..).unwrap_or_default()
    }
}

struct TakesFirstActivation;

impl Rules for TakesFirstActivation {
    fn is_turning_point(&self, _: Outcome) -> Result<bool, Outcome> {
        Ok(true)
    }
}
