//! A membrane. A foreign value is known by what it stands for, so identity needs no table.

use super::{Evaluated, Native, Operation, Value};
use crate::Outcome;

impl<'a> Native<'a, '_> {
    /// `v`, which is on `side`, as the other side gets it.
    pub(super) fn cross(&mut self, side: bool, v: Value<'a>) -> Evaluated<'a> {
        match v {
            _ if self.is_revoked => Err(Outcome::Stuck),
            Value::Constant(_) => Ok(v),
            Value::Foreign(origin, &inner) if origin != side => Ok(inner),
            _ => Ok(Value::Foreign(side, self.lab.alloc(v))),
        }
    }

    pub(super) fn on_foreign(
        &mut self,
        operation: Operation<'a>,
        side: bool,
        inner: Value<'a>,
    ) -> Evaluated<'a> {
        let inward = match operation {
            _ if self.is_revoked => return Err(Outcome::Stuck),
            Operation::Call(_, v) => Operation::Call(inner, self.cross(!side, v)?),
            Operation::Get(Value::Foreign(..), index) => {
                Operation::Get(inner, self.cross(!side, index)?)
            }
            Operation::Set(Value::Foreign(..), index, v) => {
                Operation::Set(inner, self.cross(!side, index)?, self.cross(!side, v)?)
            }
            _ => return self.perform(operation.with(inner)),
        };
        self.perform(inward).and_then(|result| self.cross(side, result))
    }
}
