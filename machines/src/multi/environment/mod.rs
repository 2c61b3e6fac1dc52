//! An environment machine: Krivine's for call by name and CEK for call by value, on one stack.
//!
//! A function that crosses a boundary is a value of its own kind, so a run builds no term.

pub mod mutants;
mod state;

use crate::trimmed;
use state::{Code, Environment, Frame, Stack, State, Value, look_up};

use super::Language::{ByName, ByValue};
use super::{Embedding, Kind, Language, Term, Type};
use crate::{Lab, Limit, List, Meter, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "environment" {
        Variable = "variable",
        Literal = "literal",
        Push = "push",
        Enter = "enter",
        Argument = "argument",
        Call = "call",
        CallForeign = "call foreign",
        Add = "add",
        Leave = "leave",
    }
}

rules! {
    /// What the second embedding adds.
    pub enum Lazy in "environment" { Delay = "delay" }
}

/// The rule that applies and the state that it leads to, or how the run ends.
type Transition<'a> = Result<(Rule, State<'a>), Outcome>;

/// The correct machine.
pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// (variable): run what `x` is bound to, which under call by name is a thunk.
    fn variable<'a>(
        &self,
        x: Name,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let code = look_up(environment, x)?;
        Ok((Rule::Variable, State { code, stack }))
    }

    /// (literal): a numeral or an abstraction is a value at once.
    fn literal<'a>(&self, value: Value<'a>, stack: Stack<'a>) -> Transition<'a> {
        Ok((Rule::Literal, State::returning(value, stack)))
    }

    /// (push): run the first part of a term, while `rest` waits on the stack.
    fn push<'a>(
        &self,
        lab: &'a Lab,
        first: Code<'a>,
        rest: Frame<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        Ok((Rule::Push, State { code: first, stack: stack.push(lab, rest) }))
    }

    /// (enter): run the code inside a boundary, and remember the boundary.
    fn enter<'a>(
        &self,
        lab: &'a Lab,
        outer: Language,
        ty: Type<'a>,
        inner: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let stack = stack.push(lab, Frame::Boundary(outer, ty));
        Ok((Rule::Enter, State { code: inner, stack }))
    }

    /// (argument): run the second operand, while `first` keeps the value of the first.
    fn argument<'a>(
        &self,
        lab: &'a Lab,
        first: Frame<'a>,
        second: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        Ok((Rule::Argument, State { code: second, stack: stack.push(lab, first) }))
    }

    /// (call): run the body of a closure, with its variable bound to the argument.
    fn call<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let Value::Closure(language, e, environment) = function else { return Err(Outcome::Stuck) };
        let Kind::Lambda(x, _, body) = e.kind else { return Err(Outcome::Stuck) };
        let environment = environment.push(lab, (x, argument));
        let code = Code::Term(language, body, trimmed(lab, environment, body.size(), body.free()));
        Ok((Rule::Call, State { code, stack }))
    }

    /// (call foreign): the argument crosses over, the function takes it as its own language does,
    /// and the result crosses back.
    fn call_foreign<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let Value::Foreign(outer, &(takes, gives), inner) = function else {
            return Err(Outcome::Stuck);
        };
        let argument = Code::Boundary(outer.other(), takes, lab.alloc(argument));
        let call = Code::Apply(outer.other(), inner, lab.alloc(argument));
        let code = Code::Boundary(outer, gives, lab.alloc(call));
        Ok((Rule::CallForeign, State { code, stack }))
    }

    /// (add): two numbers give their sum.
    fn add<'a>(&self, m: u64, n: u64, stack: Stack<'a>) -> Transition<'a> {
        let sum = m.checked_add(n).ok_or(Outcome::Unknown(Limit::Number))?;
        Ok((Rule::Add, State::returning(Value::Number(sum), stack)))
    }

    /// (leave): a number crosses a boundary as it is, and a function becomes foreign.
    fn leave<'a>(
        &self,
        lab: &'a Lab,
        outer: Language,
        ty: Type<'a>,
        value: Value<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let crossed = match (ty, value) {
            (Type::Nat, Value::Number(_)) => value,
            (Type::Arrow(types), _) => Value::Foreign(outer, types, lab.alloc(Code::Value(value))),
            _ => return Err(Outcome::Stuck),
        };
        Ok((Rule::Leave, State::returning(crossed, stack)))
    }

    /// (delay): in the second embedding, a call-by-name function crosses without being run.
    /// Where this applies, (enter) does not.
    fn delay<'a>(&self, embedding: Embedding, code: Code<'a>) -> Option<Value<'a>> {
        let Embedding::Second = embedding else { return None };
        let Code::Boundary(ByValue, Type::Arrow(types), inner) = code else { return None };
        Some(Value::Foreign(ByValue, types, inner))
    }

    /// Picks the rule for a term of the program.
    fn evaluate<'a>(
        &self,
        lab: &'a Lab,
        language: Language,
        e: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let here = |e| Code::Term(language, e, environment);
        match e.kind {
            Kind::Var(x) => self.variable(x, environment, stack),
            Kind::Number(n) => self.literal(Value::Number(n), stack),
            Kind::Lambda(..) => self.literal(Value::Closure(language, e, environment), stack),
            Kind::Bottom => Err(Outcome::Error),
            Kind::Apply(function, argument) => {
                let argument = match argument.kind {
                    // A thunk of a variable would only lengthen a chain.
                    Kind::Var(x) => look_up(environment, x)?,
                    _ => here(argument),
                };
                self.push(lab, here(function), Frame::Operand(language, argument), stack)
            }
            Kind::Add(left, right) => self.push(lab, here(left), Frame::Addend(here(right)), stack),
            // This only closes the inner term. (enter) or (delay) comes next.
            Kind::Boundary(outer, ty, inner) => {
                let inner = lab.alloc(Code::Term(outer.other(), inner, environment));
                Ok((Rule::Push, State { code: Code::Boundary(outer, ty, inner), stack }))
            }
        }
    }

    /// Picks the rule for a value and the frame that waits for it.
    fn resume<'a>(
        &self,
        lab: &'a Lab,
        value: Value<'a>,
        frame: Frame<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let apply = |function, argument| match function {
            Value::Foreign(..) => self.call_foreign(lab, function, argument, stack),
            _ => self.call(lab, function, argument, stack),
        };
        match (frame, value) {
            (Frame::Operand(ByName, argument), _) => apply(value, argument),
            (Frame::Operand(ByValue, argument), _) => {
                self.argument(lab, Frame::Operator(value), argument, stack)
            }
            (Frame::Operator(function), _) => apply(function, Code::Value(value)),
            (Frame::Addend(right), Value::Number(m)) => {
                self.argument(lab, Frame::Sum(m), right, stack)
            }
            (Frame::Sum(m), Value::Number(n)) => self.add(m, n, stack),
            (Frame::Boundary(outer, ty), _) => self.leave(lab, outer, ty, value, stack),
            _ => Err(Outcome::Stuck),
        }
    }

    /// Runs a call-by-name term, and gives the term that its value stands for.
    fn run<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        term: Term<'a>,
        fuel: u64,
    ) -> Run<Term<'a>> {
        Meter::run(lab, fuel, |meter| {
            let mut state =
                State { code: Code::Term(ByName, term, List::EMPTY), stack: List::EMPTY };
            // A trace shows no stack after (delay).
            let mut is_stack_shown = true;
            loop {
                let State { code, stack } = state;
                meter.show_redex(|f| {
                    if is_stack_shown {
                        state.show_with(f, Name::HOLE)
                    } else {
                        write!(f, "{}", Name::HOLE)
                    }
                });
                if let Some(value) = self.delay(embedding, code) {
                    state.code = Code::Value(value);
                    meter.fire_any(Lazy::Delay.into(), |f| write!(f, "{}", state.code))?;
                    is_stack_shown = false;
                    continue;
                }
                let (rule, next) = match code {
                    Code::Term(language, e, environment) => {
                        self.evaluate(lab, language, e, environment, stack)?
                    }
                    Code::Apply(language, function, argument) => {
                        self.push(lab, *function, Frame::Operand(language, *argument), stack)?
                    }
                    Code::Boundary(outer, ty, inner) => {
                        self.enter(lab, outer, ty, *inner, stack)?
                    }
                    Code::Value(value) => match stack.pop() {
                        Some((frame, rest)) => self.resume(lab, value, frame, rest)?,
                        None => return code.unload(lab),
                    },
                };
                state = next;
                meter.fire(rule, |f| state.show_with(f, state.code))?;
                is_stack_shown = true;
            }
        })
    }
}
