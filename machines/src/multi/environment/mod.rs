//! An environment machine: Krivine's for call by name and CEK for call by value, on one stack.
//!
//! A function that crosses a boundary is a value of its own kind, so no term is built while it runs.

pub mod mutants;
mod state;

use state::{Code, Environment, Frame, Value};

use super::Language::{ByName, ByValue};
use super::{Embedding, Kind, Language, Term, Type};
use crate::{Lab, Limit, List, Meter, Outcome, Run, rules};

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

type Stack<'a> = List<'a, Frame<'a>>;
type Transition<'a> = Result<(Rule, Code<'a>, Stack<'a>), Outcome>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        term: Term<'a>,
        fuel: u64,
    ) -> Run<Term<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let (mut code, mut stack) = (Code::Term(ByName, term, List::EMPTY), Stack::EMPTY);
        let mut evaluate = || loop {
            let rule;
            (rule, code, stack) = match (code, stack.pop()) {
                (Code::Value(_), None) => return code.unload(lab),
                (Code::Value(value), Some((frame, rest))) => {
                    self.resume(lab, value, frame, rest)?
                }
                (Code::Term(language, e, environment), _) => {
                    self.evaluate(lab, language, e, environment, stack)?
                }
                (Code::Boundary(ByValue, Type::Arrow(types), inner), _)
                    if self.delays(embedding) =>
                {
                    code = Code::Value(Value::Foreign(ByValue, types, inner));
                    meter.fire_any(Lazy::Delay.into(), |f| write!(f, "{code}"))?;
                    continue;
                }
                (Code::Apply(language, function, argument), _) => {
                    (Rule::Push, *function, stack.push(lab, Frame::Operand(language, *argument)))
                }
                (Code::Boundary(outer, ty, inner), _) => {
                    (Rule::Enter, *inner, stack.push(lab, Frame::Boundary(outer, ty)))
                }
            };
            meter.fire(rule, |f| write!(f, "{code}, {} frames", stack.iter().count()))?;
        };
        let result = evaluate();
        Run::new(result, meter.steps())
    }

    fn delays(&self, embedding: Embedding) -> bool {
        embedding == Embedding::Second
    }

    fn evaluate<'a>(
        &self,
        lab: &'a Lab,
        language: Language,
        e: Term<'a>,
        environment: Environment<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        let look_up = |x| {
            environment.iter().find(|(y, _)| *y == x).map(|(_, code)| code).ok_or(Outcome::Stuck)
        };
        let here = |e| Code::Term(language, e, environment);
        Ok(match e.kind {
            Kind::Var(x) => (Rule::Variable, look_up(x)?, stack),
            Kind::Number(n) => (Rule::Literal, Code::Value(Value::Number(n)), stack),
            Kind::Lambda(..) => {
                (Rule::Literal, Code::Value(Value::Closure(language, e, environment)), stack)
            }
            Kind::Bottom => return Err(Outcome::Error),
            Kind::Apply(function, argument) => {
                // A thunk of a variable would only lengthen a chain.
                let argument =
                    if let Kind::Var(x) = argument.kind { look_up(x)? } else { here(argument) };
                (Rule::Push, here(function), stack.push(lab, Frame::Operand(language, argument)))
            }
            Kind::Add(a, b) => (Rule::Push, here(a), stack.push(lab, Frame::Addend(here(b)))),
            Kind::Boundary(outer, ty, inner) => (
                Rule::Push,
                Code::Boundary(outer, ty, lab.alloc(Code::Term(outer.other(), inner, environment))),
                stack,
            ),
        })
    }

    fn resume<'a>(
        &self,
        lab: &'a Lab,
        value: Value<'a>,
        frame: Frame<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        Ok(match (frame, value) {
            (Frame::Operand(ByName, argument), _) => return self.call(lab, value, argument, stack),
            (Frame::Operand(ByValue, argument), _) => {
                (Rule::Argument, argument, stack.push(lab, Frame::Operator(value)))
            }
            (Frame::Operator(function), _) => {
                return self.call(lab, function, Code::Value(value), stack);
            }
            (Frame::Addend(right), Value::Number(m)) => {
                (Rule::Argument, right, stack.push(lab, Frame::Sum(m)))
            }
            (Frame::Sum(m), Value::Number(n)) => (
                Rule::Add,
                Code::Value(Value::Number(m.checked_add(n).ok_or(Outcome::Unknown(Limit::Size))?)),
                stack,
            ),
            (Frame::Boundary(_, Type::Nat), Value::Number(_)) => {
                (Rule::Leave, Code::Value(value), stack)
            }
            (Frame::Boundary(outer, Type::Arrow(types)), _) => (
                Rule::Leave,
                Code::Value(Value::Foreign(outer, types, lab.alloc(Code::Value(value)))),
                stack,
            ),
            _ => return Err(Outcome::Stuck),
        })
    }

    fn call<'a>(
        &self,
        lab: &'a Lab,
        function: Value<'a>,
        argument: Code<'a>,
        stack: Stack<'a>,
    ) -> Transition<'a> {
        match function {
            Value::Closure(language, e, environment) if let Kind::Lambda(x, _, body) = e.kind => {
                Ok((
                    Rule::Call,
                    Code::Term(language, body, environment.push(lab, (x, argument))),
                    stack,
                ))
            }
            Value::Foreign(outer, &(takes, gives), inner) => {
                let argument = Code::Boundary(outer.other(), takes, lab.alloc(argument));
                let call = Code::Apply(self.convention(outer), inner, lab.alloc(argument));
                Ok((Rule::CallForeign, Code::Boundary(outer, gives, lab.alloc(call)), stack))
            }
            _ => Err(Outcome::Stuck),
        }
    }

    /// How a foreign function takes its argument: as its own language does.
    fn convention(&self, outer: Language) -> Language {
        outer.other()
    }
}
