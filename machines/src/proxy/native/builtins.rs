//! The exports of the extensions.

use num_complex::Complex64;

use super::membranes::Side;
use super::{Evaluated, Native, Operation, UNMODELLED, Value, units};
use crate::proxy::{Constant, Unary};
use crate::{Name, Outcome};

#[derive(Clone, Copy)]
pub enum Builtin {
    Log,
    Identity,
    Delay,
    Flat,
    Function,
    Record,
    Map,
    /// A flat contract whose test is this operator.
    Kind(Unary),
    Taint,
    IsTainted,
    Untaint,
    Membrane,
    Revoke,
    Unit,
    Input,
}

/// The export that the free variable `x` stands for.
pub fn named<'a>(x: Name) -> Evaluated<'a> {
    let builtin = match x.to_string().as_str() {
        "i" => return Ok(Value::Complex { z: Complex64::I, has_tainted_part: false }),
        "log" => Builtin::Log,
        "Any" | "identityProxy" => Builtin::Identity,
        "delay" => Builtin::Delay,
        "Flatc" => Builtin::Flat,
        "Functionc" => Builtin::Function,
        "Recordc" => Builtin::Record,
        "Mapc" => Builtin::Map,
        "Num" => Builtin::Kind(Unary::IsNum),
        "Bool" => Builtin::Kind(Unary::IsBool),
        "String" => Builtin::Kind(Unary::IsString),
        "taint" => Builtin::Taint,
        "isTainted" => Builtin::IsTainted,
        "untaint" => Builtin::Untaint,
        "membrane" => Builtin::Membrane,
        "revoke" => Builtin::Revoke,
        "makeUnit" => Builtin::Unit,
        "symbolicValue" => Builtin::Input,
        _ => return Err(UNMODELLED),
    };
    Ok(Value::Builtin(builtin, &[]))
}

impl<'a> Native<'a, '_> {
    /// Runs `builtin` if it has all of its arguments, and otherwise waits for more.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &'a [Value<'a>],
    ) -> Evaluated<'a> {
        use Builtin::*;
        let is_erased = self.setup.is_erased;
        match (builtin, arguments) {
            (Log, &[v]) => self.log(v).map(|()| v),
            (Identity, &[v]) => Ok(v),
            (Kind(_) | Taint | Membrane, &[v])
            | (Flat | Record, &[_, v])
            | (Function | Map, &[_, _, v])
                if is_erased =>
            {
                Ok(v)
            }
            (Delay, &[thunk]) => self.delay(thunk),
            (Kind(test), &[v]) => self.require(Operation::Unary(test, v)).map(|()| v),
            (Flat, &[accepts, v]) => self.require(Operation::Call(accepts, v)).map(|()| v),
            (Record, &[_, _]) | (Function | Map, &[_, _, _]) => self.guard(builtin, arguments),
            (Taint, &[v]) => self.taint(v),
            (IsTainted, &[v]) => self.is_tainted(v).map(Value::boolean),
            (Untaint, &[v]) => Ok(self.untaint(v)?.unwrap_or(v)),
            (Membrane, &[v]) => self.cross(Side::Inside, v),
            (Revoke, _) => {
                self.is_revoked = true;
                self.effects += 1;
                Ok(Value::boolean(true))
            }
            (Unit, &[name]) => units::named(name),
            (Input, _) => {
                let (input, rest) = self.setup.inputs.split_first().unwrap_or((&0.0, &[]));
                self.setup.inputs = rest;
                Constant::number(*input).map(Value::Constant)
            }
            _ => Ok(Value::Builtin(builtin, arguments)),
        }
    }

    /// Stuck unless `operation` gives something true.
    pub(super) fn require(&mut self, operation: Operation<'a>) -> Result<(), Outcome> {
        self.seen.is_exercised = true;
        let result = self.perform(operation)?;
        if self.test(result)? { Ok(()) } else { Err(Outcome::Stuck) }
    }

    fn log(&mut self, v: Value<'a>) -> Result<(), Outcome> {
        let shown = self.perform(Operation::Unary(Unary::ToString, v))?;
        let Value::Constant(Constant::String(text)) = shown else { return Err(UNMODELLED) };
        self.effects += 1;
        self.seen.log.extend([text, " "]);
        Ok(())
    }
}
