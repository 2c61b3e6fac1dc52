//! Units of measure, as a vector of exponents.

use std::array::from_fn;

use super::{Evaluated, Native, Operation, UNMODELLED, Value};
use crate::Outcome;
use crate::proxy::{Binary, Constant, Raw, Unary};

const NAMES: [&str; 3] = ["kg", "m", "s"];

type Exponents = [i32; NAMES.len()];

#[derive(Clone, Copy)]
pub struct Quantity {
    amount: f64,
    exponents: Exponents,
}

pub fn named(name: Value<'_>) -> Evaluated<'_> {
    let Value::Constant(Constant::String(name)) = name else { return Err(Outcome::Stuck) };
    if !NAMES.contains(&name) {
        return Err(UNMODELLED);
    }
    let exponents = NAMES.map(|known| i32::from(known == name));
    Ok(Value::Quantity(Quantity { amount: 1.0, exponents }))
}

fn amount_of(v: Value<'_>) -> Result<Raw<'_>, Outcome> {
    match v {
        Value::Quantity(quantity) => Ok(Raw::Constant(Constant::Number(quantity.amount))),
        _ => v.raw().ok_or(UNMODELLED),
    }
}

fn exponents_of(v: Value<'_>) -> Exponents {
    match v {
        Value::Quantity(quantity) => quantity.exponents,
        _ => Exponents::default(),
    }
}

fn measured(c: Constant<'_>, exponents: Exponents) -> Value<'_> {
    match c {
        Constant::Number(amount) if exponents != Exponents::default() => {
            Value::Quantity(Quantity { amount, exponents })
        }
        _ => Value::Constant(c),
    }
}

impl<'a> Native<'a, '_> {
    pub(super) fn on_quantity(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        match operation {
            Operation::Unary(Unary::ToString, Value::Quantity(Quantity { amount, exponents })) => {
                let mut text = amount.to_string();
                for (name, exponent) in NAMES.iter().zip(exponents) {
                    if exponent != 0 {
                        text += &format!(" {name}^{exponent}");
                    }
                }
                Ok(Value::Constant(Constant::string(self.lab, &text)))
            }
            Operation::Unary(op, v) => {
                Ok(measured(op.apply(self.lab, amount_of(v)?)?, exponents_of(v)))
            }
            Operation::Test(_) => Ok(Value::boolean(true)),
            Operation::Binary(op, left, right) => {
                let left = self.core(left)?;
                let right = self.core(right)?;
                let result = self.arithmetic_with_units(op, left.value, right.value)?;
                if left.is_tainted || right.is_tainted { self.taint(result) } else { Ok(result) }
            }
            Operation::Call(..) => Err(Outcome::Stuck),
            _ => Err(UNMODELLED),
        }
    }

    fn arithmetic_with_units(&self, op: Binary, v: Value<'a>, w: Value<'a>) -> Evaluated<'a> {
        let of_v = exponents_of(v);
        let of_w = exponents_of(w);
        let exponents = match op {
            Binary::Multiply => from_fn(|index| of_v[index].saturating_add(of_w[index])),
            Binary::Divide => from_fn(|index| of_v[index].saturating_sub(of_w[index])),
            _ if of_v == of_w => of_v,
            Binary::Equal | Binary::Unequal => return Ok(Value::boolean(op == Binary::Unequal)),
            _ => return Err(Outcome::Stuck),
        };
        Ok(measured(op.apply(self.lab, amount_of(v)?, amount_of(w)?)?, exponents))
    }
}
