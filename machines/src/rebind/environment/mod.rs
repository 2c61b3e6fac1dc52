//! An environment machine in the style of CEK, which never substitutes or renames.

pub mod mutants;
mod state;

pub use state::{Control, Env, Machine, Pending, Value};

use super::lookup::trimmed;
use super::step::{Action, Step};
use super::{Answer, Kind, Side, Term, Var, driver};
use crate::{Lab, Outcome, Run, rules};

rules! {
    pub enum Rule in "environment" {
        Var = "variable",
        Literal = "literal",
        Descend = "descend",
        Letrec = "letrec",
        Next = "next",
        Pair = "pair",
        Proj = "proj",
        App = "app",
        Let = "let",
        ProjErr = "proj-err",
        AppErr = "app-err",
    }
}

pub struct Paper;

impl Rules for Paper {}

/// A rule that takes a value finds the stack without the item that was waiting for it.
pub trait Rules: Sync {
    /// (variable): a variable gives its value in the environment.
    #[inline]
    fn variable<'a>(&self, m: &mut Machine<'a>, z: Var, env: Env<'a>) -> Option<Step<'a>> {
        m.control = Control::Return(state::lookup(env, z)?);
        Some(Step::by(Rule::Var))
    }

    /// (literal): a constant or a `λ` gives a closure.
    #[inline]
    fn literal<'a>(&self, m: &mut Machine<'a>, e: Term<'a>, env: Env<'a>) -> Step<'a> {
        m.control = Control::Return(Value::Closure(e, env));
        Step::by(Rule::Literal)
    }

    /// (descend): evaluates the first part of a term, while the rest waits.
    #[inline]
    fn descend<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        rest: Pending<'a>,
        first: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        m.stack = m.stack.push(lab, rest);
        m.control = Control::Eval(first, env);
        Step::by(Rule::Descend)
    }

    /// (letrec): evaluates the body, with `z` bound to the recursive function.
    #[inline]
    fn letrec<'a>(&self, lab: &'a Lab, m: &mut Machine<'a>, e: Term<'a>, env: Env<'a>) -> Step<'a> {
        let Kind::Letrec(z, _, body) = e.kind else { return Step::Foreign(e) };
        m.control = Control::Eval(body, env.push(lab, (z.var, Value::Recursive(e, env))));
        Step::by(Rule::Letrec)
    }

    /// (next): evaluates the second part of a term, while the value of the first waits.
    #[inline]
    fn next<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        first: Pending<'a>,
        second: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        m.stack = m.stack.push(lab, first);
        m.control = Control::Eval(second, env);
        Step::by(Rule::Next)
    }

    /// (pair): two values make a pair.
    #[inline]
    fn pair<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        first: Value<'a>,
        second: Value<'a>,
    ) -> Step<'a> {
        m.control = Control::Return(Value::pair(lab, first, second));
        Step::by(Rule::Pair)
    }

    /// (proj): a pair gives a component.
    #[inline]
    fn proj<'a>(&self, m: &mut Machine<'a>, side: Side, v: Value<'a>) -> Step<'a> {
        let Value::Pair(pair) = v else { return Step::err(Rule::ProjErr) };
        m.control = Control::Return(side.of(pair.first, pair.second));
        Step::doing(Action::Projection, Rule::Proj)
    }

    /// (app): runs the body of a function in its environment, where a recursive one finds itself.
    #[inline]
    fn app<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        function: Value<'a>,
        v: Value<'a>,
    ) -> Step<'a> {
        let (code, env) = match function {
            Value::Closure(code, env) => (code, env),
            Value::Recursive(letrec, env) if let Kind::Letrec(z, code, _) = letrec.kind => {
                (code, env.push(lab, (z.var, function)))
            }
            _ => return Step::err(Rule::AppErr),
        };
        let Kind::Lambda(x, body) = code.kind else { return Step::err(Rule::AppErr) };
        m.control = Control::Eval(body, env.push(lab, (x.var, v)));
        Step::doing(Action::Application, Rule::App)
    }

    /// (let): evaluates the body of the `let` that is `e`, with its variable bound to `v`.
    #[inline]
    fn let_in<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        e: Term<'a>,
        env: Env<'a>,
        v: Value<'a>,
    ) -> Step<'a> {
        let Kind::Let(z, _, body) = e.kind else { return Step::Foreign(e) };
        m.control = Control::Eval(body, env.push(lab, (z.var, v)));
        Step::by(Rule::Let)
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, m: &mut Machine<'a>) -> Result<Step<'a>, Outcome> {
        if let Control::Eval(e, env) = &mut m.control {
            *env = trimmed(lab, *env, e, |&(z, _)| z);
        }
        Ok(match m.control {
            Control::Eval(e, env) => match e.kind {
                Kind::Var(z) => self.variable(m, z, env).unwrap_or(Step::Foreign(e)),
                Kind::Int(_) | Kind::Unit | Kind::Lambda(..) => self.literal(m, e, env),
                Kind::Pair(a, b) => self.descend(lab, m, Pending::Second(b, env), a, env),
                Kind::Project(side, a) => self.descend(lab, m, Pending::Project(side), a, env),
                Kind::Apply(a, b) => self.descend(lab, m, Pending::Argument(b, env), a, env),
                Kind::Let(_, bound, _) => self.descend(lab, m, Pending::Body(e, env), bound, env),
                Kind::Letrec(..) => self.letrec(lab, m, e, env),
                _ => Step::Foreign(e),
            },
            Control::Return(v) => {
                let Some((pending, below)) = m.stack.pop() else {
                    return Ok(Step::value(v.read_back(lab)?));
                };
                m.stack = below;
                match pending {
                    Pending::Second(b, env) => self.next(lab, m, Pending::Pair(v), b, env),
                    Pending::Argument(b, env) => self.next(lab, m, Pending::Call(v), b, env),
                    Pending::Pair(first) => self.pair(lab, m, first, v),
                    Pending::Project(side) => self.proj(m, side, v).projecting(lab, side, v),
                    Pending::Call(function) => {
                        self.app(lab, m, function, v).applying(lab, function)
                    }
                    Pending::Body(e, env) => self.let_in(lab, m, e, env, v),
                }
            }
        })
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        driver::run::<_, Rule>(lab, Machine::of(term), fuel, |m| self.step(lab, m))
    }
}
