//! Units of measure, as a vector of exponents.

use super::{Evaluated, Native, Operation, UNMODELLED, Value};
use crate::Outcome;
use crate::proxy::{Binary, Constant, Raw, Unary};

const NAMES: [&str; 3] = ["kg", "m", "s"];

type Exponents = [i32; NAMES.len()];

#[derive(Clone, Copy)]
pub struct Quantity(f64, Exponents);

pub fn named(name: Value<'_>) -> Evaluated<'_> {
    let Value::Constant(Constant::String(name)) = name else { return Err(Outcome::Stuck) };
    NAMES
        .contains(&name)
        .then(|| Value::Quantity(Quantity(1.0, NAMES.map(|known| i32::from(known == name)))))
        .ok_or(UNMODELLED)
}

fn parts(v: Value<'_>) -> Result<(Raw<'_>, Exponents), Outcome> {
    match v {
        Value::Quantity(Quantity(n, exponents)) => {
            Ok((Raw::Constant(Constant::Number(n)), exponents))
        }
        _ => Ok((v.raw().ok_or(UNMODELLED)?, Exponents::default())),
    }
}

fn measured(c: Constant<'_>, exponents: Exponents) -> Value<'_> {
    match c {
        Constant::Number(n) if exponents != Exponents::default() => {
            Value::Quantity(Quantity(n, exponents))
        }
        _ => Value::Constant(c),
    }
}

impl<'a> Native<'a, '_> {
    pub(super) fn on_quantity(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        match operation {
            Operation::Unary(Unary::ToString, Value::Quantity(Quantity(n, exponents))) => {
                let units = NAMES.iter().zip(exponents).filter(|&(_, exponent)| exponent != 0);
                let text = units.fold(n.to_string(), |text, (name, exponent)| {
                    format!("{text} {name}^{exponent}")
                });
                Ok(Value::Constant(Constant::string(self.lab, &text)))
            }
            Operation::Unary(op, v) => {
                parts(v).and_then(|(n, exponents)| Ok(measured(op.apply(self.lab, n)?, exponents)))
            }
            Operation::Test(_) => Ok(Value::boolean(true)),
            Operation::Binary(op, v, w) => {
                let ((m, of_m), (n, of_n)) = (parts(v)?, parts(w)?);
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
