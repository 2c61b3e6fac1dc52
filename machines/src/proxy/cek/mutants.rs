//! Planted bugs in the CEK machine.

use super::state::{Environment, Stack, Value};
use super::{Paper, Rules, Transition};
use crate::proxy::Constant;
use crate::{Lab, Name, Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant { name: "cek-zero-is-false", about: "0 counts as false", rules: &ZeroIsFalse },
    Variant {
        name: "cek-keeps-outer-binding",
        about: "a parameter does not hide a variable of the same name",
        rules: &KeepsOuterBinding,
    },
    Variant {
        name: "cek-trap-arguments-reversed",
        about: "a trap gets its last argument first",
        rules: &TrapArgumentsReversed,
    },
    Variant {
        name: "cek-handler-must-be-raw",
        about: "a proxy cannot be a handler",
        rules: &HandlerMustBeRaw,
    },
];

struct ZeroIsFalse;

impl Rules for ZeroIsFalse {
    fn is_true(&self, raw: Value<'_>) -> bool {
        Paper.is_true(raw) && !matches!(raw, Value::Constant(Constant::Number(0.0)))
    }
}

struct KeepsOuterBinding;

impl Rules for KeepsOuterBinding {
    fn bind<'a>(
        &self,
        lab: &'a Lab,
        environment: Environment<'a>,
        x: Name,
        value: Value<'a>,
    ) -> Environment<'a> {
        if environment.iter().any(|(y, _)| y == x) {
            environment
        } else {
            Paper.bind(lab, environment, x, value)
        }
    }
}

struct TrapArgumentsReversed;

impl Rules for TrapArgumentsReversed {
    fn trap<'a>(
        &self,
        lab: &'a Lab,
        handler: Value<'a>,
        name: &'static str,
        arguments: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        Paper.trap(lab, handler, name, lab.collect(arguments.iter().rev().copied()), stack)
    }
}

struct HandlerMustBeRaw;

impl Rules for HandlerMustBeRaw {
    fn trap<'a>(
        &self,
        lab: &'a Lab,
        handler: Value<'a>,
        name: &'static str,
        arguments: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        handler.raw().ok_or(Outcome::Stuck)?;
        Paper.trap(lab, handler, name, arguments, stack)
    }
}
