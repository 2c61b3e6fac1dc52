//! A membrane. A foreign value is known by what it stands for, so identity needs no table.

use super::{Evaluated, Native, Operation, Value};
use crate::Outcome;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Inside,
    Outside,
}

impl Side {
    fn other(self) -> Side {
        match self {
            Side::Inside => Side::Outside,
            Side::Outside => Side::Inside,
        }
    }
}

impl<'a> Native<'a, '_> {
    /// `v`, which is on `side`, as the other side gets it.
    pub(super) fn cross(&mut self, side: Side, v: Value<'a>) -> Evaluated<'a> {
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
        side: Side,
        inner: Value<'a>,
    ) -> Evaluated<'a> {
        let inward = match operation {
            _ if self.is_revoked => return Err(Outcome::Stuck),
            Operation::Call(_, v) => Operation::Call(inner, self.cross(side.other(), v)?),
            Operation::Get(Value::Foreign(..), index) => {
                Operation::Get(inner, self.cross(side.other(), index)?)
            }
            Operation::Set(Value::Foreign(..), index, v) => {
                let index = self.cross(side.other(), index)?;
                let v = self.cross(side.other(), v)?;
                Operation::Set(inner, index, v)
            }
            _ => return self.perform(operation.with(inner)),
        };
        let result = self.perform(inward)?;
        self.cross(side, result)
    }
}
