//! A membrane. An operation on a foreign value goes over, with all of its operands.

use super::{Evaluated, Native, Operand, Operation, Value};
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

    /// `operation`, whose operand `at` is `inner` seen from the side that is not `side`.
    pub(super) fn on_foreign(
        &mut self,
        operation: Operation<'a>,
        at: Operand,
        side: Side,
        inner: Value<'a>,
    ) -> Evaluated<'a> {
        if self.is_revoked {
            return Err(Outcome::Stuck);
        }
        let is_raw = inner.raw().is_some();
        match operation {
            Operation::Test(_) => return self.test(inner).map(Value::boolean),
            Operation::Binary(_, _, right)
                if is_raw && at == Operand::First && right.raw().is_none() =>
            {
                return self.perform_at(operation, Operand::Second);
            }
            _ if is_raw
                && (at == Operand::Second || matches!(operation, Operation::Binary(..))) =>
            {
                let stand_in = self.stand_in(side, inner)?;
                return self.perform(operation.with(at, stand_in));
            }
            _ => {}
        }
        // The operand itself is among those that go over, and arrives as `inner`.
        let inward = operation.try_map(|v| self.cross(side.other(), v))?;
        let result = if is_raw { self.perform(inward)? } else { self.perform_at(inward, at)? };
        if let Operation::Set(..) = operation { Ok(result) } else { self.cross(side, result) }
    }

    /// What has the identity of a raw value of `side`, on the other side.
    fn stand_in(&mut self, side: Side, v: Value<'a>) -> Evaluated<'a> {
        let Value::Record(a) = v else { return Ok(v) };
        if let Some(&(_, known)) = self.stand_ins.iter().find(|(of, _)| *of == (side, a)) {
            return Ok(Value::Record(known));
        }
        let fresh = self.heap.alloc(std::iter::empty())?;
        self.stand_ins.push(((side, a), fresh));
        Ok(Value::Record(fresh))
    }
}
