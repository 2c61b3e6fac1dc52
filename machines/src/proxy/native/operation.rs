//! The operations that need the value of an operand.

use super::{Evaluated, Value};
use crate::Outcome;
use crate::proxy::{Binary, Unary};

/// A strict operation, with its strict operands first.
#[derive(Clone, Copy)]
pub enum Operation<'a> {
    Call(Value<'a>, Value<'a>),
    Get(Value<'a>, Value<'a>),
    Set(Value<'a>, Value<'a>, Value<'a>),
    Unary(Unary, Value<'a>),
    Binary(Binary, Value<'a>, Value<'a>),
    Test(Value<'a>),
}

/// One of the strict operands. The second is an index or a right operand.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    First,
    Second,
}

impl<'a> Operation<'a> {
    pub fn operand(self, at: Operand) -> Value<'a> {
        match self {
            Operation::Call(v, _) | Operation::Unary(_, v) | Operation::Test(v) => v,
            Operation::Get(v, w) | Operation::Set(v, w, _) | Operation::Binary(_, v, w) => {
                if at == Operand::First { v } else { w }
            }
        }
    }

    /// The first strict operand that is not raw.
    pub fn first_special(self) -> Option<Operand> {
        [Operand::First, Operand::Second].into_iter().find(|&at| self.operand(at).raw().is_none())
    }

    /// The same with `new` for the operand `at`.
    pub fn with(self, at: Operand, new: Value<'a>) -> Operation<'a> {
        match (self, at) {
            (Operation::Call(_, argument), _) => Operation::Call(new, argument),
            (Operation::Get(_, index), Operand::First) => Operation::Get(new, index),
            (Operation::Get(record, _), Operand::Second) => Operation::Get(record, new),
            (Operation::Set(_, index, v), Operand::First) => Operation::Set(new, index, v),
            (Operation::Set(record, _, v), Operand::Second) => Operation::Set(record, new, v),
            (Operation::Unary(op, _), _) => Operation::Unary(op, new),
            (Operation::Binary(op, _, right), Operand::First) => Operation::Binary(op, new, right),
            (Operation::Binary(op, left, _), Operand::Second) => Operation::Binary(op, left, new),
            (Operation::Test(_), _) => Operation::Test(new),
        }
    }

    /// The same on what `new` makes of each of its values, from left to right.
    pub fn try_map(
        self,
        mut new: impl FnMut(Value<'a>) -> Evaluated<'a>,
    ) -> Result<Operation<'a>, Outcome> {
        Ok(match self {
            Operation::Call(function, v) => Operation::Call(new(function)?, new(v)?),
            Operation::Get(record, index) => Operation::Get(new(record)?, new(index)?),
            Operation::Set(record, index, v) => Operation::Set(new(record)?, new(index)?, new(v)?),
            Operation::Unary(op, v) => Operation::Unary(op, new(v)?),
            Operation::Binary(op, left, right) => Operation::Binary(op, new(left)?, new(right)?),
            Operation::Test(v) => Operation::Test(new(v)?),
        })
    }
}
