//! What the extensions should do, built into an evaluator. Only a program's own proxies have traps.

mod builtins;
mod complex;
mod contracts;
mod flow;
mod handlers;
mod layers;
mod membranes;
mod operation;
mod units;

use num_complex::Complex64;
use operation::{Operand, Operation};

use super::symbolic::Input;
use super::{Constant, Heap, Kind, Raw, Term};
use crate::{Lab, Limit, List, Name, Outcome, deep};

type Evaluated<'a> = Result<Value<'a>, Outcome>;
type Environment<'a> = List<'a, (Name, Value<'a>)>;

/// The outcome of a program that uses what the models lack.
const UNMODELLED: Outcome = Outcome::Unknown(Limit::Depth);

#[derive(Clone, Copy)]
enum Value<'a> {
    Constant(Constant<'a>),
    Record(u32),
    Closure(Name, Term<'a>, Environment<'a>),
    /// An export of an extension, with the arguments that it has so far.
    Builtin(builtins::Builtin, &'a [Value<'a>]),
    /// Its place in [`Native::thunks`].
    Delayed(usize),
    Tainted(&'a Value<'a>),
    Guarded(&'a contracts::Guard<'a>),
    /// A value from this side of the membrane, seen from the other.
    Foreign(membranes::Side, &'a Value<'a>),
    Complex {
        z: Complex64,
        has_tainted_part: bool,
    },
    Quantity(units::Quantity),
    /// A proxy that the program made, with its handler.
    Own(&'a Value<'a>),
}

/// How a run is set up.
#[derive(Clone, Copy, Default)]
pub struct Setup<'s> {
    /// Whether thunks run at once, and contracts, taint and membranes do nothing.
    pub is_erased: bool,
    /// What `isTainted` answers in an erased run, in turn.
    pub taint_answers: &'s [bool],
    /// Whether taint in a part of a complex number taints the number itself.
    pub taints_whole: bool,
    /// What `symbolicValue` gives, in turn.
    pub inputs: &'s [Input],
}

pub struct Observation {
    pub outcome: Outcome,
    pub log: String,
    /// Whether any value had the behaviour of an extension.
    pub is_exercised: bool,
    /// Whether a thunk or the check of a contract had an effect, or a thunk gave no value.
    pub is_impure: bool,
    /// What `isTainted` answered, in turn.
    pub taint_answers: Vec<bool>,
}

struct Native<'a, 's> {
    lab: &'a Lab,
    setup: Setup<'s>,
    fuel: u64,
    heap: Heap<'a, Value<'a>>,
    seen: Observation,
    thunks: Vec<flow::Thunk<'a>>,
    /// Counts what a thunk may not do out of turn: use a field, log, revoke or ask for taint.
    effects: usize,
    is_revoked: bool,
    /// For each record that is seen from the other side of the membrane, its identity there.
    stand_ins: Vec<((membranes::Side, u32), u32)>,
    /// Whether a part of a complex number may be behind the membrane, which is not modelled.
    has_foreign_part: bool,
}

pub fn run<'a>(lab: &'a Lab, client: Term<'a>, setup: Setup<'_>, fuel: u64) -> Observation {
    let seen = Observation {
        outcome: Outcome::Value,
        log: String::new(),
        is_exercised: false,
        is_impure: false,
        taint_answers: Vec::new(),
    };
    let mut native = Native {
        lab,
        setup,
        fuel,
        heap: Heap::new(lab),
        seen,
        thunks: Vec::new(),
        effects: 0,
        is_revoked: false,
        stand_ins: Vec::new(),
        has_foreign_part: false,
    };
    let outcome = native.evaluate(client, List::EMPTY).err().unwrap_or(Outcome::Value);
    Observation { outcome, ..native.seen }
}

impl<'a> Value<'a> {
    fn raw(self) -> Option<Raw<'a>> {
        match self {
            Value::Constant(c) => Some(Raw::Constant(c)),
            Value::Record(a) => Some(Raw::Address(a)),
            Value::Closure(..) | Value::Builtin(..) => Some(Raw::Function),
            _ => None,
        }
    }

    fn boolean(b: bool) -> Value<'a> {
        Value::Constant(Constant::Boolean(b))
    }
}

