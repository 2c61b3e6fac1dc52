//! Planted bugs in the environment machine.

use super::{Env, Machine, Paper, Rules, Step, Value};
use crate::rebind::{Kind, Var};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "environment-letrec-forgets-itself",
        about: "a recursive function cannot find itself",
        rules: &LetrecForgetsItself,
    },
    Variant {
        name: "environment-lookup-past-122-bindings",
        about: "a variable is sought only among the nearest 122 bindings",
        rules: &ShortLookup,
    },
];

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

struct ShortLookup;

impl Rules for ShortLookup {
    fn variable<'a>(&self, m: &mut Machine<'a>, z: Var, env: Env<'a>) -> Option<Step<'a>> {
        env.iter().take(122).find(|&(known, _)| known == z)?;
        Paper.variable(m, z, env)
    }
}
