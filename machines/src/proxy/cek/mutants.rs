//! Planted bugs in the CEK machine.

use super::state::{Branches, Control, Stack, Value};
use super::{Paper, Rule, Rules, Step, Transition};
use crate::proxy::{Constant, Kind};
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
    fn branch<'a>(
        &self,
        test: Value<'a>,
        branches: Branches<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let chosen = match test {
            Value::Constant(Constant::Boolean(false) | Constant::Number(0.0)) => branches.no,
            _ => branches.yes,
        };
        let control = Control::Evaluate(chosen, branches.environment);
        Ok(Step { rule: Rule::Branch, control, stack })
    }
}

struct KeepsOuterBinding;

impl Rules for KeepsOuterBinding {
    fn call<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let Value::Closure(e, mut environment) = function else { return Err(Outcome::Stuck) };
        let Kind::Lambda(x, body) = e.kind else { return Err(Outcome::Stuck) };
        let is_bound = environment.iter().any(|(y, _)| y == x);
        if x != Name::UNUSED && !is_bound {
            environment = environment.push(lab, (x, argument));
        }
        Ok(Step { rule: Rule::Call, control: Control::Evaluate(body, environment), stack })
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
        handler.raw()?;
        Paper.trap(lab, handler, name, arguments, stack)
    }
}
