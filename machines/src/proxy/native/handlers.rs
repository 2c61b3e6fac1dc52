//! A program's own proxies. Their traps run for the program's operations, and for nothing else.

use super::{Evaluated, Native, Operand, Operation, Value};
use crate::proxy::Constant;

impl<'a> Native<'a, '_> {
    pub(super) fn on_own(
        &mut self,
        operation: Operation<'a>,
        at: Operand,
        handler: Value<'a>,
    ) -> Evaluated<'a> {
        use Operand::{First, Second};
        let string = |text| Value::Constant(Constant::String(text));
        let (name, arguments): (_, &[Value<'a>]) = match (operation, at) {
            (Operation::Call(_, v), _) => ("call", &[v]),
            (Operation::Get(_, index), First) => ("getr", &[index]),
            (Operation::Get(record, _), Second) => ("geti", &[record]),
            (Operation::Set(_, index, v), First) => ("setr", &[index, v]),
            (Operation::Set(record, _, v), Second) => ("seti", &[record, v]),
            (Operation::Unary(op, _), _) => ("unary", &[string(op.spelling())]),
            (Operation::Binary(op, _, right), First) => ("left", &[string(op.spelling()), right]),
            (Operation::Binary(op, left, _), Second) => ("right", &[string(op.spelling()), left]),
            (Operation::Test(_), _) => ("test", &[Value::Constant(Constant::Unit)]),
        };
        let mut result = self.perform(Operation::Get(handler, string(name)))?;
        for &argument in arguments {
            result = self.call(result, argument)?;
        }
        match operation {
            Operation::Test(_) => self.test(result).map(Value::boolean),
            _ => Ok(result),
        }
    }
}
