//! A CEK machine for both languages, which tries every schedule of its threads.

pub mod mutants;
mod state;

use state::{Control, Environment, Frame, Thread, Value, World};
pub use state::{Ending, Endings};

use super::{Effect, Kind, Language, Operator, Program, Setting, Term};
use crate::{Lab, Limit, List, Meter, Outcome, Run, rules};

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

/// Is shown each schedule that ends, as the threads that touched a cell, and its ending.
pub type Watcher<'w> = &'w mut dyn FnMut(&[usize], &dyn std::fmt::Display);

pub struct Paper;

impl Rules for Paper {}

/// The three repairs, and the machine that asks for them.
pub trait Rules: Sync {
    /// 6.1: a call from L into K gives an action, and runs nothing.
    fn defers(&self, setting: Setting, caller: Language) -> bool {
        setting.repairs(Effect::State) && caller == Language::L
    }

    /// 6.2: an exception that reaches a boundary ends the program.
    fn aborts(&self, setting: Setting) -> bool {
        setting.repairs(Effect::Exceptions)
    }

    /// 6.3: from its first access to its next boundary, L runs alone.
    fn excludes(&self, setting: Setting, language: Language, _is_write: bool) -> bool {
        setting.repairs(Effect::Threads) && language == Language::L
    }

    fn run<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Endings> {
        self.run_watched(lab, program, fuel, &mut |_, _| {})
    }

    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
        watch: Watcher<'_>,
    ) -> Run<Endings> {
        let mut machine =
            Machine { rules: self, lab, setting: program.setting, meter: Meter::start(lab, fuel) };
        let main = Thread::of(program.term, List::EMPTY);
        let run = Run::new(
            machine.explore(
                World { threads: vec![main], cells: Vec::new(), schedule: List::EMPTY },
                watch,
            ),
            machine.meter.steps(),
        );
        let only_fails = run
            .answer
            .as_ref()
            .is_some_and(|endings| endings.0.iter().all(|&ending| ending >= Ending::Uncaught));
        Run { outcome: if only_fails { Outcome::Error } else { run.outcome }, ..run }
    }
}

struct Machine<'a, 'r, R: ?Sized> {
    rules: &'r R,
    lab: &'a Lab,
    setting: Setting,
    meter: Meter<'a, Rule>,
}

