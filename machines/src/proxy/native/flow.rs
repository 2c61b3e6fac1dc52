//! Delayed values and taint.

use super::{Evaluated, Native, Operation, Value};
use crate::proxy::Constant;
use crate::{Outcome, deep};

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
            self.seen.is_impure |= result.is_err() || self.effects > before;
            return result;
        }
        self.thunks.push(Thunk::Waiting(thunk));
        Ok(Value::Delayed(self.thunks.len() - 1))
    }

    /// An identity proxy is like a thunk that has run.
    pub(super) fn forwarded(&mut self, v: Value<'a>) -> Value<'a> {
        self.thunks.push(Thunk::Forced(v));
        Value::Delayed(self.thunks.len() - 1)
    }

    /// What the thunk at `index` gives. Only the first time is it called.
    pub(super) fn force(&mut self, index: usize) -> Evaluated<'a> {
        let result = match self.thunks[index] {
            Thunk::Waiting(thunk) => self.call(thunk, Value::Constant(Constant::Unit))?,
            Thunk::Forced(result) => result,
        };
        self.thunks[index] = Thunk::Forced(result);
        Ok(result)
    }

    pub(super) fn taint(&mut self, v: Value<'a>) -> Evaluated<'a> {
        Ok(if self.has_taint(v)? { v } else { Value::Tainted(self.lab.alloc(v)) })
    }

    /// Whether `v`, or something that it stands for, is tainted.
    fn has_taint(&mut self, mut v: Value<'a>) -> Result<bool, Outcome> {
        while !matches!(v, Value::Tainted(_)) {
            let Some(target) = self.target(v)? else { return Ok(false) };
            v = target;
        }
        Ok(true)
    }

    /// `v` with no taint, but still under its contracts and membranes.
    pub(super) fn untaint(&mut self, v: Value<'a>) -> Evaluated<'a> {
        if !self.has_taint(v)? {
            return Ok(v);
        }
        let target = self.target(v)?.unwrap_or(v);
        if let Value::Tainted(_) = v {
            return Ok(target);
        }
        let clean = deep(|| self.untaint(target))?;
        match v {
            Value::Guarded(guard) => Ok(Value::Guarded(self.lab.alloc(guard.around(clean)))),
            Value::Foreign(side, _) => self.cross(side, clean),
            _ => Ok(clean),
        }
    }

    pub(super) fn is_tainted(&mut self, v: Value<'a>) -> Result<bool, Outcome> {
        let answer = if self.setup.is_erased {
            self.setup.taint_answers.get(self.seen.taint_answers.len()) == Some(&true)
        } else {
            self.has_taint(v)?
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
