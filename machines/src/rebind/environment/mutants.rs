//! Planted bugs in the environment machine.

use super::{Env, Rules, Value};
use crate::rebind::Kind;
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "environment-letrec-forgets-itself",
    about: "a recursive function cannot find itself",
    rules: &LetrecForgetsItself,
}];

struct LetrecForgetsItself;

impl Rules for LetrecForgetsItself {
    fn open<'a>(&self, lab: &'a Lab, function: Value<'a>) -> Option<(Kind<'a>, Env<'a>)> {
        let (code, inner) = super::Paper.open(lab, function)?;
        Some((code, if let Value::Recursive(_, outer) = function { outer } else { inner }))
    }
}
