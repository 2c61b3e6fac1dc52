//! A recursive interpreter that follows one schedule, as a check on the CEK machine.
//!
//! It has no frames, threads or scheduler, and shares only the syntax and [`Ending`].

use super::machine::Ending;
use super::{Effect, Kind, Language, Operator, Program, Setting, Term};
use crate::{Lab, List, Name, deep};

/// Two schedules that every program has.
#[derive(Clone, Copy, PartialEq)]
pub enum Schedule {
    /// No spawned thread moves before the main one has ended.
    ParentFirst,
    /// A spawned thread runs to its end at once.
    ChildFirst,
}

type Environment<'a> = List<'a, (Name, Value<'a>)>;

#[derive(Clone, Copy)]
enum Value<'a> {
    Int(i64),
    Unit,
    Cell(usize),
    Function(Function<'a>),
    Action(Term<'a>, Environment<'a>),
    /// The action that makes this call, and performs its result.
    Call(&'a (Function<'a>, Value<'a>)),
}

#[derive(Clone, Copy)]
struct Function<'a> {
    parameter: Name,
    body: Term<'a>,
    environment: Environment<'a>,
    /// How many boundaries it has passed.
    crossings: u32,
}

/// Why a term gives no value.
enum Escape {
    Thrown,
    Aborted,
    /// The fuel ran out, a sum overflowed, or the term is ill typed.
    Unknown,
}

type Evaluated<'a> = Result<Value<'a>, Escape>;

struct Interpreter<'a> {
    lab: &'a Lab,
    setting: Setting,
    schedule: Schedule,
    cells: Vec<i64>,
    fuel: u64,
}

/// How the main thread ends, if that takes at most `fuel` subterms.
pub fn run<'a>(
    lab: &'a Lab,
    program: &Program<'a>,
    schedule: Schedule,
    fuel: u64,
) -> Option<Ending> {
    let mut interpreter =
        Interpreter { lab, setting: program.setting, schedule, cells: Vec::new(), fuel };
    match interpreter.evaluate(Language::K, List::EMPTY, program.term) {
        Ok(Value::Int(n)) => Some(Ending::Int(n)),
        Ok(Value::Unit) => Some(Ending::Unit),
        Ok(_) => Some(Ending::Opaque),
        Err(Escape::Thrown) => Some(Ending::Uncaught),
        Err(Escape::Aborted) => Some(Ending::Aborted),
        Err(Escape::Unknown) => None,
    }
}

impl<'a> Interpreter<'a> {
    fn evaluate(
        &mut self,
        language: Language,
        environment: Environment<'a>,
        e: Term<'a>,
    ) -> Evaluated<'a> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Escape::Unknown)?;
        let part = |this: &mut Self, e| deep(|| this.evaluate(language, environment, e));
        match *e {
            Kind::Var(x) => {
                let (_, value) =
                    environment.iter().find(|(y, _)| *y == x).ok_or(Escape::Unknown)?;
                Ok(value)
            }
            Kind::Int(n) => Ok(Value::Int(n)),
            Kind::Unit => Ok(Value::Unit),
            Kind::Throw => Err(Escape::Thrown),
            Kind::Lambda(parameter, _, body) => {
                Ok(Value::Function(Function { parameter, body, environment, crossings: 0 }))
            }
            Kind::Let(x, bound, body) => {
                let environment = environment.push(self.lab, (x, part(self, bound)?));
                deep(|| self.evaluate(language, environment, body))
            }
            Kind::Apply(function, argument) => {
                let Value::Function(function) = part(self, function)? else {
                    return Err(Escape::Unknown);
                };
                let argument = part(self, argument)?;
                self.apply(language, function, argument)
            }
            Kind::Add(left, right) => {
                let left = part(self, left)?.int()?;
                let right = part(self, right)?.int()?;
                left.checked_add(right).map(Value::Int).ok_or(Escape::Unknown)
            }
            Kind::Assign(cell, content) => {
                let cell = part(self, cell)?.cell()?;
                self.cells[cell] = part(self, content)?.int()?;
                Ok(Value::Unit)
            }
            Kind::Try(body, handler) => match part(self, body) {
                Err(Escape::Thrown) => part(self, handler),
                result => result,
            },
            Kind::Prefix(Operator::Ref, content) => {
                let content = part(self, content)?.int()?;
                self.cells.push(content);
                Ok(Value::Cell(self.cells.len() - 1))
            }
            Kind::Prefix(Operator::Read, cell) => {
                let cell = part(self, cell)?.cell()?;
                Ok(Value::Int(self.cells[cell]))
            }
            Kind::Prefix(Operator::Spawn, _) if self.schedule == Schedule::ParentFirst => {
                Ok(Value::Unit)
            }
            Kind::Prefix(Operator::Spawn, body) => match part(self, body) {
                Ok(_) | Err(Escape::Thrown) => Ok(Value::Unit),
                Err(escape) => Err(escape),
            },
            Kind::Prefix(Operator::Action, body) => Ok(Value::Action(body, environment)),
            Kind::Prefix(Operator::Perform, action) => {
                let action = part(self, action)?;
                self.perform(action)
            }
            Kind::Prefix(Operator::Boundary, inner) => {
                let result = deep(|| self.evaluate(Language::L, List::EMPTY, inner));
                self.leave(result)
            }
        }
    }

    fn apply(
        &mut self,
        caller: Language,
        function: Function<'a>,
        argument: Value<'a>,
    ) -> Evaluated<'a> {
        let Some(crossings) = function.crossings.checked_sub(1) else {
            let environment = function.environment.push(self.lab, (function.parameter, argument));
            return deep(|| self.evaluate(caller, environment, function.body));
        };
        let function = Function { crossings, ..function };
        if caller == Language::L && self.setting.repairs(Effect::State) {
            return Ok(Value::Call(self.lab.alloc((function, argument.crossed()))));
        }
        let result = deep(|| self.apply(caller.other(), function, argument.crossed()));
        self.leave(result)
    }

    fn perform(&mut self, mut action: Value<'a>) -> Evaluated<'a> {
        while let Value::Call(&(function, argument)) = action {
            action = self.apply(Language::K, function, argument)?;
        }
        let Value::Action(body, environment) = action else { return Err(Escape::Unknown) };
        deep(|| self.evaluate(Language::K, environment, body))
    }

    /// What the other side of a boundary sees of `result`.
    fn leave(&self, result: Evaluated<'a>) -> Evaluated<'a> {
        match result {
            Err(Escape::Thrown) if self.setting.repairs(Effect::Exceptions) => Err(Escape::Aborted),
            result => result.map(Value::crossed),
        }
    }
}

impl Value<'_> {
    fn crossed(self) -> Self {
        let Value::Function(function) = self else { return self };
        Value::Function(Function { crossings: function.crossings + 1, ..function })
    }

    fn int(self) -> Result<i64, Escape> {
        if let Value::Int(n) = self { Ok(n) } else { Err(Escape::Unknown) }
    }

    fn cell(self) -> Result<usize, Escape> {
        if let Value::Cell(cell) = self { Ok(cell) } else { Err(Escape::Unknown) }
    }
}
