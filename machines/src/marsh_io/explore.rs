//! Every interleaving of a configuration's library calls, returns and communications.
//!
//! The other steps of a thread are silent and commute with those of all others, so each thread
//! takes them at once. A machine says only what one thread does.

use std::collections::HashMap;
use std::fmt;

use super::{Event, Program, Traces};
use crate::rebind::step::Step;
use crate::rebind::{Ending, Term};
use crate::{AnyRule, Lab, Meter, Name, Outcome, RuleName, Run};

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

    /// The same text, with a hole in place of what the next rule looks at.
    fn show_around_redex(&self, t: &Self::Thread, f: &mut fmt::Formatter<'_>) -> fmt::Result;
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
    let mut explorer = Explorer {
        lab,
        machine,
        program,
        meter,
        watch,
        points: Vec::new(),
        successors: HashMap::new(),
        traces: Traces::default(),
        work: 0,
    };
    let end = explorer.visit_all();
    let steps = explorer.meter.steps();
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

/// How a thread goes on from its point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Choice {
    Call,
    /// Takes the value with this index, of those that the call may return.
    Return(usize),
    Send,
    /// Takes the message of the thread that is at this point.
    ReceiveFrom(usize),
}

/// The part that one thread has in an action.
#[derive(Clone, Copy)]
struct Move {
    thread: usize,
    choice: Choice,
}

/// Where a move leads, and the event that it adds to the trace.
#[derive(Clone, Copy)]
struct Successor {
    point: usize,
    label: Option<usize>,
}

/// Points go by their index. Each move is worked out once, however many interleavings have it.
struct Explorer<'x, 'a, T: Threads<'a>> {
    lab: &'a Lab,
    machine: T,
    program: &'x Program<'a>,
    meter: Meter<'a, T::Rule>,
    watch: &'x mut dyn FnMut(usize, &T::Thread),
    points: Vec<Point<'a, T>>,
    successors: HashMap<(usize, Choice), Successor>,
    traces: Traces<'a>,
    /// What the search has cost so far, which the limit on size bounds.
    work: usize,
}

impl<'a, T: Threads<'a>> Explorer<'_, 'a, T> {
    fn visit_all(&mut self) -> Result<(), Outcome> {
        let mut threads = Vec::new();
        for (index, &(_, e)) in self.program.threads.iter().enumerate() {
            threads.push(self.settle(index, self.machine.start(e), false)?);
        }
        self.visit(&threads, &mut Vec::new(), 0)
    }

    /// Goes on from the configuration `threads`, which `actions` actions with these `labels` reach.
    fn visit(
        &mut self,
        threads: &[usize],
        labels: &mut Vec<usize>,
        actions: usize,
    ) -> Result<(), Outcome> {
        let moves = if actions < MAX_ACTIONS { self.moves(threads) } else { Vec::new() };
        self.work += threads.len() + if moves.is_empty() { labels.len() / 4 } else { 0 };
        self.lab.fits(self.work)?;
        if moves.is_empty() {
            self.lab.has_time()?;
            let ends = threads.iter().map(|&point| self.end(point, actions == MAX_ACTIONS));
            let trace = labels.iter().copied().chain(ends).collect();
            self.traces.insert(trace);
        }
        for movers in moves {
            let mut next = threads.to_vec();
            let length = labels.len();
            for Move { thread, choice } in movers.into_iter().flatten() {
                let successor = self.successor(threads[thread], choice)?;
                next[thread] = successor.point;
                labels.extend(successor.label);
            }
            self.visit(&next, labels, actions + 1)?;
            labels.truncate(length);
        }
        Ok(())
    }

    /// Each action that is enabled, as the moves of one or two threads.
    fn moves(&self, threads: &[usize]) -> Vec<[Option<Move>; 2]> {
        let mut moves = Vec::new();
        for (thread, &point) in threads.iter().enumerate() {
            let own = |choice| Some(Move { thread, choice });
            match self.points[point].wait {
                Wait::On(Request::Call(..)) => moves.push([own(Choice::Call), None]),
                Wait::ForReturn(values) => {
                    moves.extend((0..values.len()).map(|index| [own(Choice::Return(index)), None]));
                }
                Wait::On(Request::Send(channel, _)) => {
                    for (other, &other_point) in threads.iter().enumerate() {
                        if let Wait::On(Request::Receive(wanted)) = self.points[other_point].wait
                            && wanted == channel
                        {
                            let receipt =
                                Move { thread: other, choice: Choice::ReceiveFrom(point) };
                            moves.push([own(Choice::Send), Some(receipt)]);
                        }
                    }
                }
                Wait::On(_) => {}
            }
        }
        moves
    }