impl<'a> Native<'a, '_> {
    fn evaluate(&mut self, e: Term<'a>, environment: Environment<'a>) -> Evaluated<'a> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Outcome::Unknown(Limit::Fuel))?;
        let mut value = |e| deep(|| self.evaluate(e, environment));
        let operation = match e.kind {
            Kind::Var(x) => {
                return match environment.iter().find(|(y, _)| *y == x) {
                    Some((_, v)) => Ok(v),
                    None => builtins::named(x),
                };
            }
            Kind::Constant(c) => return Ok(Value::Constant(c)),
            Kind::Lambda(x, body) => return Ok(Value::Closure(x, body, environment)),
            Kind::IsProxy(a) => return Ok(Value::boolean(value(a)?.raw().is_none())),
            Kind::Proxy(a) => {
                let handler = value(a)?;
                return Ok(Value::Own(self.lab.alloc(handler)));
            }
            Kind::Address(_) => return Err(UNMODELLED),
            Kind::If(test, yes, no) => {
                let tested = value(test)?;
                let is_true = self.test(tested)?;
                return deep(|| self.evaluate(if is_true { yes } else { no }, environment));
            }
            Kind::Record(parts) => {
                let parts = parts.iter().map(|part| value(part)).collect::<Result<Vec<_>, _>>()?;
                let fields = parts.chunks(2).map(|field| (field[0].raw(), field[1]));
                return self.heap.alloc(fields).map(Value::Record);
            }
            Kind::Set(a, b, c) => {
                let record = value(a)?;
                let index = value(b)?;
                let stored = value(c)?;
                self.perform(Operation::Set(record, index, stored))?;
                return Ok(stored);
            }
            Kind::Apply(a, b) => Operation::Call(value(a)?, value(b)?),
            Kind::Get(a, b) => Operation::Get(value(a)?, value(b)?),
            Kind::Unary(op, a) => Operation::Unary(op, value(a)?),
            Kind::Binary(op, a, b) => Operation::Binary(op, value(a)?, value(b)?),
        };
        self.perform(operation)
    }

    fn call(&mut self, function: Value<'a>, argument: Value<'a>) -> Evaluated<'a> {
        self.perform(Operation::Call(function, argument))
    }

    fn test(&mut self, v: Value<'a>) -> Result<bool, Outcome> {
        Ok(self.perform(Operation::Test(v))?.raw() != Some(Raw::Constant(Constant::FALSE)))
    }

    /// Has the first operand that is not raw carry out `operation`.
    fn perform(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        match operation.first_special() {
            Some(at) => self.perform_at(operation, at),
            None => deep(|| self.on_raw(operation)),
        }
    }

    /// Has the operand `at`, which is not raw, carry out `operation`.
    fn perform_at(&mut self, operation: Operation<'a>, at: Operand) -> Evaluated<'a> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Outcome::Unknown(Limit::Fuel))?;
        self.seen.is_exercised = true;
        deep(|| match operation.operand(at) {
            Value::Delayed(index) => {
                let value = self.force(index)?;
                self.perform(operation.with(at, value))
            }
            Value::Tainted(&inner) => self.on_tainted(operation.with(at, inner)),
            Value::Guarded(guard) => self.on_guarded(operation, at, guard),
            Value::Foreign(side, &inner) => self.on_foreign(operation, at, side, inner),
            Value::Complex { z, has_tainted_part } => {
                self.on_complex(operation, z, has_tainted_part)
            }
            Value::Own(&handler) => self.on_own(operation, at, handler),
            _ => self.on_quantity(operation),
        })
    }

    fn on_raw(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        let raw = |v: Value<'a>| v.raw().ok_or(UNMODELLED);
        if matches!(operation, Operation::Get(..) | Operation::Set(..)) {
            self.effects += 1;
        }
        match operation {
            Operation::Call(Value::Closure(x, body, environment), v) => {
                self.evaluate(body, environment.push(self.lab, (x, v)))
            }
            Operation::Call(Value::Builtin(builtin, earlier), v) => {
                self.builtin(builtin, self.lab.copy(&[earlier, &[v]].concat()))
            }
            Operation::Call(..) => Err(Outcome::Stuck),
            Operation::Get(record, index) => {
                Ok(self.heap.get(raw(record)?, raw(index)?)?.unwrap_or(Value::boolean(false)))
            }
            Operation::Set(record, index, v) => {
                self.heap.set(raw(record)?, raw(index)?, v)?;
                Ok(v)
            }
            Operation::Unary(op, v) => op.apply(self.lab, raw(v)?).map(Value::Constant),
            Operation::Binary(op, v, w) => {
                op.apply(self.lab, raw(v)?, raw(w)?).map(Value::Constant)
            }
            Operation::Test(v) => Ok(v),
        }
    }
}
