//! The rules of Figure 10 for one thread. (comm) looks through bindings, as (app) and (unmarshal) do.

pub mod mutants;
pub mod printed;

use std::fmt::{self, Display};

use super::explore::{Request, Threads, explore};
use super::{Function, Program, Traces};
use crate::marsh::reduction::{self as marsh, Rules as _, Site};
use crate::rebind::context::{State, head, with_bindings};
use crate::rebind::step::Step;
use crate::rebind::{Binder, Direction, Ending, Kind, Term, collapse};
use crate::{Lab, Outcome, Run, rules};

rules! {
    pub enum Rule in "reduction" { Comm = "comm", LibApp = "lib-app", LibRet = "lib-ret" }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Traces<'a>> {
        self.run_watched(lab, program, fuel, &mut |_, _| {})
    }

    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        fuel: u64,
        watch: &mut dyn FnMut(usize, &State<'a>),
    ) -> Run<Traces<'a>> {
        let site = Site::new(lab, self.library(program.binders(lab)));
        explore(lab, Reduction { rules: self, site }, program, fuel, watch)
    }

    /// (marshal) and (unmarshal) put `Γ_lib` before `env(E₃)`.
    fn library<'a>(&self, binders: &'a [Binder<'a>]) -> &'a [Binder<'a>] {
        binders
    }

    fn may_communicate(&self, _channel: Term<'_>, _operand: Term<'_>) -> bool {
        true
    }

    /// (comm), for the sender: `E₃.c!u → E₃.()`.
    fn sent<'a>(&self, lab: &'a Lab, _message: Term<'a>) -> Term<'a> {
        Kind::Unit.term(lab)
    }

    /// (comm), for the receiver: `E₃.c?u → E₃.u (marshalled Γ u′)`.
    fn received<'a>(&self, lab: &'a Lab, function: Term<'a>, message: Term<'a>) -> Term<'a> {
        Kind::Apply(function, message).term(lab)
    }

    /// The label of (lib-app) has `⟦bindmark(E₃).u⟧`.
    fn argument<'a>(&self, lab: &'a Lab, s: &State<'a>, u: Term<'a>) -> Result<Term<'a>, Outcome> {
        collapse(lab, with_bindings(lab, s.context.iter(), u))
    }

    /// (lib-app) leaves `ret_T′`, where `f: T → T′`.
    fn placeholder<'a>(&self, function: &Function<'a>) -> Kind<'a> {
        Kind::Return(function.gives)
    }
}

struct Reduction<'r, 'a, R: ?Sized> {
    rules: &'r R,
    site: Site<'a>,
}

impl<'a, R: Rules + ?Sized> Threads<'a> for Reduction<'_, 'a, R> {
    type Rule = Rule;
    type Thread = State<'a>;
    type Message = Term<'a>;

    fn start(&self, e: Term<'a>) -> State<'a> {
        State::of(e)
    }

    fn step(&mut self, s: &mut State<'a>) -> Result<Step<'a>, Outcome> {
        let step = marsh::Paper.step(&mut self.site, s);
        self.site.lab.fits(s.focus.size()).map(|()| step)
    }

    fn request(&mut self, s: &State<'a>) -> Result<Request<'a, Term<'a>>, Outcome> {
        let lab = self.site.lab;
        Ok(match s.focus.kind {
            Kind::Apply(function, u) if let Kind::Var(f) = head(function).kind => {
                let argument = self.rules.argument(lab, s, u)?;
                lab.fits(argument.size()).map(|()| Request::Call(f.name, argument))?
            }
            Kind::Transfer(_, channel, u) if !self.rules.may_communicate(channel, u) => {
                Request::Ends(Ending::Stuck)
            }
            Kind::Transfer(direction, channel, u) => {
                match (direction, head(channel).kind, head(u).kind) {
                    (Direction::Output, Kind::Channel(c, _), Kind::Marshalled(..)) => {
                        Request::Send(c, head(u))
                    }
                    (Direction::Input, Kind::Channel(c, _), _) => Request::Receive(c),
                    _ => Request::Ends(Ending::Stuck),
                }
            }
            _ => Request::Ends(Ending::Stuck),
        })
    }

    fn call(&mut self, s: &mut State<'a>, function: &Function<'a>) -> Rule {
        s.focus = self.rules.placeholder(function).term(self.site.lab);
        Rule::LibApp
    }

    fn resume(&mut self, s: &mut State<'a>, returned: Term<'a>) -> Rule {
        s.focus = returned;
        Rule::LibRet
    }

    fn send(&mut self, s: &mut State<'a>) -> Rule {
        if let Kind::Transfer(_, _, message) = s.focus.kind {
            s.focus = self.rules.sent(self.site.lab, message);
        }
        Rule::Comm
    }

    fn receive(&mut self, s: &mut State<'a>, message: Term<'a>) -> Rule {
        if let Kind::Transfer(_, _, function) = s.focus.kind {
            s.focus = self.rules.received(self.site.lab, function, message);
        }
        Rule::Comm
    }

    fn show(&self, s: &State<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        s.term(self.site.lab).fmt(f)
    }
}
