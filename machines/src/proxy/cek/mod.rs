//! A CEK machine. A trap is a look-up in the handler, under frames that hold the trap's arguments.

pub mod mutants;
mod state;

use state::{Control, Environment, Frame, Stack, Value};

use super::{Constant, Heap, Kind, State, Term};
use crate::{Lab, List, Meter, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "cek" {
        Atom = "atom",
        Push = "push",
        Next = "next",
        Call = "call",
        Branch = "branch",
        Primitive = "primitive",
        Heap = "heap",
        Trap = "trap",
        Assigned = "assigned",
    }
}

type Values<'a> = Heap<'a, Value<'a>>;
type Transition<'a> = Result<(Rule, Control<'a>, Stack<'a>), Outcome>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        self.run_then(lab, term, fuel, &|value| value.unload(lab))
    }

    /// Like [`Rules::run`], but quicker, as the answer has one and the same function for each function and proxy.
    fn run_shallow<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        let blank = Kind::Lambda(Name::UNUSED, Constant::Unit.term(lab)).term(lab);
        self.run_then(lab, term, fuel, &|value| {
            if matches!(value, Value::Closure(..) | Value::Proxy(_)) {
                Ok(blank)
            } else {
                value.unload(lab)
            }
        })
    }

    fn run_then<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        fuel: u64,
        unload: &dyn Fn(Value<'a>) -> Result<Term<'a>, Outcome>,
    ) -> Run<State<'a>> {
        let (mut meter, mut heap) = (Meter::start(lab, fuel), Heap::new(lab));
        let (mut control, mut stack) = (Control::Evaluate(term, List::EMPTY), Stack::EMPTY);
        let mut run = || loop {
            let rule;
            (rule, control, stack) = match (control, stack.pop()) {
                (Control::Evaluate(e, environment), _) => {
                    self.evaluate(lab, &mut heap, e, environment, stack)?
                }
                (Control::Fetch(handler, name), _) => {
                    self.get(lab, &heap, handler, Value::Constant(Constant::String(name)), stack)?
                }
                (Control::Return(value), Some((frame, rest))) => {
                    self.resume(lab, &mut heap, value, frame, rest)?
                }
                (Control::Return(value), None) => return Ok(value),
            };
            meter.fire(rule, |f| write!(f, "{control}"))?;
        };
        let result = run();
        heap.end(result, meter.steps(), unload)
    }

    fn evaluate<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Values<'a>,
        e: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let atom = match (e.kind, e.kind.child(0)) {
            (Kind::Var(x), _) => environment.iter().find(|(y, _)| *y == x).ok_or(Outcome::Stuck)?.1,
            (Kind::Constant(c), _) => Value::Constant(c),
            (Kind::Lambda(..), _) => Value::Closure(e, environment),
            (Kind::If(test, yes, no), _) => {
                return Ok((
                    Rule::Push,
                    Control::Evaluate(test, environment),
                    stack.push(lab, Frame::Branch(yes, no, environment)),
                ));
            }
            (_, Some(first)) => {
                return Ok((
                    Rule::Push,
                    Control::Evaluate(first, environment),
                    stack.push(lab, Frame::Operands(e, 0, List::EMPTY, environment)),
                ));
            }
            (kind, None) => return self.operate(lab, heap, kind, &[], stack),
        };
        Ok((Rule::Atom, Control::Return(atom), stack))
    }

    fn resume<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Values<'a>,
        value: Value<'a>,
        frame: Frame<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match (frame, value) {
            (Frame::Operands(e, index, done, environment), _) => {
                let done = done.push(lab, value);
                let Some(next) = e.kind.child(index + 1) else {
                    return self.operate(lab, heap, e.kind, done.reversed(lab), stack);
                };
                Ok((
                    Rule::Next,
                    Control::Evaluate(next, environment),
                    stack.push(lab, Frame::Operands(e, index + 1, done, environment)),
                ))
            }
            (Frame::Branch(..), Value::Proxy(&h)) => self.trap(
                lab,
                h,
                "test",
                &[Value::Constant(Constant::Unit)],
                stack.push(lab, frame),
            ),
            (Frame::Branch(yes, no, environment), _) => Ok((
                Rule::Branch,
                Control::Evaluate(if self.is_true(value) { yes } else { no }, environment),
                stack,
            )),
            (Frame::Pass(argument), _) => self.call(lab, value, argument, stack),
            (Frame::Assigned(assigned), _) => {
                Ok((Rule::Assigned, Control::Return(assigned), stack))
            }
        }
    }

    fn is_true(&self, raw: Value<'_>) -> bool {
        !matches!(raw, Value::Constant(Constant::Boolean(false)))
    }

    fn operate<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Values<'a>,
        e: Kind<'a>,
        operands: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let raw = |value: Value<'a>| value.raw().ok_or(Outcome::Stuck);
        let name = |spelling| Value::Constant(Constant::String(spelling));
        let (rule, result) = match (e, operands) {
            (Kind::Apply(..), &[function, argument]) => {
                return self.call(lab, function, argument, stack);
            }
            (Kind::Get(..), &[record, index]) => return self.get(lab, heap, record, index, stack),
            (Kind::Set(..), &[Value::Proxy(&h), index, v]) => {
                return self.trap(lab, h, "setr", &[index, v], stack.push(lab, Frame::Assigned(v)));
            }
            (Kind::Set(..), &[record, Value::Proxy(&h), v]) => {
                return self.trap(
                    lab,
                    h,
                    "seti",
                    &[record, v],
                    stack.push(lab, Frame::Assigned(v)),
                );
            }
            (Kind::Unary(op, _), &[Value::Proxy(&h)]) => {
                return self.trap(lab, h, "unary", &[name(op.spelling())], stack);
            }
            (Kind::Binary(op, ..), &[Value::Proxy(&h), v]) => {
                return self.trap(lab, h, "left", &[name(op.spelling()), v], stack);
            }
            (Kind::Binary(op, ..), &[r, Value::Proxy(&h)]) => {
                return self.trap(lab, h, "right", &[name(op.spelling()), r], stack);
            }
            (Kind::Set(..), &[record, index, v]) => {
                (Rule::Heap, heap.set(raw(record)?, raw(index)?, v).map(|()| v)?)
            }
            (Kind::Record(_), _) => (
                Rule::Heap,
                Value::Address(
                    heap.alloc(operands.chunks(2).map(|field| (field[0].raw(), field[1])))?,
                ),
            ),
            (Kind::Unary(op, _), &[r]) => {
                (Rule::Primitive, Value::Constant(op.apply(lab, raw(r)?)?))
            }
            (Kind::Binary(op, ..), &[r1, r2]) => {
                (Rule::Primitive, Value::Constant(op.apply(lab, raw(r1)?, raw(r2)?)?))
            }
            (Kind::Proxy(_), &[handler]) => (Rule::Primitive, Value::Proxy(lab.alloc(handler))),
            (Kind::IsProxy(_), &[v]) => {
                (Rule::Primitive, Value::Constant(Constant::Boolean(v.raw().is_none())))
            }
            _ => return Err(Outcome::Stuck),
        };
        Ok((rule, Control::Return(result), stack))
    }

    fn call<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match function {
            Value::Closure(e, environment) if let Kind::Lambda(x, body) = e.kind => Ok((
                Rule::Call,
                Control::Evaluate(body, self.bind(lab, environment, x, argument)),
                stack,
            )),
            Value::Proxy(&h) => self.trap(lab, h, "call", &[argument], stack),
            _ => Err(Outcome::Stuck),
        }
    }

    fn bind<'a>(
        &self,
        lab: &'a Lab,
        environment: Environment<'a>,
        x: Name,
        value: Value<'a>,
    ) -> Environment<'a> {
        if x == Name::UNUSED { environment } else { environment.push(lab, (x, value)) }
    }

    fn get<'a>(
        &self,
        lab: &'a Lab,
        heap: &Values<'a>,
        record: Value<'a>,
        index: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match (record, index) {
            (Value::Proxy(&h), _) => self.trap(lab, h, "getr", &[index], stack),
            (_, Value::Proxy(&h)) => self.trap(lab, h, "geti", &[record], stack),
            _ => {
                let (record, index) = record.raw().zip(index.raw()).ok_or(Outcome::Stuck)?;
                Ok((
                    Rule::Heap,
                    Control::Return(
                        heap.get(record, index)?.unwrap_or(Value::Constant(Constant::FALSE)),
                    ),
                    stack,
                ))
            }
        }
    }

    fn trap<'a>(
        &self,
        lab: &'a Lab,
        handler: Value<'a>,
        name: &'static str,
        arguments: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let stack = arguments
            .iter()
            .rfold(stack, |stack, &argument| stack.push(lab, Frame::Pass(argument)));
        Ok((Rule::Trap, Control::Fetch(handler, name), stack))
    }
}
