//! Delayed values and taint.

use super::{Evaluated, Native, Operation, Value};
use crate::Outcome;
use crate::proxy::Constant;

impl<'a> Native<'a, '_> {
    pub(super) fn delay(&mut self, thunk: Value<'a>) -> Evaluated<'a> {
        if self.setup.is_erased {
            let before = self.effects;
            let result = self.call(thunk, Value::Constant(Constant::Unit));
            self.seen.has_impure_thunk |= result.is_err() || self.effects > before;
            return result;
        }
        self.thunks.push(Err(thunk));
        Ok(Value::Delayed(self.thunks.len() - 1))
    }

    /// `v`, with no delay around it.
    pub(super) fn force(&mut self, mut v: Value<'a>) -> Evaluated<'a> {
        while let Value::Delayed(index) = v {
            self.fuel = self.fuel.checked_sub(1).ok_or(super::UNMODELLED)?;
            v = self.thunks[index]
                .or_else(|thunk| self.call(thunk, Value::Constant(Constant::Unit)))?;
            self.thunks[index] = Ok(v);
        }
        Ok(v)
    }

    pub(super) fn taint(&mut self, v: Value<'a>) -> Evaluated<'a> {
        Ok(if let Value::Tainted(_) = self.force(v)? {
            v
        } else {
            Value::Tainted(self.lab.alloc(v))
        })
    }

    pub(super) fn untaint(&mut self, v: Value<'a>) -> Result<Option<Value<'a>>, Outcome> {
        Ok(if let Value::Tainted(&inner) = self.force(v)? { Some(inner) } else { None })
    }

    pub(super) fn is_tainted(&mut self, v: Value<'a>) -> Result<bool, Outcome> {
        let answer = match self.setup.is_erased {
            true => self.setup.taint_answers.get(self.seen.taint_answers.len()) == Some(&true),
            false => self.untaint(v)?.is_some(),
        };
        self.effects += 1;
        self.seen.taint_answers.push(answer);
        Ok(answer)
    }

    /// An operation that had a tainted operand taints its result, or what it stores. A test does not.
    pub(super) fn on_tainted(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        match operation {
            Operation::Test(_) => self.perform(operation),
            Operation::Set(record, index, v) => {
                self.taint(v).and_then(|v| self.perform(Operation::Set(record, index, v)))
            }
            _ => self.perform(operation).and_then(|result| self.taint(result)),
        }
    }
}
