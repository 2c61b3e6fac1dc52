//! Complex numbers, by `num-complex`.

use num_complex::Complex64;

use super::{Evaluated, Native, Operation, UNMODELLED, Value};
use crate::Outcome;
use crate::proxy::{Binary, Constant, Unary};

fn finite<'a>(z: Complex64) -> Evaluated<'a> {
    Constant::number(z.norm_sqr()).map(|_| Value::Complex(z + Complex64::ZERO, false))
}

impl<'a> Native<'a, '_> {
    pub(super) fn on_complex(
        &mut self,
        operation: Operation<'a>,
        z: Complex64,
        is_tainted: bool,
    ) -> Evaluated<'a> {
        let (result, is_tainted) = match operation {
            Operation::Unary(Unary::Negate, _) => (finite(-z)?, is_tainted),
            Operation::Unary(Unary::ToString, _) => (
                Value::Constant(Constant::string(self.lab, &format!("{}+{}i", z.re, z.im))),
                is_tainted,
            ),
            Operation::Unary(..) => (Value::boolean(false), false),
            Operation::Test(_) => (Value::boolean(true), false),
            Operation::Binary(op, left, mut right) => {
                let mut is_tainted = is_tainted;
                while let Value::Tainted(&inner) | Value::Foreign(_, &inner) = right {
                    (is_tainted, right) = (is_tainted || matches!(right, Value::Tainted(_)), inner);
                }
                // Only the parts carry taint, and they play no role next to what is no number.
                let are_numbers = number(left).and(number(right)).is_some();
                (
                    arithmetic(op, left, right)?,
                    are_numbers && (is_tainted || matches!(right, Value::Complex(_, true))),
                )
            }
            Operation::Call(..) => return Err(Outcome::Stuck),
            _ => return Err(UNMODELLED),
        };
        match result {
            _ if !is_tainted => Ok(result),
            Value::Complex(z, _) if !self.setup.taints_whole => Ok(Value::Complex(z, true)),
            _ => self.taint(result),
        }
    }
}

fn number(v: Value<'_>) -> Option<Complex64> {
    match v {
        Value::Complex(z, _) => Some(z),
        Value::Constant(Constant::Number(n)) => Some(Complex64::from(n)),
        _ => None,
    }
}

fn arithmetic<'a>(op: Binary, left: Value<'a>, right: Value<'a>) -> Evaluated<'a> {
    match (op, number(left), number(right)) {
        _ if matches!(right, Value::Delayed(_) | Value::Guarded(_) | Value::Quantity(_)) => {
            Err(UNMODELLED)
        }
        (Binary::Equal | Binary::Unequal, z, w) => {
            Ok(Value::boolean((z == w) == (op == Binary::Equal)))
        }
        (Binary::Add, Some(z), Some(w)) => finite(z + w),
        (Binary::Subtract, Some(z), Some(w)) => finite(z - w),
        (Binary::Multiply, Some(z), Some(w)) => finite(z * w),
        (Binary::Divide, Some(z), Some(w)) if w != Complex64::ZERO => {
            finite(if matches!(right, Value::Complex(..)) { z / w } else { z / w.re })
        }
        _ => Err(Outcome::Stuck),
    }
}
