//! A CEK machine. A trap is a look-up in the handler, under frames that hold the trap's arguments.

pub mod mutants;
mod state;

use state::{Branches, Control, Environment, Frame, Operands, Stack, Value};

use super::{Constant, Heap, Kind, State, Term};
use crate::trimmed;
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

/// The rule that fires, and the state that it leads to.
pub struct Step<'a> {
    rule: Rule,
    control: Control<'a>,
    stack: Stack<'a>,
}

type Transition<'a> = Result<Step<'a>, Outcome>;

/// The machine with no planted bug.
pub struct Paper;

impl Rules for Paper {}

/// The transitions, then the functions that choose among them.
pub trait Rules: Sync {
    /// (atom): a variable, a constant or a function has its value at once.
    fn atom<'a>(
        &self,
        e: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let value = match e.kind {
            Kind::Var(x) => {
                let binding = environment.iter().find(|(y, _)| *y == x);
                let (_, value) = binding.ok_or(Outcome::Stuck)?;
                value
            }
            Kind::Constant(c) => Value::Constant(c),
            Kind::Lambda(..) => Value::Closure(e, environment),
            _ => return Err(Outcome::Stuck),
        };
        Ok(Step { rule: Rule::Atom, control: Control::Return(value), stack })
    }

    /// (push): the `first` operand of `e` is evaluated, under a frame for the rest.
    fn push<'a>(
        &self,
        lab: &'a Lab,
        e: Term<'a>,
        first: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let frame = match e.kind {
            Kind::If(_, yes, no) => Frame::Branch(Branches { yes, no, environment }),
            _ => Frame::Operands(Operands { of: e, index: 0, done: List::EMPTY, environment }),
        };
        let control = Control::Evaluate(first, environment);
        Ok(Step { rule: Rule::Push, control, stack: stack.push(lab, frame) })
    }

    /// (next): one operand has its value, and the `next` is evaluated.
    fn next<'a>(
        &self,
        lab: &'a Lab,
        next: Term<'a>,
        operands: Operands<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let control = Control::Evaluate(next, operands.environment);
        Ok(Step { rule: Rule::Next, control, stack: stack.push(lab, Frame::Operands(operands)) })
    }

    /// (call): the body of a function is evaluated, with its parameter bound to the argument.
    fn call<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let Value::Closure(e, mut environment) = function else { return Err(Outcome::Stuck) };
        let Kind::Lambda(x, body) = e.kind else { return Err(Outcome::Stuck) };
        if x != Name::UNUSED {
            environment = environment.push(lab, (x, argument));
        }
        let environment = trimmed(lab, environment, body.size(), body.free());
        Ok(Step { rule: Rule::Call, control: Control::Evaluate(body, environment), stack })
    }

    /// (branch): every raw value but `false` chooses the first branch.
    fn branch<'a>(
        &self,
        test: Value<'a>,
        branches: Branches<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let chosen = match test {
            Value::Constant(Constant::Boolean(false)) => branches.no,
            _ => branches.yes,
        };
        let control = Control::Evaluate(chosen, branches.environment);
        Ok(Step { rule: Rule::Branch, control, stack })
    }

    /// (primitive): δ of raw values, `proxy` and `isProxy` give their results at once.
    fn primitive<'a>(
        &self,
        lab: &'a Lab,
        e: Kind<'a>,
        operands: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let result = match (e, operands) {
            (Kind::Unary(op, _), &[r]) => Value::Constant(op.apply(lab, r.raw()?)?),
            (Kind::Binary(op, ..), &[r1, r2]) => {
                Value::Constant(op.apply(lab, r1.raw()?, r2.raw()?)?)
            }
            (Kind::Proxy(_), &[handler]) => Value::Proxy(lab.alloc(handler)),
            (Kind::IsProxy(_), &[v]) => {
                Value::Constant(Constant::Boolean(matches!(v, Value::Proxy(_))))
            }
            _ => return Err(Outcome::Stuck),
        };
        Ok(Step { rule: Rule::Primitive, control: Control::Return(result), stack })
    }

    /// (heap): the keys and values of a record go to a fresh address.
    fn heap_alloc<'a>(
        &self,
        heap: &mut Values<'a>,
        parts: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let fields = parts.chunks(2).map(|field| (field[0].raw().ok(), field[1]));
        let fresh = heap.alloc(fields)?;
        Ok(Step { rule: Rule::Heap, control: Control::Return(Value::Address(fresh)), stack })
    }

    /// (heap): a field is read. One that is missing is `false`.
    fn heap_get<'a>(
        &self,
        heap: &Values<'a>,
        record: Value<'a>,
        index: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let record = record.raw()?;
        let index = index.raw()?;
        let field = heap.get(record, index)?.unwrap_or(Value::Constant(Constant::FALSE));
        Ok(Step { rule: Rule::Heap, control: Control::Return(field), stack })
    }

    /// (heap): `v` is stored in a field, and is the result.
    fn heap_set<'a>(
        &self,
        heap: &mut Values<'a>,
        record: Value<'a>,
        index: Value<'a>,
        v: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let record = record.raw()?;
        let index = index.raw()?;
        heap.set(record, index, v)?;
        Ok(Step { rule: Rule::Heap, control: Control::Return(v), stack })
    }

    /// (trap): `name` is fetched from the handler, with the first argument on top of the stack.
    fn trap<'a>(
        &self,
        lab: &'a Lab,
        handler: Value<'a>,
        name: &'static str,
        arguments: &[Value<'a>],
        mut stack: Stack<'a>,
    ) -> Transition<'a> {
        for &argument in arguments.iter().rev() {
            stack = stack.push(lab, Frame::Pass(argument));
        }
        Ok(Step { rule: Rule::Trap, control: Control::Fetch(handler, name), stack })
    }

    /// (assigned): an assignment through a proxy gives `v`, whatever its trap gave.
    fn assigned<'a>(&self, v: Value<'a>, stack: Stack<'a>) -> Transition<'a> {
        Ok(Step { rule: Rule::Assigned, control: Control::Return(v), stack })
    }

    /// The transition from an expression.
    fn evaluate<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Values<'a>,
        e: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        if matches!(e.kind, Kind::Var(_) | Kind::Constant(_) | Kind::Lambda(..)) {
            return self.atom(e, environment, stack);
        }
        match e.kind.child(0) {
            Some(first) => self.push(lab, e, first, environment, stack),
            None => self.operate(lab, heap, e.kind, &[], stack),
        }
    }

    /// The transition from a value that returns to `frame`.
    fn resume<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Values<'a>,
        value: Value<'a>,
        frame: Frame<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match frame {
            Frame::Operands(operands) => {
                let done = operands.done.push(lab, value);
                let index = operands.index + 1;
                match operands.of.kind.child(index) {
                    Some(next) => self.next(lab, next, Operands { index, done, ..operands }, stack),
                    None => self.operate(lab, heap, operands.of.kind, done.reversed(lab), stack),
                }
            }
            Frame::Branch(branches) => match value {
                // The frame stays, to test what the trap gives.
                Value::Proxy(&h) => {
                    let unit = Value::Constant(Constant::Unit);
                    self.trap(lab, h, "test", &[unit], stack.push(lab, frame))
                }
                _ => self.branch(value, branches, stack),
            },
            Frame::Pass(argument) => self.apply(lab, value, argument, stack),
            Frame::Assigned(v) => self.assigned(v, stack),
        }
    }

    /// The transition once all operands of `e` have values. Of two proxies, the first is trapped.
    fn operate<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Values<'a>,
        e: Kind<'a>,
        operands: &[Value<'a>],
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match (e, operands) {
            (Kind::Apply(..), &[function, argument]) => self.apply(lab, function, argument, stack),
            (Kind::Record(_), _) => self.heap_alloc(heap, operands, stack),
            (Kind::Get(..), &[record, index]) => self.read(lab, heap, record, index, stack),
            (Kind::Set(..), &[Value::Proxy(&h), index, v]) => {
                self.trap(lab, h, "setr", &[index, v], stack.push(lab, Frame::Assigned(v)))
            }
            (Kind::Set(..), &[record, Value::Proxy(&h), v]) => {
                self.trap(lab, h, "seti", &[record, v], stack.push(lab, Frame::Assigned(v)))
            }
            (Kind::Set(..), &[record, index, v]) => self.heap_set(heap, record, index, v, stack),
            (Kind::Unary(op, _), &[Value::Proxy(&h)]) => {
                self.trap(lab, h, "unary", &[Value::string(op.spelling())], stack)
            }
            (Kind::Binary(op, ..), &[Value::Proxy(&h), v]) => {
                self.trap(lab, h, "left", &[Value::string(op.spelling()), v], stack)
            }
            (Kind::Binary(op, ..), &[r, Value::Proxy(&h)]) => {
                self.trap(lab, h, "right", &[Value::string(op.spelling()), r], stack)
            }
            _ => self.primitive(lab, e, operands, stack),
        }
    }

    /// The transition for one value that is applied to another.
    fn apply<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match function {
            Value::Proxy(&h) => self.trap(lab, h, "call", &[argument], stack),
            _ => self.call(lab, function, argument, stack),
        }
    }

    /// The transition for one value that is indexed by another.
    fn read<'a>(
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
            _ => self.heap_get(heap, record, index, stack),
        }
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        self.run_then(lab, term, fuel, &|value| value.unload(lab))
    }

    /// Like [`Rules::run`], but quicker: the answer has `λ. unit` for each function and proxy.
    fn run_shallow<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        let blank = Kind::Lambda(Name::UNUSED, Constant::Unit.term(lab)).term(lab);
        self.run_then(lab, term, fuel, &|value| match value {
            Value::Closure(..) | Value::Proxy(_) => Ok(blank),
            _ => value.unload(lab),
        })
    }

    /// Runs `term`, and then has `unload` turn each value of the last state into a term.
    fn run_then<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        fuel: u64,
        unload: &dyn Fn(Value<'a>) -> Result<Term<'a>, Outcome>,
    ) -> Run<State<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let mut heap = Heap::new(lab);
        let mut control = Control::Evaluate(term, List::EMPTY);
        let mut stack = Stack::EMPTY;
        let mut run = || loop {
            let step = match control {
                Control::Evaluate(e, environment) => {
                    self.evaluate(lab, &mut heap, e, environment, stack)?
                }
                Control::Fetch(handler, name) => {
                    self.read(lab, &heap, handler, Value::string(name), stack)?
                }
                Control::Return(value) => {
                    let Some((frame, rest)) = stack.pop() else { return Ok(value) };
                    self.resume(lab, &mut heap, value, frame, rest)?
                }
            };
            // A trace shows only the control, so all of the last state is the redex.
            meter.show_redex(|f| write!(f, "{}", Name::HOLE));
            control = step.control;
            stack = step.stack;
            meter.fire(step.rule, |f| write!(f, "{control}"))?;
        };
        let result = run();
        heap.end(result, meter.steps(), unload)
    }
}
