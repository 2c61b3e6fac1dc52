//! Planted bugs in the big-step evaluator.

use super::value::{Env, Evaluated, Value};
use super::{Derivation, Paper, Rules};
use crate::proxy::{Binary, Kind, Term};
use crate::{Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "big-step-right-operand-wins",
        about: "of two proxies, the right operand gets the trap",
        rules: &RightOperandWins,
    },
    Variant {
        name: "big-step-index-wins",
        about: "of two proxies, the index gets the trap",
        rules: &IndexWins,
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
    Variant {
        name: "big-step-variable-past-20-bindings",
        about: "the search for a variable gives up after the nearest bindings",
        rules: &ShortSearch,
    },
];

struct RightOperandWins;

impl Rules for RightOperandWins {
    fn binary<'a>(
        &self,
        d: &mut Derivation<'a>,
        op: Binary,
        a: Term<'a>,
        b: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let left = self.evaluate(d, a, env)?;
        let right = self.evaluate(d, b, env)?;
        let name = Value::string(op.spelling());
        match (left, right) {
            (_, Value::Proxy(&handler)) => self.trap(d, handler, "right", &[name, left]),
            (Value::Proxy(&handler), _) => self.trap(d, handler, "left", &[name, right]),
            _ => op.apply(d.lab, left.raw()?, right.raw()?).map(Value::Constant),
        }
    }
}

struct IndexWins;

impl Rules for IndexWins {
    fn read<'a>(
        &self,
        d: &mut Derivation<'a>,
        record: Value<'a>,
        index: Value<'a>,
    ) -> Evaluated<'a> {
        match (record, index) {
            (_, Value::Proxy(&handler)) => self.trap(d, handler, "geti", &[record]),
            (Value::Proxy(&handler), _) => self.trap(d, handler, "getr", &[index]),
            _ => {
                let field = d.heap.get(record.raw()?, index.raw()?)?;
                Ok(field.unwrap_or(Value::FALSE))
            }
        }
    }
}

struct TestsOnce;

impl Rules for TestsOnce {
    fn branch<'a>(
        &self,
        d: &mut Derivation<'a>,
        test: Term<'a>,
        yes: Term<'a>,
        no: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let mut v = self.evaluate(d, test, env)?;
        if let Value::Proxy(&handler) = v {
            v = self.trap(d, handler, "test", &[Value::UNIT])?;
        }
        self.evaluate(d, if v.is_false() { no } else { yes }, env)
    }
}

struct MissingIsUnit;

impl Rules for MissingIsUnit {
    fn read<'a>(
        &self,
        d: &mut Derivation<'a>,
        record: Value<'a>,
        index: Value<'a>,
    ) -> Evaluated<'a> {
        match (record, index) {
            (Value::Proxy(&handler), _) => self.trap(d, handler, "getr", &[index]),
            (_, Value::Proxy(&handler)) => self.trap(d, handler, "geti", &[record]),
            _ => {
                let field = d.heap.get(record.raw()?, index.raw()?)?;
                Ok(field.unwrap_or(Value::UNIT))
            }
        }
    }
}

struct ShortSearch;

impl Rules for ShortSearch {
    fn value<'a>(&self, e: Term<'a>, env: Env<'a>) -> Evaluated<'a> {
        const BINDINGS: usize = 20;
        match e.kind {
            Kind::Var(x) if env.iter().take(BINDINGS).all(|(y, _)| y != x) => Err(Outcome::Stuck),
            _ => Paper.value(e, env),
        }
    }
}
