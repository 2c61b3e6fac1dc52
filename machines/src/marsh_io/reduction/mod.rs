//! The rules of Figure 10 for one thread.
//!
//! (comm) looks through bindings, as (app) and (unmarshal) do.

pub mod mutants;
pub mod printed;

use std::fmt::{self, Display};

use super::explore::{Request, Threads, explore};
use super::{Function, Program, Traces};
use crate::marsh::reduction::{self as marsh, Rules as _, Site};
use crate::rebind::context::{State, head, with_bindings};
use crate::rebind::step::Step;
use crate::rebind::{Direction, Ending, Kind, Term, Values, collapse, driver};
use crate::{Lab, Outcome, Run, rules};

rules! {
    pub enum Rule in "reduction" { Comm = "comm", LibApp = "lib-app", LibRet = "lib-ret" }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// The rules of λmarsh, where (marshal) and (unmarshal) put `Γ_lib` before `env(E₃)`.
    fn silent_step<'a>(&self, site: &mut Site<'a>, s: &mut State<'a>) -> Step<'a> {
        marsh::Paper.step(site, s)
    }

    /// The left-hand side of (comm): `c!(marshalled Γ u)` in one thread, and `c?u′` in another.
    fn comm_request<'a>(
        &self,
        direction: Direction,
        channel: Term<'a>,
        operand: Term<'a>,
    ) -> Request<'a, Term<'a>> {
        let Kind::Channel(c, _) = head(channel).kind else { return Request::Ends(Ending::Stuck) };
        match (direction, head(operand).kind) {
            (Direction::Output, Kind::Marshalled(..)) => Request::Send(c, head(operand)),
            (Direction::Output, _) => Request::Ends(Ending::Stuck),
            (Direction::Input, _) => Request::Receive(c),
        }
    }

    /// (comm), for the sender: `E₃.c!u → E₃.()`.
    fn comm_output<'a>(&self, lab: &'a Lab, s: &mut State<'a>) {
        s.focus = Kind::Unit.term(lab);
    }

    /// (comm), for the receiver: `E₃.c?u → E₃.u (marshalled Γ u′)`.
    fn comm_input<'a>(&self, lab: &'a Lab, s: &mut State<'a>, u: Term<'a>, message: Term<'a>) {
        s.focus = Kind::Apply(u, message).term(lab);
    }

    /// The label of (lib-app) has the argument `⟦bindmark(E₃).u⟧`.
    fn lib_app_label<'a>(
        &self,
        lab: &'a Lab,
        s: &State<'a>,
        u: Term<'a>,
    ) -> Result<Term<'a>, Outcome> {
        collapse(lab, with_bindings(lab, s.context.iter(), u))
    }

    /// (lib-app): a call of `f: T → T′` leaves `ret_T′`.
    fn lib_app<'a>(&self, lab: &'a Lab, s: &mut State<'a>, function: &Function<'a>) {
        s.focus = Kind::Return(function.gives).term(lab);
    }

    /// (lib-ret): `E₃.ret_T → E₃.u`, for a value that the library returns.
    fn lib_ret<'a>(&self, s: &mut State<'a>, u: Term<'a>) {
        s.focus = u;
    }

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
        let site = Site::new(lab, program.binders(lab));
        explore(lab, Reduction { rules: self, site }, program, fuel, watch)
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
        let step = self.rules.silent_step(&mut self.site, s);
        self.site.lab.fits(s.focus.size())?;
        Ok(step)
    }

    fn request(&mut self, s: &State<'a>) -> Result<Request<'a, Term<'a>>, Outcome> {
        let lab = self.site.lab;
        Ok(match s.focus.kind {
            Kind::Apply(function, u) if let Kind::Var(f) = head(function).kind => {
                let argument = self.rules.lib_app_label(lab, s, u)?;
                lab.fits(argument.size())?;
                Request::Call(f.name, argument)
            }
            Kind::Transfer(direction, channel, u) => {
                let request = self.rules.comm_request(direction, channel, u);
                if let Request::Ends(_) = request {
                    let (expected, given) = match head(channel).kind {
                        Kind::Channel(..) => ("a marshalled value", head(u)),
                        _ => ("a channel", head(channel)),
                    };
                    lab.explain(|f| write!(f, "comm: expected {expected}, given {given}"));
                }
                request
            }
            _ => Request::Ends(Ending::Stuck),
        })
    }

    fn call(&mut self, s: &mut State<'a>, function: &Function<'a>) -> Rule {
        self.rules.lib_app(self.site.lab, s, function);
        Rule::LibApp
    }

    fn resume(&mut self, s: &mut State<'a>, returned: Term<'a>) -> Rule {
        self.rules.lib_ret(s, returned);
        Rule::LibRet
    }

    fn send(&mut self, s: &mut State<'a>) -> Rule {
        self.rules.comm_output(self.site.lab, s);
        Rule::Comm
    }

    fn receive(&mut self, s: &mut State<'a>, message: Term<'a>) -> Rule {
        if let Kind::Transfer(_, _, function) = s.focus.kind {
            self.rules.comm_input(self.site.lab, s, function, message);
        }
        Rule::Comm
    }

    fn show(&self, s: &State<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        s.term(self.site.lab).fmt(f)
    }

    fn show_around_redex(&self, s: &State<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        driver::around_redex(self.site.lab, Values::Destruct, *s).fmt(f)
    }
}
