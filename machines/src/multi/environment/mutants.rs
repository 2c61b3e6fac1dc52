//! Planted bugs in the environment machine.

use super::{Code, Environment, Paper, Rule, Rules, Stack, State, Transition, Value};
use crate::multi::{Embedding, Language, Type};
use crate::{Lab, Name, Outcome, Variant};

pub const FIRST: &[Variant<dyn Rules>] = &[
    Variant {
        name: "environment-caller-sets-convention",
        about: "a foreign function takes its argument as the caller's language would",
        rules: &CallerSetsConvention,
    },
    Variant {
        name: "environment-variable-past-99-bindings",
        about: "only the innermost 99 bindings are searched",
        rules: &SearchesNearBindings,
    },
];

pub const SECOND: &[Variant<dyn Rules>] = &[
    Variant {
        name: "environment-never-delays",
        about: "a call-by-name function is evaluated as it crosses",
        rules: &NeverDelays,
    },
    Variant {
        name: "environment-call-foreign-past-4-arguments",
        about: "a foreign function of over 4 arguments follows the caller's convention",
        rules: &SpillsArguments,
    },
    Variant {
        name: "environment-leave-past-52-bits",
        about: "a number keeps 52 bits as it crosses a boundary",
        rules: &TruncatesNumbers,
    },
];

struct CallerSetsConvention;

impl Rules for CallerSetsConvention {
    fn call_foreign<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let Value::Foreign(outer, &(takes, gives), inner) = function else {
            return Err(Outcome::Stuck);
        };
        let argument = Code::Boundary(outer.other(), takes, lab.alloc(argument));
        let call = Code::Apply(outer, inner, lab.alloc(argument));
        let code = Code::Boundary(outer, gives, lab.alloc(call));
        Ok((Rule::CallForeign, State { code, stack }))
    }
}

struct SearchesNearBindings;

impl Rules for SearchesNearBindings {
    fn variable<'a>(
        &self,
        x: Name,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let (_, code) = environment.iter().take(99).find(|(y, _)| *y == x).ok_or(Outcome::Stuck)?;
        Ok((Rule::Variable, State { code, stack }))
    }
}

struct NeverDelays;

impl Rules for NeverDelays {
    fn delay<'a>(&self, _: Embedding, _: Code<'a>) -> Option<Value<'a>> {
        None
    }
}

struct SpillsArguments;

impl Rules for SpillsArguments {
    fn call_foreign<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match function {
            Value::Foreign(_, types, _) if Type::Arrow(types).arguments().count() > 4 => {
                CallerSetsConvention.call_foreign(lab, function, argument, stack)
            }
            _ => Paper.call_foreign(lab, function, argument, stack),
        }
    }
}

struct TruncatesNumbers;

impl Rules for TruncatesNumbers {
    fn leave<'a>(
        &self,
        lab: &'a Lab,
        outer: Language,
        ty: Type<'a>,
        value: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let value = if let Value::Number(n) = value { Value::Number(n % (1 << 52)) } else { value };
        Paper.leave(lab, outer, ty, value, stack)
    }
}
