//! Units of measure, as a vector of exponents.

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

fn parts(v: Value<'_>) -> Result<(Raw<'_>, Exponents), Outcome> {
    match v {
        Value::Quantity(Quantity { amount, exponents }) => {
            Ok((Raw::Constant(Constant::Number(amount)), exponents))
        }
        _ => Ok((v.raw().ok_or(UNMODELLED)?, Exponents::default())),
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
                let (n, exponents) = parts(v)?;
                Ok(measured(op.apply(self.lab, n)?, exponents))
            }
            Operation::Test(_) => Ok(Value::boolean(true)),
            Operation::Binary(op, v, w) => {
                let (m, of_m) = parts(v)?;
                let (n, of_n) = parts(w)?;
                let exponents = match op {
                    Binary::Multiply => {
                        std::array::from_fn(|index| of_m[index].saturating_add(of_n[index]))
                    }
                    Binary::Divide => {
                        std::array::from_fn(|index| of_m[index].saturating_sub(of_n[index]))
                    }
                    _ if of_m == of_n => of_m,
                    Binary::Equal | Binary::Unequal => {
                        return Ok(Value::boolean(op == Binary::Unequal));
                    }
                    _ => return Err(Outcome::Stuck),
                };
                Ok(measured(op.apply(self.lab, m, n)?, exponents))
            }
            Operation::Call(..) => Err(Outcome::Stuck),
            _ => Err(UNMODELLED),
        }
    }
}
