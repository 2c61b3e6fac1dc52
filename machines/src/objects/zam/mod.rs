//! The ZAM-style abstract machine (section 3.1), with the integer offsets of section 5.1.
//!
//! Each rule matches before it writes, so one that returns `None` leaves the state as it was.

mod checkpoint;
pub mod compile;
mod env_table;
mod measure;
pub mod mutants;
pub mod parse;
mod print;
mod state;
#[cfg(test)]
mod tests;
pub mod unload;

pub use print::listing;
pub use state::{Arg, Code, Env, Frame, Op, State, Value};

use std::fmt::Display;

use state::Patterns;

use super::{Method, Object, Selector};
use crate::{Lab, Meter, Outcome, Run, rules};

rules! {
    /// The transitions of the abstract machine.
    pub enum Rule in "zam" {
        TauReturn = "τ Return",
        TauFunctionReturn = "τ Function Return",
        BetaFunctionReturn = "β Function Return",
        TauGrab = "τ Grab",
        BetaGrab = "β Grab",
        TauAccess = "τ Access",
        TauPushmark = "τ Pushmark",
        TauCur = "τ Cur",
        BetaClone = "β Clone",
        BetaObject = "β Object",
        BetaSelect = "β Select",
        BetaUpdate = "β Update",
        BetaLet = "β Let",
        BetaApply = "β Apply",
        BetaOffsetSelect = "β Offset Select",
        BetaOffsetUpdate = "β Offset Update",
    }
}

impl Rule {
    /// Whether this transition stands for a reduction of the source term.
    #[inline]
    pub fn is_beta(self) -> bool {
        use Rule::*;
        !matches!(self, TauReturn | TauFunctionReturn | TauGrab | TauAccess | TauPushmark | TauCur)
    }
}

/// The machine as printed.
pub struct Paper;

impl Rules for Paper {}

/// The rules of the machine. In each, `ops` is the code after the instruction.
pub trait Rules: Sync {
    /// Runs `start` for at most `fuel` transitions. Only a terminal state is an answer.
    fn run<'a>(&self, lab: &'a Lab, start: &State<'a>, fuel: u64) -> Run<State<'a>> {
        let mut state = start.clone();
        let mut meter = Meter::start(lab, fuel);
        meter.show_start(|f| state.fmt(f));
        loop {
            match self.step(lab, &mut state, &mut meter) {
                Ok(_) => {}
                Err(Outcome::Value) => return Run::new(Ok(state), meter.steps()),
                Err(outcome) => return Run::new(Err(outcome), meter.steps()),
            }
        }
    }

