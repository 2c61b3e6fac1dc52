//! Planted bugs in the environment machine.

use super::{Machine, Paper, Rules, Step, Value};
use crate::rebind::Kind;
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "environment-letrec-forgets-itself",
    about: "a recursive function cannot find itself",
    rules: &LetrecForgetsItself,
}];

struct LetrecForgetsItself;

impl Rules for LetrecForgetsItself {
    fn app<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        function: Value<'a>,
        v: Value<'a>,
    ) -> Step<'a> {
        match function {
            Value::Recursive(letrec, env) if let Kind::Letrec(_, code, _) = letrec.kind => {
                Paper.app(lab, m, Value::Closure(code, env), v)
            }
            _ => Paper.app(lab, m, function, v),
        }
    }
}
