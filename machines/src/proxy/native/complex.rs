//! Complex numbers, by `num-complex`.

use num_complex::Complex64;

use super::{Evaluated, Native, Operation, UNMODELLED, Value};
use crate::Outcome;
use crate::proxy::{Binary, Constant, Unary};

/// `z`, unless it is past the range of floats.
fn finite<'a>(z: Complex64) -> Evaluated<'a> {
    Constant::number(z.norm_sqr())?;
    // Adding 0 turns -0 into 0.
    Ok(Value::Complex { z: z + Complex64::ZERO, has_tainted_part: false })
}

impl<'a> Native<'a, '_> {
    pub(super) fn on_complex(
        &mut self,
        operation: Operation<'a>,
        z: Complex64,
        has_tainted_part: bool,
    ) -> Evaluated<'a> {
        let mut is_tainted = has_tainted_part;
        let result = match operation {
            Operation::Unary(Unary::Negate, _) => finite(-z)?,
            Operation::Unary(Unary::ToString, _) => {
                Value::Constant(Constant::string(self.lab, &format!("{}+{}i", z.re, z.im)))
            }
            Operation::Unary(..) => return Ok(Value::boolean(false)),
            Operation::Test(_) => return Ok(Value::boolean(true)),
            Operation::Binary(op, left, mut right) => {
                while let Value::Tainted(&inner) | Value::Foreign(_, &inner) = right {
                    is_tainted |= matches!(right, Value::Tainted(_));
                    right = inner;
                }
                is_tainted |= matches!(right, Value::Complex { has_tainted_part: true, .. });
                // Only the parts carry taint, and they play no role next to what is no number.
                is_tainted &= number(left).is_some() && number(right).is_some();
                arithmetic(op, left, right)?
            }
            Operation::Call(..) => return Err(Outcome::Stuck),
            _ => return Err(UNMODELLED),
        };
        match result {
            _ if !is_tainted => Ok(result),
            Value::Complex { z, .. } if !self.setup.taints_whole => {
                Ok(Value::Complex { z, has_tainted_part: true })
            }
            _ => self.taint(result),
        }
    }
}

fn number(v: Value<'_>) -> Option<Complex64> {
    match v {
        Value::Complex { z, .. } => Some(z),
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
            finite(if matches!(right, Value::Complex { .. }) { z / w } else { z / w.re })
        }
        _ => Err(Outcome::Stuck),
    }
}
