//! Planted bugs in the big-step evaluator.

use super::Rules;
use crate::Variant;
use crate::proxy::Constant;

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "big-step-right-operand-wins",
        about: "of two proxies, the right operand gets the trap",
        rules: &SecondWins { of_operator: true },
    },
    Variant {
        name: "big-step-index-wins",
        about: "of two proxies, the index gets the trap",
        rules: &SecondWins { of_operator: false },
    },
    Variant {
        name: "big-step-tests-once",
        about: "a proxy that a test trap gives counts as true",
        rules: &TestsOnce,
    },
    Variant {
        name: "big-step-missing-is-unit",
        about: "a field that is not there is unit",
        rules: &MissingIsUnit,
    },
];

struct SecondWins {
    of_operator: bool,
}

impl Rules for SecondWins {
    fn prefers_first(&self, is_operator: bool) -> bool {
        is_operator != self.of_operator
    }
}

struct TestsOnce;

impl Rules for TestsOnce {
    fn tests_again(&self) -> bool {
        false
    }
}

struct MissingIsUnit;

impl Rules for MissingIsUnit {
    fn missing_field<'a>(&self) -> Constant<'a> {
        Constant::Unit
    }
}
