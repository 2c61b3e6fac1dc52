//! Complex numbers, by `num-complex`.

use num_complex::Complex64;

use super::layers::Core;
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
            Operation::Binary(op, left, right) => {
                let left = self.beside_complex(left)?;
                let right = self.beside_complex(right)?;
                is_tainted = left.is_tainted || right.is_tainted;
                // Only the parts carry taint, and they play no role next to what is no number.
                is_tainted &= number(left.value).is_some() && number(right.value).is_some();
                self.has_foreign_part |= is_tainted && (left.is_foreign || right.is_foreign);
                arithmetic(op, left.value, right.value)?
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

    /// What an operand stands for. The taint of its parts counts as its own.
    fn beside_complex(&mut self, v: Value<'a>) -> Result<Core<'a>, Outcome> {
        let mut core = self.core(v)?;
        core.is_tainted |= matches!(core.value, Value::Complex { has_tainted_part: true, .. });
        if let Value::Own(_) | Value::Quantity(_) = core.value {
            let answer = self.perform(Operation::Unary(Unary::IsNum, v))?;
            // The paper does not promise that numbers of two extensions mix.
            if self.test(answer)? {
                return Err(UNMODELLED);
            }
        }
        Ok(core)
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
