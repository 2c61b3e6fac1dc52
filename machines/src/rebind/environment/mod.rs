//! An environment machine in the style of CEK, which never substitutes or renames.

pub mod mutants;
mod state;

pub use state::{Control, Env, Machine, Pending, Value};

use super::step::{self, Step};
use super::{Answer, Kind, Term};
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

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        step::run::<_, Rule>(lab, Machine::of(term), fuel, |m| self.step(lab, m))
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, m: &mut Machine<'a>) -> Result<Step<'a>, Outcome> {
        match m.control {
            Control::Eval(e, env) => Ok(self.eval(lab, m, e, env)),
            Control::Return(v) => match m.stack.pop() {
                None => Ok(Step::value(v.read_back(lab)?)),
                Some((pending, below)) => {
                    m.stack = below;
                    Ok(self.resume(lab, m, pending, v))
                }
            },
        }
    }

    #[inline]
    fn eval<'a>(&self, lab: &'a Lab, m: &mut Machine<'a>, e: Term<'a>, env: Env<'a>) -> Step<'a> {
        let mut descend = |pending, part| {
            m.stack = m.stack.push(lab, pending);
            (Rule::Descend, Control::Eval(part, env))
        };
        let (rule, control) = match e.kind {
            Kind::Var(z) if let Some(v) = state::lookup(env, z) => (Rule::Var, Control::Return(v)),
            Kind::Int(_) | Kind::Unit | Kind::Lambda(..) => {
                (Rule::Literal, Control::Return(Value::Closure(e, env)))
            }
            Kind::Pair(a, b) => descend(Pending::Second(b, env), a),
            Kind::Project(side, a) => descend(Pending::Project(side), a),
            Kind::Apply(a, b) => descend(Pending::Argument(b, env), a),
            Kind::Let(_, bound, _) => descend(Pending::Body(e, env), bound),
            Kind::Letrec(z, _, body) => (
                Rule::Letrec,
                Control::Eval(body, env.push(lab, (z.var, Value::Recursive(e, env)))),
            ),
            _ => return Step::Foreign(e),
        };
        m.control = control;
        Step::by(rule)
    }

    #[inline]
    fn resume<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        pending: Pending<'a>,
        v: Value<'a>,
    ) -> Step<'a> {
        let mut next = |pending, part, env| {
            m.stack = m.stack.push(lab, pending);
            (Rule::Next, Control::Eval(part, env))
        };
        let (rule, control) = match (pending, v) {
            (Pending::Second(b, env), _) => next(Pending::Pair(v), b, env),
            (Pending::Pair(first), _) => (Rule::Pair, Control::Return(Value::pair(lab, first, v))),
            (Pending::Project(side), Value::Pair(&(first, second, _))) => {
                (Rule::Proj, Control::Return(side.of(first, second)))
            }
            (Pending::Project(_), _) => return Step::err(Rule::ProjErr),
            (Pending::Argument(b, env), _) => next(Pending::Call(v), b, env),
            (Pending::Call(function), _) => match self.open(lab, function) {
                Some((Kind::Lambda(x, body), env)) => {
                    (Rule::App, Control::Eval(body, env.push(lab, (x.var, v))))
                }
                _ => return Step::err(Rule::AppErr),
            },
            (Pending::Body(e, env), _) => match e.kind {
                Kind::Let(z, _, body) => {
                    (Rule::Let, Control::Eval(body, env.push(lab, (z.var, v))))
                }
                _ => return Step::Foreign(e),
            },
        };
        m.control = control;
        Step::by(rule)
    }

    /// The code of a function and its environment, in which a recursive one finds itself.
    #[inline]
    fn open<'a>(&self, lab: &'a Lab, function: Value<'a>) -> Option<(Kind<'a>, Env<'a>)> {
        match function {
            Value::Closure(code, env) => Some((code.kind, env)),
            Value::Recursive(letrec, env) if let Kind::Letrec(z, code, _) = letrec.kind => {
                Some((code.kind, env.push(lab, (z.var, function))))
            }
            _ => None,
        }
    }
}
