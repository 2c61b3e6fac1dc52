//! Threads on the machine with linked frames. They share a heap, in which no frame ever changes.

pub mod mutants;

use std::fmt;

use super::explore::{Request, Threads, explore};
use super::{Function, Program, Traces};
use crate::marsh::frames::{self as marsh, Control, Env, Heap, Pending, Stack, Thread, Value};
use crate::rebind::step::Step;
use crate::rebind::{Direction, Ending, Kind, Term, collapse};
use crate::{Lab, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "frames" {
        Call = "call",
        Resume = "resume",
        Send = "send",
        Receive = "receive",
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Traces<'a>> {
        let heap = Heap::new(lab, program.binders(lab));
        explore(lab, Frames { rules: self, heap }, program, fuel, &mut |_, _| {})
    }

    /// The transitions for the forms of λmarsh.
    fn base(&self) -> &dyn marsh::Rules {
        &marsh::Paper
    }

    /// A thread waits on its channel, to receive or to send a marshalled value.
    fn transfer<'a>(
        &self,
        direction: Direction,
        channel: Name,
        operand: Value<'a>,
    ) -> Request<'a, Value<'a>> {
        match (direction, operand) {
            (Direction::Input, _) => Request::Receive(channel),
            (Direction::Output, Value::Marshalled(..)) => Request::Send(channel, operand),
            (Direction::Output, _) => Request::Ends(Ending::Stuck),
        }
    }
}

struct Frames<'r, 'a, R: ?Sized> {
    rules: &'r R,
    heap: Heap<'a>,
}

impl<'a, R: Rules + ?Sized> Frames<'_, 'a, R> {
    /// What `v` is, without the links that it carries.
    fn peek(&mut self, v: Value<'a>) -> Result<Value<'a>, Outcome> {
        self.rules.base().force(&mut self.heap, &mut { Stack::EMPTY }, v)
    }

    /// Drops the request on top of the stack, and goes on with the closed term `e`.
    fn answer(&self, t: &mut Thread<'a>, e: Term<'a>) {
        *t = Thread {
            control: Control::Eval(e, Env::EMPTY),
            stack: t.stack.pop().map_or(t.stack, |(_, below)| below),
        };
    }
}

impl<'a, R: Rules + ?Sized> Threads<'a> for Frames<'_, 'a, R> {
    type Rule = Rule;
    type Thread = Thread<'a>;
    type Message = Value<'a>;

    fn start(&self, e: Term<'a>) -> Thread<'a> {
        self.heap.start(e)
    }

    fn step(&mut self, t: &mut Thread<'a>) -> Result<Step<'a>, Outcome> {
        self.rules.base().step(&mut self.heap, t)
    }

    fn request(&mut self, t: &Thread<'a>) -> Result<Request<'a, Value<'a>>, Outcome> {
        let lab = self.heap.lab;
        let stuck = Request::Ends(Ending::Stuck);
        let (Control::Return(v), Some((pending, below))) = (t.control, t.stack.pop()) else {
            return Ok(stuck);
        };
        let (Pending::Call(target) | Pending::Transfer(_, target)) = pending else {
            return Ok(stuck);
        };
        Ok(match (pending, self.peek(target)?) {
            (Pending::Call(_), Value::Variable(at)) => {
                let closed = self.heap.read_back(self.heap.with_links(below.iter(), v))?;
                let argument = collapse(lab, closed)?;
                lab.fits(argument.size())?;
                Request::Call(self.heap.frame(at).binder.var.name, argument)
            }
            (Pending::Transfer(direction, _), Value::Closure(code, _))
                if let Kind::Channel(c, _) = code.kind =>
            {
                self.rules.transfer(direction, c, self.peek(v)?)
            }
            _ => stuck,
        })
    }

    /// The call stays on the stack until it returns.
    fn call(&mut self, _: &mut Thread<'a>, _: &Function<'a>) -> Rule {
        Rule::Call
    }

    fn resume(&mut self, t: &mut Thread<'a>, returned: Term<'a>) -> Rule {
        self.answer(t, returned);
        Rule::Resume
    }

    fn send(&mut self, t: &mut Thread<'a>) -> Rule {
        self.answer(t, Kind::Unit.term(self.heap.lab));
        Rule::Send
    }

    fn receive(&mut self, t: &mut Thread<'a>, message: Value<'a>) -> Rule {
        if let (Control::Return(function), Some((_, below))) = (t.control, t.stack.pop()) {
            *t = Thread {
                control: Control::Return(message),
                stack: below.push(self.heap.lab, Pending::Call(function)),
            };
        }
        Rule::Receive
    }

    fn show(&self, t: &Thread<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heap.show(t, f)
    }

    fn show_around_redex(&self, t: &Thread<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heap.show_around_control(t, f)
    }
}