    /// Takes one transition in place and reports it to `meter`.
    ///
    /// If there is none, `state` is unchanged and the error is `Value` or `Stuck`. If the meter
    /// is at a limit, the error is `Unknown` and the transition has been taken.
    #[inline]
    fn step<'a>(
        &self,
        lab: &'a Lab,
        state: &mut State<'a>,
        meter: &mut Meter<'a, Rule>,
    ) -> Result<Rule, Outcome> {
        meter.show_redex(|f| state.around_control().fmt(f));
        let Some(rule) = self.transition(lab, state) else {
            return Err(if state.is_terminal() { Outcome::Value } else { Outcome::Stuck });
        };
        meter.fire(rule, |f| state.fmt(f))?;
        if rule.is_beta() {
            meter.checkpoint(rule, |f| checkpoint::show(f, lab, rule, state));
        }
        Ok(rule)
    }

    /// Tries the rules for the next instruction.
    #[inline]
    fn transition<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Option<Rule> {
        let Some((&op, ops)) = s.ops.split_first() else { return self.tau_return(s) };
        match op {
            // Both rules for `return` want it to be the last instruction.
            Op::Return if !ops.is_empty() => None,
            Op::Return => {
                self.tau_function_return(lab, s).or_else(|| self.beta_function_return(lab, s))
            }
            Op::Grab => self.tau_grab(lab, s, ops).or_else(|| self.beta_grab(lab, s, ops)),
            Op::Access(j) => self.tau_access(lab, s, j, ops),
            Op::Pushmark => self.tau_pushmark(lab, s, ops),
            Op::Cur(body) => self.tau_cur(lab, s, body, ops),
            Op::Clone => self.beta_clone(lab, s, ops),
            Op::Object(methods) => self.beta_object(lab, s, methods, ops),
            Op::Select(label @ Selector::Label(_)) => self.beta_select(lab, s, label, ops),
            Op::Update(label @ Selector::Label(_), body) => self.beta_update(s, label, body, ops),
            Op::Let(body) => self.beta_let(lab, s, body, ops),
            Op::Apply => self.beta_apply(lab, s, ops),
            Op::Select(Selector::Offset(j)) => self.beta_offset_select(lab, s, j, ops),
            Op::Update(Selector::Offset(j), body) => self.beta_offset_update(s, j, body, ops),
        }
    }

    /// (τ Return): code that has run out goes back to the latest frame.
    #[inline]
    fn tau_return(&self, s: &mut State<'_>) -> Option<Rule> {
        let (caller, returns) = s.returns.pop()?;
        s.resume(caller);
        s.returns = returns;
        Some(Rule::TauReturn)
    }

    /// (τ Function Return): a result that lies on a mark replaces it, and the call is over.
    #[inline]
    fn tau_function_return<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Option<Rule> {
        let (result, args) = s.args.pop_value()?;
        let args = args.pop_mark()?;
        let (caller, returns) = s.returns.pop()?;
        s.produce(lab, caller.ops, result, args);
        s.env = caller.env;
        s.returns = returns;
        Some(Rule::TauFunctionReturn)
    }

    /// (β Function Return): a result that lies on another argument is applied to it.
    #[inline]
    fn beta_function_return<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Option<Rule> {
        let (function, args) = s.args.pop_fun()?;
        let (argument, args) = args.pop_value()?;
        s.enter(lab, function, argument);
        s.args = args;
        Some(Rule::BetaFunctionReturn)
    }

    /// (τ Grab): with no argument left, the rest of the function is the result of the call.
    #[inline]
    fn tau_grab<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        let args = s.args.pop_mark()?;
        let (caller, returns) = s.returns.pop()?;
        s.produce(lab, caller.ops, Value::Fun(s.close(ops)), args);
        s.env = caller.env;
        s.returns = returns;
        Some(Rule::TauGrab)
    }

    /// (β Grab): the next argument moves to the environment.
    #[inline]
    fn beta_grab<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        let (argument, args) = s.args.pop_value()?;
        s.enter(lab, s.close(ops), argument);
        s.args = args;
        Some(Rule::BetaGrab)
    }

    /// (τ Access): pushes value `j` of the environment.
    #[inline]
    fn tau_access<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        j: u32,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let value = state::lookup(s.env, j)?;
        s.produce(lab, ops, value, s.args);
        Some(Rule::TauAccess)
    }

    /// (τ Pushmark): opens a call.
    #[inline]
    fn tau_pushmark<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        s.ops = ops;
        s.args = s.args.push(lab, Arg::Mark);
        Some(Rule::TauPushmark)
    }

    /// (τ Cur): pushes `body`, closed over the environment.
    #[inline]
    fn tau_cur<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        body: Code<'a>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        s.produce(lab, ops, Value::Fun(s.close(body)), s.args);
        Some(Rule::TauCur)
    }

    /// (β Clone): the location on top gives way to that of a copy.
    #[inline]
    fn beta_clone<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        let (loc, args) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        let copy = s.store.alloc(object);
        s.produce(lab, ops, Value::Loc(copy), args);
        Some(Rule::BetaClone)
    }

    /// (β Object): stores the methods, each closed over the environment.
    #[inline]
    fn beta_object<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        methods: Object<'a, Code<'a>>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let closed = methods.iter().map(|m| Method { label: m.label, code: s.close(m.code) });
        let loc = s.store.alloc(lab.collect(closed));
        s.produce(lab, ops, Value::Loc(loc), s.args);
        Some(Rule::BetaObject)
    }

    /// (β Select): calls a method, with its object as self.
    #[inline]
    fn beta_select<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        label: Selector,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (loc, args) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        let index = label.position(object)?;
        s.save(lab, ops);
        s.enter(lab, object[index].code, Value::Loc(loc));
        s.args = args;
        Some(Rule::BetaSelect)
    }

    /// (β Update): a method becomes `body`, closed over the environment.
    #[inline]
    fn beta_update<'a>(
        &self,
        s: &mut State<'a>,
        label: Selector,
        body: Code<'a>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (loc, _) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        let index = label.position(object)?;
        s.store.set_method(loc, object, index, s.close(body));
        s.ops = ops;
        Some(Rule::BetaUpdate)
    }

    /// (β Let): calls `body` with the value on top.
    #[inline]
    fn beta_let<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        body: Code<'a>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (value, args) = s.args.pop_value()?;
        s.save(lab, ops);
        s.enter(lab, s.close(body), value);
        s.args = args;
        Some(Rule::BetaLet)
    }

    /// (β Apply): calls the function on top with the value below it.
    #[inline]
    fn beta_apply<'a>(&self, lab: &'a Lab, s: &mut State<'a>, ops: Code<'a>) -> Option<Rule> {
        let (function, args) = s.args.pop_fun()?;
        let (argument, args) = args.pop_value()?;
        s.save(lab, ops);
        s.enter(lab, function, argument);
        s.args = args;
        Some(Rule::BetaApply)
    }

    /// (β Offset Select): calls method number `j`, with its object as self.
    #[inline]
    fn beta_offset_select<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        j: u32,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (loc, args) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        let index = Selector::Offset(j).position(object)?;
        s.save(lab, ops);
        s.enter(lab, object[index].code, Value::Loc(loc));
        s.args = args;
        Some(Rule::BetaOffsetSelect)
    }

    /// (β Offset Update): method number `j` becomes `body`, closed over the environment.
    #[inline]
    fn beta_offset_update<'a>(
        &self,
        s: &mut State<'a>,
        j: u32,
        body: Code<'a>,
        ops: Code<'a>,
    ) -> Option<Rule> {
        let (loc, _) = s.args.pop_loc()?;
        let object = s.store.get(loc)?;
        let index = Selector::Offset(j).position(object)?;
        s.store.set_method(loc, object, index, s.close(body));
        s.ops = ops;
        Some(Rule::BetaOffsetUpdate)
    }
}
