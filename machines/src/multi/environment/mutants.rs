//! Planted bugs in the environment machine.

use super::{Code, Rule, Rules, Stack, State, Transition, Value};
use crate::multi::Embedding;
use crate::{Lab, Outcome, Variant};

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

struct NeverDelays;

impl Rules for NeverDelays {
    fn delay<'a>(&self, _: Embedding, _: Code<'a>) -> Option<Value<'a>> {
        None
    }
}
