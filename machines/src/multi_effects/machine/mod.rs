//! A CEK machine for both languages, which tries every schedule of its threads.

pub mod mutants;
mod schedules;
mod state;

use schedules::Scheduler;
pub use schedules::Watcher;
use state::{Control, Environment, Frame, Thread, Turn, Value};
pub use state::{Ending, Endings};

use super::{Effect, Kind, Language, Operator, Program, Term};
use crate::{Lab, Limit, Meter, Outcome, Run, rules};

rules! {
    pub enum Rule in "cek" {
        Evaluate = "evaluate",
        Resume = "resume",
        Call = "call",
        Cross = "cross",
        Defer = "defer",
        Perform = "perform",
        Access = "access",
        Spawn = "spawn",
        Unwind = "unwind",
        Catch = "catch",
        Abort = "abort",
    }
}

/// The rule that applies and what the thread does next, or how the run ends.
type Transition<'a> = Result<(Rule, Control<'a>), Outcome>;

/// The machine with the repairs as the paper proposes them.
pub struct Paper;

impl Rules for Paper {}

/// The steps of one thread. The three repairs are (defer), (abort) and a part of (access).
pub trait Rules: Sync {
    /// (evaluate): a term is a value at once, or its first part runs under a frame.
    fn evaluate<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        e: Term<'a>,
        environment: Environment<'a>,
    ) -> Transition<'a> {
        let control = match *e {
            Kind::Var(x) => {
                let (_, value) = environment.iter().find(|(y, _)| *y == x).ok_or(Outcome::Stuck)?;
                Control::Return(value)
            }
            Kind::Int(n) => Control::Return(Value::Int(n)),
            Kind::Unit => Control::Return(Value::Unit),
            Kind::Throw => Control::Unwind,
            Kind::Lambda(x, _, body) => Control::Return(Value::Closure(x, body, environment)),
            Kind::Let(_, first, _)
            | Kind::Apply(first, _)
            | Kind::Add(first, _)
            | Kind::Assign(first, _) => {
                turn.push(Frame::First(e, environment));
                Control::Evaluate(first, environment)
            }
            Kind::Try(body, handler) => {
                turn.push(Frame::Handler(handler, environment));
                Control::Evaluate(body, environment)
            }
            Kind::Prefix(Operator::Action, body) => {
                Control::Return(Value::Action(body, environment))
            }
            Kind::Prefix(Operator::Spawn, body) => return self.spawn(turn, body, environment),
            Kind::Prefix(Operator::Boundary, inner) => {
                turn.push(Frame::Boundary);
                return self.cross(turn, Control::Evaluate(inner, environment));
            }
            Kind::Prefix(operator, operand) => {
                turn.push(Frame::Prefix(operator));
                Control::Evaluate(operand, environment)
            }
        };
        Ok((Rule::Evaluate, control))
    }

    /// (resume): a value goes to the frame that waits for it. With no frame left, the thread ends.
    fn resume<'a>(&self, turn: &mut Turn<'a, '_>, value: Value<'a>) -> Transition<'a> {
        let Some(frame) = turn.pop() else {
            return Ok((Rule::Resume, Control::Ended(value.ending())));
        };
        let control = match (frame, value) {
            (Frame::First(e, environment), _) => match *e {
                Kind::Let(x, _, body) => {
                    Control::Evaluate(body, environment.push(turn.lab, (x, value)))
                }
                Kind::Apply(_, second) | Kind::Add(_, second) | Kind::Assign(_, second) => {
                    turn.push(Frame::Second(e, value));
                    Control::Evaluate(second, environment)
                }
                _ => return Err(Outcome::Stuck),
            },
            (Frame::Second(Kind::Add(..), Value::Int(m)), Value::Int(n)) => {
                let Some(sum) = m.checked_add(n) else {
                    turn.lab.explain(|f| {
                        write!(f, "+: the sum of {m} and {n} does not fit in 64 bits")
                    });
                    return Err(Outcome::Unknown(Limit::Number));
                };
                Control::Return(Value::Int(sum))
            }
            (Frame::Second(Kind::Assign(..), Value::Cell(cell)), Value::Int(n)) => {
                Control::Access(cell, Some(n))
            }
            (Frame::Second(_, function), _) => return self.call(turn, function, value),
            (Frame::Prefix(Operator::Ref), Value::Int(n)) => {
                turn.world.cells.push(n);
                Control::Return(Value::Cell(turn.world.cells.len() - 1))
            }
            (Frame::Prefix(Operator::Read), Value::Cell(cell)) => Control::Access(cell, None),
            (Frame::Prefix(_), _) => return self.perform(turn, frame, value),
            (Frame::Handler(..), _) => Control::Return(value),
            (Frame::Boundary, _) => {
                let crossed = value.crossed(turn.lab);
                return self.cross(turn, Control::Return(crossed));
            }
        };
        Ok((Rule::Resume, control))
    }

    /// (call): the argument crosses each boundary that the function has crossed, and then the body
    /// runs. At each of those boundaries, (defer) comes first.
    fn call<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        mut function: Value<'a>,
        mut argument: Value<'a>,
    ) -> Transition<'a> {
        while let Value::Foreign(&inner) = function {
            function = inner;
            argument = argument.crossed(turn.lab);
            if let Some(action) = self.defer(turn, function, argument) {
                return Ok((Rule::Defer, action));
            }
            turn.push(Frame::Boundary);
            turn.thread.change_language();
        }
        let Value::Closure(x, body, environment) = function else { return Err(Outcome::Stuck) };
        Ok((Rule::Call, Control::Evaluate(body, environment.push(turn.lab, (x, argument)))))
    }

    /// (cross): the thread passes a boundary, in either direction, and goes on with `control`.
    fn cross<'a>(&self, turn: &mut Turn<'a, '_>, control: Control<'a>) -> Transition<'a> {
        turn.thread.change_language();
        Ok((Rule::Cross, control))
    }

    /// (defer), the repair of section 6.1: a call from L into K gives an action, and runs nothing.
    fn defer<'a>(
        &self,
        turn: &Turn<'a, '_>,
        function: Value<'a>,
        argument: Value<'a>,
    ) -> Option<Control<'a>> {
        if !turn.setting.repairs(Effect::State) {
            return None;
        }
        if turn.thread.language != Language::L {
            return None;
        }
        Some(Control::Return(Value::Deferred(turn.lab.alloc((function, argument)))))
    }

    /// (perform): an action runs. A deferred call is made first, and `frame` performs its result.
    fn perform<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        frame: Frame<'a>,
        action: Value<'a>,
    ) -> Transition<'a> {
        match action {
            Value::Action(body, environment) => {
                Ok((Rule::Perform, Control::Evaluate(body, environment)))
            }
            Value::Deferred(&(function, argument)) => {
                turn.push(frame);
                self.call(turn, function, argument)
            }
            _ => Err(Outcome::Stuck),
        }
    }

    /// (access): the thread reads a cell, or writes to it. With the repair of section 6.3, L runs
    /// alone from its first access to its next boundary.
    fn access<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        cell: usize,
        written: Option<i64>,
    ) -> Control<'a> {
        if turn.setting.repairs(Effect::Threads) && turn.thread.language == Language::L {
            turn.thread.is_exclusive = true;
        }
        Control::Return(turn.world.read_or_write(cell, written))
    }

    /// (spawn): a new thread of K will run `body`.
    fn spawn<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        body: Term<'a>,
        environment: Environment<'a>,
    ) -> Transition<'a> {
        turn.world.threads.push(Thread::of(body, environment));
        Ok((Rule::Spawn, Control::Return(Value::Unit)))
    }

    /// (unwind): an exception drops a frame. With no frame left, it ends the thread.
    fn unwind<'a>(&self, turn: &mut Turn<'a, '_>) -> Transition<'a> {
        match turn.pop() {
            Some(Frame::Handler(handler, environment)) => self.catch(handler, environment),
            Some(Frame::Boundary) => match self.abort(turn) {
                Some(end) => Ok((Rule::Abort, end)),
                None => self.cross(turn, Control::Unwind),
            },
            Some(_) => Ok((Rule::Unwind, Control::Unwind)),
            None => Ok((Rule::Unwind, Control::Ended(Ending::Uncaught))),
        }
    }

    /// (catch): an exception that reaches a handler runs it.
    fn catch<'a>(&self, handler: Term<'a>, environment: Environment<'a>) -> Transition<'a> {
        Ok((Rule::Catch, Control::Evaluate(handler, environment)))
    }

    /// (abort), the repair of section 6.2: an exception that reaches a boundary ends the program.
    /// K has no threads in that section, so the thread that ends here is the only one.
    fn abort<'a>(&self, turn: &Turn<'a, '_>) -> Option<Control<'a>> {
        if !turn.setting.repairs(Effect::Exceptions) {
            return None;
        }
        Some(Control::Ended(Ending::Aborted))
    }

    /// The endings of every schedule. The outcome is an error if none of them is a value.
    fn run<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Endings> {
        self.run_watched(lab, program, fuel, &mut |_, _| {})
    }

    /// Like [`Rules::run`], and shows `watch` each schedule.
    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
        watch: Watcher<'_>,
    ) -> Run<Endings> {
        let mut run = Meter::run(lab, fuel, |meter| {
            let mut scheduler = Scheduler { rules: self, lab, setting: program.setting, meter };
            scheduler.explore(program.term, watch)
        });
        if let Some(endings) = &run.answer
            && endings.are_all_failures()
        {
            let cause = match endings.0.contains(&Ending::Aborted) {
                true => "throw: the exception reaches a boundary, which ends the program",
                false => "throw: nothing catches the exception",
            };
            lab.explain(|f| f.write_str(cause));
            run.outcome = Outcome::Error;
        }
        run
    }
}
