//! Delayed values and taint.

use super::{Evaluated, Native, Operation, Value};
use crate::Outcome;
use crate::proxy::Constant;

#[derive(Clone, Copy)]
pub enum Thunk<'a> {
    /// The function, which has not been called.
    Waiting(Value<'a>),
    /// What it gave.
    Forced(Value<'a>),
}

impl<'a> Native<'a, '_> {
    pub(super) fn delay(&mut self, thunk: Value<'a>) -> Evaluated<'a> {
        if self.setup.is_erased {
            let before = self.effects;
            let result = self.call(thunk, Value::Constant(Constant::Unit));
            self.seen.has_impure_thunk |= result.is_err() || self.effects > before;
            return result;
        }
        self.thunks.push(Thunk::Waiting(thunk));
        Ok(Value::Delayed(self.thunks.len() - 1))
    }

    /// `v`, with no delay around it.
    pub(super) fn force(&mut self, mut v: Value<'a>) -> Evaluated<'a> {
        while let Value::Delayed(index) = v {
            self.fuel = self.fuel.checked_sub(1).ok_or(super::UNMODELLED)?;
            v = match self.thunks[index] {
                Thunk::Waiting(thunk) => self.call(thunk, Value::Constant(Constant::Unit))?,
                Thunk::Forced(result) => result,
            };
            self.thunks[index] = Thunk::Forced(v);
        }
        Ok(v)
    }

    pub(super) fn taint(&mut self, v: Value<'a>) -> Evaluated<'a> {
        match self.force(v)? {
            Value::Tainted(_) => Ok(v),
            _ => Ok(Value::Tainted(self.lab.alloc(v))),
        }
    }

    pub(super) fn untaint(&mut self, v: Value<'a>) -> Result<Option<Value<'a>>, Outcome> {
        Ok(if let Value::Tainted(&inner) = self.force(v)? { Some(inner) } else { None })
    }

    pub(super) fn is_tainted(&mut self, v: Value<'a>) -> Result<bool, Outcome> {
        let answer = if self.setup.is_erased {
            self.setup.taint_answers.get(self.seen.taint_answers.len()) == Some(&true)
        } else {
            self.untaint(v)?.is_some()
        };
        self.effects += 1;
        self.seen.taint_answers.push(answer);
        Ok(answer)
    }

    /// An operation on a tainted operand taints its result, or what it stores. A test does not.
    pub(super) fn on_tainted(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        match operation {
            Operation::Test(_) => self.perform(operation),
            Operation::Set(record, index, v) => {
                let v = self.taint(v)?;
                self.perform(Operation::Set(record, index, v))
            }
            _ => {
                let result = self.perform(operation)?;
                self.taint(result)
            }
        }
    }
}
