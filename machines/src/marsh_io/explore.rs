//! Every interleaving of a configuration's library calls, returns and communications.
//!
//! The other steps of a thread are silent and commute with those of all others, so each thread takes
//! them at once. A machine says only what one thread does.

use std::collections::HashMap;
use std::fmt;

use super::{Event, Program, Traces};
use crate::rebind::step::Step;
use crate::rebind::{Ending, Term};
use crate::{Lab, Meter, Name, Outcome, RuleName, Run};

/// A trace is cut after this many calls, returns and communications.
pub const MAX_ACTIONS: usize = 200;

/// What a thread is about to do with the world.
#[derive(Clone, Copy)]
pub enum Request<'a, M> {
    /// With the argument collapsed.
    Call(Name, Term<'a>),
    Send(Name, M),
    Receive(Name),
    Ends(Ending<'a>),
}

/// One thread's machine. Each method that takes a step returns its rule.
pub trait Threads<'a> {
    type Rule: RuleName;
    type Thread: Copy;
    type Message: Copy;

    fn start(&self, e: Term<'a>) -> Self::Thread;

    /// A silent step.
    fn step(&mut self, t: &mut Self::Thread) -> Result<Step<'a>, Outcome>;

    /// What the thread wants, once it can take no silent step.
    fn request(&mut self, t: &Self::Thread) -> Result<Request<'a, Self::Message>, Outcome>;

    fn call(&mut self, t: &mut Self::Thread, function: &super::Function<'a>) -> Self::Rule;

    fn resume(&mut self, t: &mut Self::Thread, returned: Term<'a>) -> Self::Rule;

    fn send(&mut self, t: &mut Self::Thread) -> Self::Rule;

    fn receive(&mut self, t: &mut Self::Thread, message: Self::Message) -> Self::Rule;

    fn show(&self, t: &Self::Thread, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// The traces of `program`. `watch` sees each state of each thread, with the thread's index.
pub fn explore<'a, T: Threads<'a>>(
    lab: &'a Lab,
    machine: T,
    program: &Program<'a>,
    fuel: u64,
    watch: &mut dyn FnMut(usize, &T::Thread),
) -> Run<Traces<'a>> {
    let meter = Meter::start(lab, fuel);
    meter.show_start(|f| write!(f, "{program}"));
    let (points, successors, traces) = Default::default();
    let mut explorer =
        Explorer { lab, machine, program, meter, watch, points, successors, traces, work: 0 };
    let start = |(index, &(_, e))| explorer.settle(index, explorer.machine.start(e));
    let threads: Result<Vec<_>, _> = program.threads.iter().enumerate().map(start).collect();
    let (end, steps) = (
        threads.and_then(|mut threads| explorer.visit(&mut threads, &mut Vec::new(), 0)),
        explorer.meter.steps(),
    );
    match end {
        Ok(()) => Run { outcome: explorer.traces.outcome(), steps, answer: Some(explorer.traces) },
        Err(outcome) => Run::new(Err(outcome), steps),
    }
}

/// A state in which a thread can take no silent step.
struct Point<'a, T: Threads<'a>> {
    index: usize,
    thread: T::Thread,
    wait: Wait<'a, T::Message>,
}

#[derive(Clone, Copy)]
enum Wait<'a, M> {
    On(Request<'a, M>),
    /// At `ret_T`, for one of these values.
    ForReturn(&'a [Term<'a>]),
}

/// Points go by their index. Each move is worked out once, however many interleavings have it.
struct Explorer<'x, 'a, T: Threads<'a>> {
    lab: &'a Lab,
    machine: T,
    program: &'x Program<'a>,
    meter: Meter<'a, T::Rule>,
    watch: &'x mut dyn FnMut(usize, &T::Thread),
    points: Vec<Point<'a, T>>,
    /// From a point and a choice (a value to return, or the sender's point) to a point and a label.
    successors: HashMap<(usize, usize), (usize, Option<usize>)>,
    traces: Traces<'a>,
    work: usize,
}

impl<'a, T: Threads<'a>> Explorer<'_, 'a, T> {
    /// Goes on from the configuration `threads`, which `actions` actions with these `labels` reach.
    fn visit(
        &mut self,
        threads: &mut [usize],
        labels: &mut Vec<usize>,
        actions: usize,
    ) -> Result<(), Outcome> {
        let moves = if actions < MAX_ACTIONS { self.moves(threads) } else { Vec::new() };
        self.work += threads.len() + if moves.is_empty() { labels.len() / 4 } else { 0 };
        self.lab.fits(self.work)?;
        if moves.is_empty() {
            let ends = threads.iter().map(|&point| self.end(point, actions == MAX_ACTIONS));
            let trace = labels.iter().copied().chain(ends).collect();
            self.traces.insert(trace);
        }
        for movers in moves {
            let (mut next, length) = (threads.to_vec(), labels.len());
            for (thread, choice) in movers.into_iter().flatten() {
                let label;
                (next[thread], label) = self.successor(threads[thread], choice)?;
                labels.extend(label);
            }
            self.visit(&mut next, labels, actions + 1)?;
            labels.truncate(length);
        }
        Ok(())
    }

    /// Each action that is enabled, as the one or two threads that move and their choices.
    fn moves(&self, threads: &[usize]) -> Vec<[Option<(usize, usize)>; 2]> {
        let mut moves = Vec::new();
        for (thread, &point) in threads.iter().enumerate() {
            match self.points[point].wait {
                Wait::On(Request::Call(..)) => moves.push([Some((thread, 0)), None]),
                Wait::ForReturn(values) => {
                    moves.extend((0..values.len()).map(|choice| [Some((thread, choice)), None]))
                }
                Wait::On(Request::Send(channel, _)) => {
                    let receives = |&other: &usize| matches!(self.points[threads[other]].wait, Wait::On(Request::Receive(c)) if c == channel);
                    moves.extend(
                        (0..threads.len())
                            .filter(receives)
                            .map(|other| [Some((thread, 0)), Some((other, point))]),
                    );
                }
                Wait::On(_) => {}
            }
        }
        moves
    }

    fn successor(
        &mut self,
        point: usize,
        choice: usize,
    ) -> Result<(usize, Option<usize>), Outcome> {
        if let Some(&known) = self.successors.get(&(point, choice)) {
            return Ok(known);
        }
        let Point { index, mut thread, wait } = self.points[point];
        let (rule, label, then) = match (wait, self.points.get(choice).map(|sender| sender.wait)) {
            (Wait::On(Request::Call(name, argument)), _) => {
                let function = self
                    .program
                    .library
                    .iter()
                    .find(|function| function.name == name)
                    .ok_or(Outcome::Stuck)?;
                (
                    self.machine.call(&mut thread, function),
                    Some(Event::Call(name, argument)),
                    Some(Wait::ForReturn(function.returns)),
                )
            }
            (Wait::ForReturn(values), _) => (
                self.machine.resume(&mut thread, values[choice]),
                Some(Event::Return(values[choice])),
                None,
            ),
            (Wait::On(Request::Receive(_)), Some(Wait::On(Request::Send(_, message)))) => {
                (self.machine.receive(&mut thread, message), None, None)
            }
            _ => (self.machine.send(&mut thread), None, None),
        };
        self.fired(index, &thread, Step::by(rule))?;
        let next = match then {
            Some(wait) => self.add(Point { index, thread, wait }),
            None => self.settle(index, thread)?,
        };
        let found =
            (next, label.map(|label| self.traces.intern(self.program.threads[index].0, label)));
        self.successors.insert((point, choice), found);
        Ok(found)
    }

    /// Takes the silent steps of a thread.
    fn settle(&mut self, index: usize, mut thread: T::Thread) -> Result<usize, Outcome> {
        let request = loop {
            let step = self.machine.step(&mut thread)?;
            self.fired(index, &thread, step)?;
            match step {
                Step::Fired(_) => {}
                Step::Ends(ending, _) => break Request::Ends(ending.collapsed(self.lab)?),
                Step::Foreign(_) => break self.machine.request(&thread)?,
            }
        };
        Ok(self.add(Point { index, thread, wait: Wait::On(request) }))
    }

    fn fired(&mut self, index: usize, thread: &T::Thread, step: Step<'a>) -> Result<(), Outcome> {
        let Step::Fired(rule) = step else { return Ok(()) };
        (self.watch)(index, thread);
        self.meter.fire_any(rule, |f| {
            write!(f, "{}: ", self.program.threads[index].0)
                .and_then(|()| self.machine.show(thread, f))
        })
    }

    fn add(&mut self, point: Point<'a, T>) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    fn end(&mut self, point: usize, is_cut: bool) -> usize {
        let Point { index, wait, .. } = self.points[point];
        let event = match wait {
            Wait::On(Request::Ends(ending)) => Event::Ends(ending),
            Wait::On(Request::Send(channel, _) | Request::Receive(channel)) if !is_cut => {
                Event::Blocked(channel)
            }
            _ => Event::Cut,
        };
        self.traces.intern(self.program.threads[index].0, event)
    }
}