impl<'a, R: Rules + ?Sized> Machine<'a, '_, R> {
    fn explore(&mut self, start: World<'a>, watch: Watcher<'_>) -> Result<Endings, Outcome> {
        let (mut endings, mut pending) = (Endings::default(), vec![start]);
        while let Some(mut world) = pending.pop() {
            self.settle(&mut world)?;
            if let Control::Ended(ending) = world.threads[0].control {
                watch(world.schedule.reversed(self.lab), &ending);
                endings.0.insert(ending);
                continue;
            }
            self.lab.fits(
                (pending.len() + world.threads.len()) * (world.threads.len() + world.cells.len()),
            )?;
            let holder = world.threads.iter().position(|thread| thread.is_exclusive);
            for (index, thread) in world
                .threads
                .iter()
                .enumerate()
                .filter(|(index, _)| holder.is_none_or(|holder| holder == *index))
            {
                let Control::Access(cell, written) = thread.control else { continue };
                let mut next =
                    World { schedule: world.schedule.push(self.lab, index), ..world.clone() };
                next.cells[cell] = written.unwrap_or(next.cells[cell]);
                let control =
                    Control::Return(written.map_or(Value::Int(next.cells[cell]), |_| Value::Unit));
                let is_exclusive = thread.is_exclusive
                    || self.rules.excludes(self.setting, thread.language, written.is_some());
                next.threads[index] = Thread { control, is_exclusive, ..*thread };
                self.meter
                    .fire(Rule::Access, |f| write!(f, "thread {index}, cells {:?}", next.cells))?;
                pending.push(next);
            }
        }
        Ok(endings)
    }

    /// Runs each thread to its next access, or to its end.
    fn settle(&mut self, world: &mut World<'a>) -> Result<(), Outcome> {
        let mut index = 0;
        while let Some(mut thread) = world.threads.get(index).copied() {
            while let Some(rule) = self.step(world, &mut thread)? {
                self.meter.fire(rule, |f| match thread.control {
                    Control::Evaluate(e, _) => write!(f, "thread {index}: {e}"),
                    _ => write!(f, "thread {index}"),
                })?;
            }
            (world.threads[index], index) = (thread, index + 1);
        }
        Ok(())
    }

    fn step(&self, world: &mut World<'a>, t: &mut Thread<'a>) -> Result<Option<Rule>, Outcome> {
        let rule;
        (rule, t.control) = match t.control {
            Control::Access(..) | Control::Ended(_) => return Ok(None),
            Control::Evaluate(e, environment) => self.evaluate(world, t, e, environment)?,
            Control::Return(value) => match t.pop() {
                Some(frame) => self.resume(world, t, frame, value)?,
                None => (Rule::Resume, Control::Ended(value.ending())),
            },
            Control::Unwind => match t.pop() {
                Some(Frame::Handler(handler, environment)) => {
                    (Rule::Catch, Control::Evaluate(handler, environment))
                }
                Some(Frame::Boundary) if self.rules.aborts(self.setting) => {
                    (Rule::Abort, Control::Ended(Ending::Aborted))
                }
                Some(Frame::Boundary) => (t.cross(), Control::Unwind),
                Some(_) => (Rule::Unwind, Control::Unwind),
                None => (Rule::Unwind, Control::Ended(Ending::Uncaught)),
            },
        };
        Ok(Some(rule))
    }

    fn evaluate(
        &self,
        world: &mut World<'a>,
        t: &mut Thread<'a>,
        e: Term<'a>,
        environment: Environment<'a>,
    ) -> Result<(Rule, Control<'a>), Outcome> {
        let mut under = |frame, part| {
            t.stack = t.stack.push(self.lab, frame);
            Control::Evaluate(part, environment)
        };
        let control = match *e {
            Kind::Var(x) => {
                Control::Return(environment.iter().find(|(y, _)| *y == x).ok_or(Outcome::Stuck)?.1)
            }
            Kind::Int(n) => Control::Return(Value::Int(n)),
            Kind::Unit => Control::Return(Value::Unit),
            Kind::Throw => Control::Unwind,
            Kind::Lambda(x, _, body) => Control::Return(Value::Closure(x, body, environment)),
            Kind::Let(_, a, _) | Kind::Apply(a, _) | Kind::Add(a, _) | Kind::Assign(a, _) => {
                under(Frame::First(e, environment), a)
            }
            Kind::Try(a, handler) => under(Frame::Handler(handler, environment), a),
            Kind::Prefix(Operator::Action, a) => Control::Return(Value::Action(a, environment)),
            Kind::Prefix(Operator::Spawn, a) => {
                world.threads.push(Thread::of(a, environment));
                return Ok((Rule::Spawn, Control::Return(Value::Unit)));
            }
            Kind::Prefix(Operator::Boundary, a) => {
                let control = under(Frame::Boundary, a);
                return Ok((t.cross(), control));
            }
            Kind::Prefix(operator, a) => under(Frame::Prefix(operator), a),
        };
        Ok((Rule::Evaluate, control))
    }

    fn resume(
        &self,
        world: &mut World<'a>,
        t: &mut Thread<'a>,
        frame: Frame<'a>,
        value: Value<'a>,
    ) -> Result<(Rule, Control<'a>), Outcome> {
        let lab = self.lab;
        let control = match (frame, value) {
            (Frame::First(&Kind::Let(x, _, body), environment), _) => {
                Control::Evaluate(body, environment.push(lab, (x, value)))
            }
            (
                Frame::First(
                    e @ (Kind::Apply(_, b) | Kind::Add(_, b) | Kind::Assign(_, b)),
                    environment,
                ),
                _,
            ) => {
                t.stack = t.stack.push(lab, Frame::Second(e, value));
                Control::Evaluate(b, environment)
            }
            (Frame::Second(Kind::Add(..), Value::Int(m)), Value::Int(n)) => {
                Control::Return(Value::Int(m.checked_add(n).ok_or(Outcome::Unknown(Limit::Size))?))
            }
            (Frame::Second(Kind::Assign(..), Value::Cell(cell)), Value::Int(n)) => {
                Control::Access(cell, Some(n))
            }
            (Frame::Second(_, function), _) => return self.call(t, function, value),
            (Frame::Prefix(Operator::Ref), Value::Int(n)) => {
                world.cells.push(n);
                Control::Return(Value::Cell(world.cells.len() - 1))
            }
            (Frame::Prefix(Operator::Read), Value::Cell(cell)) => Control::Access(cell, None),
            (Frame::Prefix(_), Value::Action(e, environment)) => {
                return Ok((Rule::Perform, Control::Evaluate(e, environment)));
            }
            (Frame::Prefix(_), Value::Deferred(&(function, argument))) => {
                t.stack = t.stack.push(lab, frame);
                return self.call(t, function, argument);
            }
            (Frame::Handler(..), _) => Control::Return(value),
            (Frame::Boundary, _) => return Ok((t.cross(), Control::Return(value.crossed(lab)))),
            _ => return Err(Outcome::Stuck),
        };
        Ok((Rule::Resume, control))
    }

    fn call(
        &self,
        t: &mut Thread<'a>,
        mut function: Value<'a>,
        mut argument: Value<'a>,
    ) -> Result<(Rule, Control<'a>), Outcome> {
        let lab = self.lab;
        while let Value::Foreign(&inner) = function {
            (function, argument) = (inner, argument.crossed(lab));
            if self.rules.defers(self.setting, t.language) {
                return Ok((
                    Rule::Defer,
                    Control::Return(Value::Deferred(lab.alloc((function, argument)))),
                ));
            }
            t.stack = t.stack.push(lab, Frame::Boundary);
            t.cross();
        }
        let Value::Closure(x, body, environment) = function else { return Err(Outcome::Stuck) };
        Ok((Rule::Call, Control::Evaluate(body, environment.push(lab, (x, argument)))))
    }
}
