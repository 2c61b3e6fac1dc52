//! A monitor for function, record and map contracts.

use super::builtins::Builtin;
use super::{Evaluated, Native, Operand, Operation, Value};
use crate::proxy::Unary;

#[derive(Clone, Copy)]
pub struct Guard<'a> {
    contract: Builtin,
    parts: &'a [Value<'a>],
    pub subject: Value<'a>,
}

impl<'a> Guard<'a> {
    /// The same contract on another subject.
    pub fn around(self, subject: Value<'a>) -> Guard<'a> {
        Guard { subject, ..self }
    }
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
        at: Operand,
        &Guard { contract, parts, subject }: &Guard<'a>,
    ) -> Evaluated<'a> {
        match (contract, parts, operation) {
            _ if at == Operand::Second => self.perform(operation.with(at, subject)),
            (Builtin::Function, &[domain, range], Operation::Call(_, v)) => {
                let argument = self.call(domain, v)?;
                let result = self.call(subject, argument)?;
                self.call(range, result)
            }
            (Builtin::Map, &[domain, range], Operation::Get(_, index)) => {
                let index = self.call(domain, index)?;
                let result = self.perform(Operation::Get(subject, index))?;
                self.call(range, result)
            }
            (Builtin::Map, &[domain, range], Operation::Set(_, index, v)) => {
                let index = self.call(domain, index)?;
                let v = self.call(range, v)?;
                self.perform(Operation::Set(subject, index, v))
            }
            (Builtin::Record, &[fields], Operation::Get(_, index)) => {
                let of_field = self.perform(Operation::Get(fields, index))?;
                let result = self.perform(Operation::Get(subject, index))?;
                self.call(of_field, result)
            }
            (Builtin::Record, &[fields], Operation::Set(_, index, v)) => {
                let of_field = self.perform(Operation::Get(fields, index))?;
                let v = self.call(of_field, v)?;
                self.perform(Operation::Set(subject, index, v))
            }
            _ => self.perform(operation.with(at, subject)),
        }
    }
}
