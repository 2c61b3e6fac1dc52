//! Planted bugs in the CEK machine.

use super::state::{Branches, Control, Environment, Stack, Value};
use super::{Paper, Rule, Rules, Step, Transition, Values};
use crate::proxy::{Binary, Constant, Kind, Term};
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
    Variant {
        name: "cek-record-past-7-fields",
        about: "a new record keeps only the fields that fit in its inline slots",
        rules: &InlineSlots,
    },
    Variant {
        name: "cek-push-past-62-frames",
        about: "the stack has a fixed size, and an operand that does not fit is stuck",
        rules: &FixedStack,
    },
    Variant {
        name: "cek-sum-past-23-bits",
        about: "a sum of whole numbers wraps around, as in a tagged word",
        rules: &WrappingSum,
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

struct InlineSlots;

impl Rules for InlineSlots {
    fn heap_alloc<'a>(
        &self,
        heap: &mut Values<'a>,
        parts: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        const SLOTS: usize = 7;
        Paper.heap_alloc(heap, &parts[..parts.len().min(2 * SLOTS)], stack)
    }
}

struct FixedStack;

impl Rules for FixedStack {
    fn push<'a>(
        &self,
        lab: &'a Lab,
        e: Term<'a>,
        first: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        const FRAMES: usize = 62;
        if stack.iter().take(FRAMES).count() == FRAMES {
            return Err(Outcome::Stuck);
        }
        Paper.push(lab, e, first, environment, stack)
    }
}

struct WrappingSum;

impl Rules for WrappingSum {
    fn primitive<'a>(
        &self,
        lab: &'a Lab,
        e: Kind<'a>,
        operands: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        const MODULUS: f64 = (1 << 23) as f64;
        let mut step = Paper.primitive(lab, e, operands, stack)?;
        if let Kind::Binary(Binary::Add, ..) = e
            && let Control::Return(Value::Constant(Constant::Number(sum))) = step.control
            && sum.fract() == 0.0
        {
            step.control = Control::Return(Value::Constant(Constant::number(sum % MODULUS)?));
        }
        Ok(step)
    }
}
