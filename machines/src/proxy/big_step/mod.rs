//! A big-step evaluator with closures. A trap is a call of the evaluator's own operations.

pub mod mutants;

use super::{Binary, Constant, Heap, Kind, Raw, State, Term, Unary};
use crate::{Lab, List, Meter, Name, Outcome, Run, deep, rules};

rules! {
    pub enum Rule in "big-step" {
        Value = "value",
        Call = "call",
        If = "if",
        Operator = "operator",
        Record = "record",
        Get = "get",
        Set = "set",
        Proxy = "proxy",
        Trap = "trap",
    }
}

type Environment<'a> = List<'a, (Name, Value<'a>)>;
type Evaluated<'a> = Result<Value<'a>, Outcome>;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Constant(Constant<'a>),
    Record(u32),
    Closure(Term<'a>, Environment<'a>),
    Proxy(&'a Value<'a>),
}

impl<'a> Value<'a> {
    /// The raw value, or else the handler.
    fn open(self) -> Result<Raw<'a>, Value<'a>> {
        match self {
            Value::Constant(c) => Ok(Raw::Constant(c)),
            Value::Record(a) => Ok(Raw::Address(a)),
            Value::Closure(..) => Ok(Raw::Function),
            Value::Proxy(handler) => Err(*handler),
        }
    }

    fn unload(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        lab.has_room()?;
        deep(|| match self {
            Value::Constant(c) => Ok(c.term(lab)),
            Value::Record(a) => Ok(Kind::Address(a).term(lab)),
            Value::Proxy(handler) => Ok(Kind::Proxy(handler.unload(lab)?).term(lab)),
            Value::Closure(function, environment) => {
                function.free().iter().try_fold(function, |e, &x| {
                    Ok(e.substitute(lab, x, look_up(environment, x)?.unload(lab)?))
                })
            }
        })
    }
}

fn look_up(environment: Environment<'_>, x: Name) -> Evaluated<'_> {
    environment.iter().find(|(y, _)| *y == x).map(|(_, value)| value).ok_or(Outcome::Stuck)
}

pub struct Paper;

impl Rules for Paper {}

/// The choices that the evaluator makes about proxies.
pub trait Rules: Sync {
    /// Whether the first of two proxies gets the trap.
    fn prefers_first(&self, _is_operator: bool) -> bool {
        true
    }

    /// Whether what a `test` trap gives is tested in turn, and so may be a proxy.
    fn tests_again(&self) -> bool {
        true
    }

    fn missing_field<'a>(&self) -> Constant<'a> {
        Constant::FALSE
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        let mut evaluator =
            Evaluator { rules: self, lab, heap: Heap::new(lab), meter: Meter::start(lab, fuel) };
        let result = evaluator.evaluate(term, List::EMPTY);
        evaluator.heap.end(result, evaluator.meter.steps(), |value| value.unload(lab))
    }
}

struct Evaluator<'a, 'r, R: ?Sized> {
    rules: &'r R,
    lab: &'a Lab,
    heap: Heap<'a, Value<'a>>,
    meter: Meter<'a, Rule>,
}

impl<'a, R: Rules + ?Sized> Evaluator<'a, '_, R> {
    fn evaluate(&mut self, e: Term<'a>, environment: Environment<'a>) -> Evaluated<'a> {
        let rule = match e.kind {
            Kind::Var(_) | Kind::Constant(_) | Kind::Address(_) | Kind::Lambda(..) => Rule::Value,
            Kind::Apply(..) => Rule::Call,
            Kind::If(..) => Rule::If,
            Kind::Unary(..) | Kind::Binary(..) => Rule::Operator,
            Kind::Record(_) => Rule::Record,
            Kind::Get(..) => Rule::Get,
            Kind::Set(..) => Rule::Set,
            Kind::Proxy(_) | Kind::IsProxy(_) => Rule::Proxy,
        };
        self.meter.fire(rule, |f| write!(f, "{e}"))?;
        Meter::nested(self, |this| &mut this.meter, |this| this.premises(e, environment))
    }

    fn premises(&mut self, e: Term<'a>, environment: Environment<'a>) -> Evaluated<'a> {
        let lab = self.lab;
        let mut value = |e| self.evaluate(e, environment);
        match e.kind {
            Kind::Var(x) => look_up(environment, x),
            Kind::Constant(c) => Ok(Value::Constant(c)),
            Kind::Address(_) => Err(Outcome::Stuck),
            Kind::Lambda(..) => Ok(Value::Closure(e, environment)),
            Kind::Apply(a, b) => Ok((value(a)?, value(b)?)).and_then(|(f, v)| self.call(f, v)),
            Kind::If(test, yes, no) => {
                let is_true = value(test).and_then(|v| self.test(v))?;
                self.evaluate(if is_true { yes } else { no }, environment)
            }
            Kind::Unary(op, a) => value(a).and_then(|v| self.unary(op, v)),
            Kind::Binary(op, a, b) => {
                Ok((value(a)?, value(b)?)).and_then(|(v, w)| self.binary(op, v, w))
            }
            Kind::Record(parts) => {
                let parts = parts.iter().map(|part| value(part)).collect::<Result<Vec<_>, _>>()?;
                self.heap
                    .alloc(parts.chunks(2).map(|field| (field[0].open().ok(), field[1])))
                    .map(Value::Record)
            }
            Kind::Get(a, b) => {
                Ok((value(a)?, value(b)?)).and_then(|(record, index)| self.get(record, index))
            }
            Kind::Set(a, b, c) => Ok((value(a)?, value(b)?, value(c)?))
                .and_then(|(record, index, v)| self.set(record, index, v).map(|()| v)),
            Kind::Proxy(a) => Ok(Value::Proxy(lab.alloc(value(a)?))),
            Kind::IsProxy(a) => Ok(Value::Constant(Constant::Boolean(value(a)?.open().is_err()))),
        }
    }

    fn trap(
        &mut self,
        handler: Value<'a>,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Evaluated<'a> {
        self.meter.fire(Rule::Trap, |f| f.write_str(name))?;
        Meter::nested(
            self,
            |this| &mut this.meter,
            |this| {
                let function = this.get(handler, text(name))?;
                arguments
                    .iter()
                    .try_fold(function, |function, &argument| this.call(function, argument))
            },
        )
    }

    fn call(&mut self, function: Value<'a>, v: Value<'a>) -> Evaluated<'a> {
        match function {
            Value::Closure(e, environment) if let Kind::Lambda(x, body) = e.kind => {
                self.evaluate(body, environment.push(self.lab, (x, v)))
            }
            Value::Proxy(&handler) => self.trap(handler, "call", &[v]),
            _ => Err(Outcome::Stuck),
        }
    }

    fn test(&mut self, mut v: Value<'a>) -> Result<bool, Outcome> {
        while let Value::Proxy(&handler) = v {
            v = self.trap(handler, "test", &[Value::Constant(Constant::Unit)])?;
            if !self.rules.tests_again() {
                break;
            }
        }
        Ok(!matches!(v, Value::Constant(Constant::Boolean(false))))
    }

    fn unary(&mut self, op: Unary, v: Value<'a>) -> Evaluated<'a> {
        match v.open() {
            Ok(raw) => op.apply(self.lab, raw).map(Value::Constant),
            Err(handler) => self.trap(handler, "unary", &[text(op.spelling())]),
        }
    }

    fn binary(&mut self, op: Binary, v: Value<'a>, w: Value<'a>) -> Evaluated<'a> {
        match (v.open(), w.open()) {
            (Ok(left), Ok(right)) => op.apply(self.lab, left, right).map(Value::Constant),
            (Err(handler), second) if second.is_ok() || self.rules.prefers_first(true) => {
                self.trap(handler, "left", &[text(op.spelling()), w])
            }
            (_, Err(handler)) | (Err(handler), _) => {
                self.trap(handler, "right", &[text(op.spelling()), v])
            }
        }
    }

    fn get(&mut self, record: Value<'a>, index: Value<'a>) -> Evaluated<'a> {
        match (record.open(), index.open()) {
            (Ok(record), Ok(index)) => Ok(self
                .heap
                .get(record, index)?
                .unwrap_or(Value::Constant(self.rules.missing_field()))),
            (Err(handler), second) if second.is_ok() || self.rules.prefers_first(false) => {
                self.trap(handler, "getr", &[index])
            }
            (_, Err(handler)) | (Err(handler), _) => self.trap(handler, "geti", &[record]),
        }
    }

    fn set(&mut self, record: Value<'a>, index: Value<'a>, v: Value<'a>) -> Result<(), Outcome> {
        match (record.open(), index.open()) {
            (Ok(record), Ok(index)) => self.heap.set(record, index, v),
            (Err(handler), _) => self.trap(handler, "setr", &[index, v]).map(drop),
            (_, Err(handler)) => self.trap(handler, "seti", &[record, v]).map(drop),
        }
    }
}

fn text(text: &str) -> Value<'_> {
    Value::Constant(Constant::String(text))
}
