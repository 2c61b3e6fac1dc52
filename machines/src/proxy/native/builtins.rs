//! The exports of the extensions.

use num_complex::Complex64;

use super::membranes::Side;
use super::{Evaluated, Native, Operation, UNMODELLED, Value, units};
use crate::proxy::{Constant, Unary};
use crate::{Name, Outcome};

#[derive(Clone, Copy)]
pub enum Builtin {
    Log,
    Any,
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
    IsComplex,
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
        "Any" => Builtin::Any,
        "identityProxy" => Builtin::Identity,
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
        "isComplex" => Builtin::IsComplex,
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
            (Any, &[v]) => Ok(v),
            (Identity | Kind(_) | Taint | Membrane, &[v])
            | (Flat | Record, &[_, v])
            | (Function | Map, &[_, _, v])
                if is_erased =>
            {
                Ok(v)
            }
            (Identity, &[v]) => Ok(self.forwarded(v)),
            (Delay, &[thunk]) => self.delay(thunk),
            (Kind(test), &[v]) => self.require(Operation::Unary(test, v)).map(|()| v),
            (Flat, &[accepts, v]) => self.require(Operation::Call(accepts, v)).map(|()| v),
            (Record, &[_, _]) | (Function | Map, &[_, _, _]) => self.guard(builtin, arguments),
            (Taint, &[v]) => self.taint(v),
            (IsTainted, &[v]) => self.is_tainted(v).map(Value::boolean),
            (Untaint, &[v]) => self.untaint(v),
            (IsComplex, &[v]) => {
                Ok(Value::boolean(matches!(self.core(v)?.value, Value::Complex { .. })))
            }
            (Membrane, &[v]) => self.cross(Side::Inside, v),
            (Revoke, _) if self.has_foreign_part => Err(UNMODELLED),
            (Revoke, _) => {
                self.is_revoked = true;
                self.effects += 1;
                Ok(Value::boolean(true))
            }
            (Unit, &[name]) => units::named(name),
            (Input, _) => {
                let (input, rest) = self.setup.inputs.split_first().unwrap_or((&Some(0.0), &[]));
                self.setup.inputs = rest;
                input.map_or(Ok(Constant::FALSE), Constant::number).map(Value::Constant)
            }
            _ => Ok(Value::Builtin(builtin, arguments)),
        }
    }

    /// Stuck unless `operation` gives something true.
    pub(super) fn require(&mut self, operation: Operation<'a>) -> Result<(), Outcome> {
        self.seen.is_exercised = true;
        let before = self.effects;
        let result = self.perform(operation)?;
        let is_met = self.test(result)?;
        self.seen.is_impure |= self.effects > before;
        if is_met { Ok(()) } else { Err(Outcome::Stuck) }
    }

    fn log(&mut self, v: Value<'a>) -> Result<(), Outcome> {
        let shown = self.perform(Operation::Unary(Unary::ToString, v))?;
        let Value::Constant(Constant::String(text)) = shown else { return Err(UNMODELLED) };
        self.effects += 1;
        self.seen.log.extend([text, " "]);
        Ok(())
    }
}
