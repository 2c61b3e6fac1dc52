//! What the extensions should do, built into an evaluator that has no proxies.

mod builtins;
mod complex;
mod contracts;
mod flow;
mod membranes;
mod units;

use num_complex::Complex64;

use super::{Binary, Constant, Heap, Kind, Raw, Term, Unary};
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
}

/// A strict operation, with its strict operands first.
#[derive(Clone, Copy)]
enum Operation<'a> {
    Call(Value<'a>, Value<'a>),
    Get(Value<'a>, Value<'a>),
    Set(Value<'a>, Value<'a>, Value<'a>),
    Unary(Unary, Value<'a>),
    Binary(Binary, Value<'a>, Value<'a>),
    Test(Value<'a>),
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
    pub inputs: &'s [f64],
}

pub struct Observation {
    pub outcome: Outcome,
    pub log: String,
    /// Whether any value had the behaviour of an extension.
    pub is_exercised: bool,
    /// Whether a thunk had an effect, or did not end with a value.
    pub has_impure_thunk: bool,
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
}

pub fn run<'a>(lab: &'a Lab, client: Term<'a>, setup: Setup<'_>, fuel: u64) -> Observation {
    let seen = Observation {
        outcome: Outcome::Value,
        log: String::new(),
        is_exercised: false,
        has_impure_thunk: false,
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

impl<'a> Operation<'a> {
    /// The first strict operand that is not raw.
    fn special(self) -> Option<Value<'a>> {
        let (first, second) = match self {
            Operation::Call(v, _) | Operation::Unary(_, v) | Operation::Test(v) => (v, v),
            Operation::Get(v, w) | Operation::Set(v, w, _) | Operation::Binary(_, v, w) => (v, w),
        };
        [first, second].into_iter().find(|v| v.raw().is_none())
    }

    /// The same with `new` for that operand.
    fn with(self, new: Value<'a>) -> Operation<'a> {
        let is_special = |v: Value<'a>| v.raw().is_none();
        match self {
            Operation::Call(_, argument) => Operation::Call(new, argument),
            Operation::Get(record, index) if is_special(record) => Operation::Get(new, index),
            Operation::Get(record, _) => Operation::Get(record, new),
            Operation::Set(record, index, v) if is_special(record) => Operation::Set(new, index, v),
            Operation::Set(record, _, v) => Operation::Set(record, new, v),
            Operation::Unary(op, _) => Operation::Unary(op, new),
            Operation::Binary(op, left, right) if is_special(left) => {
                Operation::Binary(op, new, right)
            }
            Operation::Binary(op, left, _) => Operation::Binary(op, left, new),
            Operation::Test(_) => Operation::Test(new),
        }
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
            Kind::Proxy(_) | Kind::Address(_) => return Err(UNMODELLED),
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

    /// Has the extension of the first special operand carry out `operation`.
    fn perform(&mut self, operation: Operation<'a>) -> Evaluated<'a> {
        let Some(special) = operation.special() else { return deep(|| self.on_raw(operation)) };
        self.seen.is_exercised = true;
        deep(|| match special {
            Value::Delayed(_) => {
                let value = self.force(special)?;
                self.perform(operation.with(value))
            }
            Value::Tainted(&inner) => self.on_tainted(operation.with(inner)),
            Value::Guarded(guard) => self.on_guarded(operation, guard),
            Value::Foreign(side, &inner) => self.on_foreign(operation, side, inner),
            Value::Complex { z, has_tainted_part } => {
                self.on_complex(operation, z, has_tainted_part)
            }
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
