//! Planted bugs in the environment machine.

use super::Rules;
use crate::Variant;
use crate::multi::{Embedding, Language};

pub const FIRST: &[Variant<dyn Rules>] = &[Variant {
    name: "environment-caller-sets-convention",
    about: "a foreign function takes its argument as the caller's language would",
    rules: &CallerSetsConvention,
}];

pub const SECOND: &[Variant<dyn Rules>] = &[Variant {
    name: "environment-never-delays",
    about: "a call-by-name function is evaluated as it crosses",
    rules: &NeverDelays,
}];

struct CallerSetsConvention;

impl Rules for CallerSetsConvention {
    fn convention(&self, outer: Language) -> Language {
        outer
    }
}

struct NeverDelays;

impl Rules for NeverDelays {
    fn delays(&self, _: Embedding) -> bool {
        false
    }
}
