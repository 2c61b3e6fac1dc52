//! A monitor for function, record and map contracts.

use super::builtins::Builtin;
use super::{Evaluated, Native, Operation, Value};
use crate::proxy::Unary;

#[derive(Clone, Copy)]
pub struct Guard<'a> {
    contract: Builtin,
    parts: &'a [Value<'a>],
    subject: Value<'a>,
}

impl<'a> Native<'a, '_> {
    /// The last of `arguments`, under the contract that the others make.
    pub(super) fn guard(&mut self, contract: Builtin, arguments: &'a [Value<'a>]) -> Evaluated<'a> {
        let (&subject, parts) = arguments.split_last().ok_or(super::UNMODELLED)?;
        let kind =
            if matches!(contract, Builtin::Function) { Unary::IsFunction } else { Unary::IsRecord };
        self.require(Operation::Unary(kind, subject))?;
        Ok(Value::Guarded(self.lab.alloc(Guard { contract, parts, subject })))
    }

    pub(super) fn on_guarded(
        &mut self,
        operation: Operation<'a>,
        &Guard { contract, parts, subject }: &Guard<'a>,
    ) -> Evaluated<'a> {
        let (inner, range) = match (contract, parts, operation) {
            (Builtin::Function, &[domain, range], Operation::Call(_, v)) => {
                (Operation::Call(subject, self.call(domain, v)?), Some(range))
            }
            (Builtin::Map, &[domain, range], Operation::Get(Value::Guarded(_), index)) => {
                (Operation::Get(subject, self.call(domain, index)?), Some(range))
            }
            (Builtin::Map, &[domain, range], Operation::Set(Value::Guarded(_), index, v)) => {
                (Operation::Set(subject, self.call(domain, index)?, self.call(range, v)?), None)
            }
            (Builtin::Record, &[fields], Operation::Get(Value::Guarded(_), index)) => {
                (Operation::Get(subject, index), Some(self.perform(Operation::Get(fields, index))?))
            }
            (Builtin::Record, &[fields], Operation::Set(Value::Guarded(_), index, v)) => {
                let field = self.perform(Operation::Get(fields, index))?;
                (Operation::Set(subject, index, self.call(field, v)?), None)
            }
            _ => (operation.with(subject), None),
        };
        let result = self.perform(inner)?;
        range.map_or(Ok(result), |range| self.call(range, result))
    }
}