    fn successor(&mut self, point: usize, choice: Choice) -> Result<Successor, Outcome> {
        if let Some(&known) = self.successors.get(&(point, choice)) {
            return Ok(known);
        }
        let Point { index, mut thread, wait } = self.points[point];
        // Only the newest point can be the state that the trace ends with.
        if point + 1 == self.points.len() {
            self.show_redex(index, &thread);
        }
        let mut event = None;
        let mut awaited_returns = None;
        let rule = match (wait, choice) {
            (Wait::On(Request::Call(name, argument)), _) => {
                let function = self.program.function(name).ok_or(Outcome::Stuck)?;
                event = Some(Event::Call(name, argument));
                awaited_returns = Some(function.returns);
                self.machine.call(&mut thread, function)
            }
            (Wait::ForReturn(values), Choice::Return(chosen)) => {
                event = Some(Event::Return(values[chosen]));
                self.machine.resume(&mut thread, values[chosen])
            }
            (_, Choice::ReceiveFrom(sender))
                if let Wait::On(Request::Send(_, message)) = self.points[sender].wait =>
            {
                self.machine.receive(&mut thread, message)
            }
            _ => self.machine.send(&mut thread),
        };
        self.fire(index, &thread, rule.into())?;
        let next = match awaited_returns {
            Some(values) => self.add(Point { index, thread, wait: Wait::ForReturn(values) }),
            None => self.settle(index, thread, true)?,
        };
        let label = event.map(|event| self.traces.intern(self.name(index), event));
        let found = Successor { point: next, label };
        self.successors.insert((point, choice), found);
        Ok(found)
    }

    /// Takes the silent steps of a thread. `is_shown` says whether the trace ends with its state.
    fn settle(
        &mut self,
        index: usize,
        mut thread: T::Thread,
        mut is_shown: bool,
    ) -> Result<usize, Outcome> {
        let request = loop {
            let before = thread;
            match self.machine.step(&mut thread)? {
                Step::Fired(rule, _) => {
                    if is_shown {
                        self.show_redex(index, &before);
                    }
                    self.fire(index, &thread, rule)?;
                    is_shown = true;
                }
                Step::Ends(ending, _) => break Request::Ends(ending.collapsed(self.lab)?),
                Step::Foreign(_) => break self.machine.request(&thread)?,
            }
        };
        Ok(self.add(Point { index, thread, wait: Wait::On(request) }))
    }

    fn fire(&mut self, index: usize, thread: &T::Thread, rule: AnyRule) -> Result<(), Outcome> {
        (self.watch)(index, thread);
        let name = self.name(index);
        self.meter.fire_any(rule, |f| {
            write!(f, "{name}: ")?;
            self.machine.show(thread, f)
        })
    }

    fn show_redex(&self, index: usize, thread: &T::Thread) {
        self.meter.show_redex(|f| {
            write!(f, "{}: ", self.name(index))?;
            self.machine.show_around_redex(thread, f)
        });
    }

    fn name(&self, index: usize) -> Name {
        self.program.threads[index].0
    }

    fn add(&mut self, point: Point<'a, T>) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    fn end(&mut self, point: usize, is_cut: bool) -> usize {
        let Point { index, wait, .. } = self.points[point];
        let t = self.name(index);
        let event = match wait {
            Wait::On(Request::Ends(ending)) => Event::Ends(ending),
            Wait::On(Request::Send(channel, _)) if !is_cut => {
                self.lab.explain(|f| write!(f, "{t} sends on `{channel}`, and no thread receives"));
                Event::Blocked(channel)
            }
            Wait::On(Request::Receive(channel)) if !is_cut => {
                self.lab.explain(|f| write!(f, "{t} receives on `{channel}`, and no thread sends"));
                Event::Blocked(channel)
            }
            _ => {
                self.lab.explain(|f| write!(f, "a trace is cut after {MAX_ACTIONS} actions"));
                Event::Cut
            }
        };
        self.traces.intern(t, event)
    }
}
