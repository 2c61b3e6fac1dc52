//! A big-step evaluator with closures. A trap is a call of the evaluator's own operations.

pub mod mutants;
mod value;

use value::{Env, Evaluated, Value, look_up};

use super::{Binary, Constant, Heap, Kind, State, Term, Unary};
use crate::trimmed;
use crate::{Lab, List, Meter, Outcome, Run, rules};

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

/// The evaluator with no planted bug.
pub struct Paper;

impl Rules for Paper {}

/// The evaluation relation. Each rule derives its premises from left to right.
pub trait Rules: Sync {
    /// (value): a variable, a constant or a function needs no premise.
    fn value<'a>(&self, e: Term<'a>, env: Env<'a>) -> Evaluated<'a> {
        match e.kind {
            Kind::Var(x) => look_up(env, x),
            Kind::Constant(c) => Ok(Value::Constant(c)),
            Kind::Lambda(..) => Ok(Value::Closure(e, env)),
            _ => Err(Outcome::Stuck),
        }
    }

    /// (call): `a b` applies the value of `a` to that of `b`.
    fn call<'a>(
        &self,
        d: &mut Derivation<'a>,
        a: Term<'a>,
        b: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let function = self.evaluate(d, a, env)?;
        let argument = self.evaluate(d, b, env)?;
        self.apply(d, function, argument)
    }

    /// (if): a proxy stands for what its `test` trap gives, which may be a proxy again.
    fn branch<'a>(
        &self,
        d: &mut Derivation<'a>,
        test: Term<'a>,
        yes: Term<'a>,
        no: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let mut v = self.evaluate(d, test, env)?;
        while let Value::Proxy(&handler) = v {
            v = self.trap(d, handler, "test", &[Value::UNIT])?;
        }
        self.evaluate(d, if v.is_false() { no } else { yes }, env)
    }

    /// (operator): `op a` is δ of a raw value, and the `unary` trap of a proxy.
    fn unary<'a>(
        &self,
        d: &mut Derivation<'a>,
        op: Unary,
        a: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        match self.evaluate(d, a, env)? {
            Value::Proxy(&handler) => {
                self.trap(d, handler, "unary", &[Value::string(op.spelling())])
            }
            v => op.apply(d.lab, v.raw()?).map(Value::Constant),
        }
    }

    /// (operator): `a op b` is δ of raw values, or else a trap of the first proxy.
    fn binary<'a>(
        &self,
        d: &mut Derivation<'a>,
        op: Binary,
        a: Term<'a>,
        b: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let left = self.evaluate(d, a, env)?;
        let right = self.evaluate(d, b, env)?;
        let name = Value::string(op.spelling());
        match (left, right) {
            (Value::Proxy(&handler), _) => self.trap(d, handler, "left", &[name, right]),
            (_, Value::Proxy(&handler)) => self.trap(d, handler, "right", &[name, left]),
            _ => op.apply(d.lab, left.raw()?, right.raw()?).map(Value::Constant),
        }
    }

    /// (record): the keys and values go to a fresh address.
    fn record<'a>(
        &self,
        d: &mut Derivation<'a>,
        parts: &[Term<'a>],
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let mut values = Vec::new();
        for part in parts {
            values.push(self.evaluate(d, part, env)?);
        }
        let fields = values.chunks(2).map(|field| (field[0].raw().ok(), field[1]));
        d.heap.alloc(fields).map(Value::Record)
    }

    /// (get): `a[b]` reads the value of `a` at that of `b`.
    fn get<'a>(
        &self,
        d: &mut Derivation<'a>,
        a: Term<'a>,
        b: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let record = self.evaluate(d, a, env)?;
        let index = self.evaluate(d, b, env)?;
        self.read(d, record, index)
    }

    /// (set): `a[b] := c` writes a field or calls a trap, and either way gives the value of `c`.
    fn set<'a>(
        &self,
        d: &mut Derivation<'a>,
        a: Term<'a>,
        b: Term<'a>,
        c: Term<'a>,
        env: Env<'a>,
    ) -> Evaluated<'a> {
        let record = self.evaluate(d, a, env)?;
        let index = self.evaluate(d, b, env)?;
        let v = self.evaluate(d, c, env)?;
        match (record, index) {
            (Value::Proxy(&handler), _) => _ = self.trap(d, handler, "setr", &[index, v])?,
            (_, Value::Proxy(&handler)) => _ = self.trap(d, handler, "seti", &[record, v])?,
            _ => d.heap.set(record.raw()?, index.raw()?, v)?,
        }
        Ok(v)
    }

    /// (proxy): `proxy a` has the value of `a` as its handler.
    fn proxy<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, env: Env<'a>) -> Evaluated<'a> {
        let handler = self.evaluate(d, a, env)?;
        Ok(Value::Proxy(d.lab.alloc(handler)))
    }

    /// (proxy): `isProxy a` calls no trap.
    fn is_proxy<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, env: Env<'a>) -> Evaluated<'a> {
        let v = self.evaluate(d, a, env)?;
        Ok(Value::Constant(Constant::Boolean(matches!(v, Value::Proxy(_)))))
    }

    /// (trap): reads `name` in the handler, and applies that to each argument in turn.
    fn trap<'a>(
        &self,
        d: &mut Derivation<'a>,
        handler: Value<'a>,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Evaluated<'a> {
        d.meter.fire(Rule::Trap, |f| f.write_str(name))?;
        d.premises(|d| {
            let mut result = self.read(d, handler, Value::string(name))?;
            for &argument in arguments {
                result = self.apply(d, result, argument)?;
            }
            Ok(result)
        })
    }

    /// The judgment that one value, applied to another, gives a third.
    fn apply<'a>(
        &self,
        d: &mut Derivation<'a>,
        function: Value<'a>,
        v: Value<'a>,
    ) -> Evaluated<'a> {
        match function {
            Value::Closure(e, env) if let Kind::Lambda(x, body) = e.kind => {
                let env = trimmed(d.lab, env.push(d.lab, (x, v)), body.size(), body.free());
                self.evaluate(d, body, env)
            }
            Value::Proxy(&handler) => self.trap(d, handler, "call", &[v]),
            _ => Err(Outcome::Stuck),
        }
    }

    /// The judgment that one value, indexed by another, gives a third. A missing field is `false`.
    fn read<'a>(
        &self,
        d: &mut Derivation<'a>,
        record: Value<'a>,
        index: Value<'a>,
    ) -> Evaluated<'a> {
        match (record, index) {
            (Value::Proxy(&handler), _) => self.trap(d, handler, "getr", &[index]),
            (_, Value::Proxy(&handler)) => self.trap(d, handler, "geti", &[record]),
            _ => {
                let field = d.heap.get(record.raw()?, index.raw()?)?;
                Ok(field.unwrap_or(Value::FALSE))
            }
        }
    }

    /// Derives the value of `e`, by the one rule for its form.
    fn evaluate<'a>(&self, d: &mut Derivation<'a>, e: Term<'a>, env: Env<'a>) -> Evaluated<'a> {
        d.meter.fire(rule_for(e), |f| write!(f, "{e}"))?;
        d.premises(|d| match e.kind {
            Kind::Var(_) | Kind::Constant(_) | Kind::Address(_) | Kind::Lambda(..) => {
                self.value(e, env)
            }
            Kind::Apply(a, b) => self.call(d, a, b, env),
            Kind::If(test, yes, no) => self.branch(d, test, yes, no, env),
            Kind::Unary(op, a) => self.unary(d, op, a, env),
            Kind::Binary(op, a, b) => self.binary(d, op, a, b, env),
            Kind::Record(parts) => self.record(d, parts, env),
            Kind::Get(a, b) => self.get(d, a, b, env),
            Kind::Set(a, b, c) => self.set(d, a, b, c, env),
            Kind::Proxy(a) => self.proxy(d, a, env),
            Kind::IsProxy(a) => self.is_proxy(d, a, env),
        })
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        let mut d = Derivation { lab, heap: Heap::new(lab), meter: Meter::start(lab, fuel) };
        let result = self.evaluate(&mut d, term, List::EMPTY);
        d.heap.end(result, d.meter.steps(), |value| value.unload(lab))
    }
}

fn rule_for(e: Term<'_>) -> Rule {
    match e.kind {
        Kind::Var(_) | Kind::Constant(_) | Kind::Address(_) | Kind::Lambda(..) => Rule::Value,
        Kind::Apply(..) => Rule::Call,
        Kind::If(..) => Rule::If,
        Kind::Unary(..) | Kind::Binary(..) => Rule::Operator,
        Kind::Record(_) => Rule::Record,
        Kind::Get(..) => Rule::Get,
        Kind::Set(..) => Rule::Set,
        Kind::Proxy(_) | Kind::IsProxy(_) => Rule::Proxy,
    }
}

/// A derivation under way. No rule reads a heap after it has a successor, so one is enough.
pub struct Derivation<'a> {
    lab: &'a Lab,
    heap: Heap<'a, Value<'a>>,
    meter: Meter<'a, Rule>,
}

impl<'a> Derivation<'a> {
    /// Derives the premises of a rule, one level below it.
    #[inline(always)]
    fn premises(&mut self, derive: impl FnOnce(&mut Self) -> Evaluated<'a>) -> Evaluated<'a> {
        Meter::nested(self, |d| &mut d.meter, derive)
    }
}
