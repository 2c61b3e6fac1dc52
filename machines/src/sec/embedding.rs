//! What both translations into the calculus of marks need: functions, `fail`, and the way back.
//!
//! A function takes itself as its first argument, because the target has no named `lambda`.
//! Each `test` outputs its decision.

use std::sync::{LazyLock, OnceLock};

use super::{Answer, Decisions, Function, Kind, Permissions, Term};
use crate::marks::cekd::{self, Config, Rules as _, Value};
use crate::marks::{self, Atom, Expr, Program};
use crate::{ArenaVec, Lab, Meter, Name, Outcome, RuleName, Run, deep};

/// A translation under way, with the source of each function that it has built.
pub struct Embedding<'a, R> {
    pub lab: &'a Lab,
    pub meter: Meter<'a, R>,
    sources: ArenaVec<'a, (Expr<'a>, Term<'a>)>,
}

/// The key or the variable that stands for one permission. No term of λsec has such a name.
pub fn name_of(permission: Permissions) -> Name {
    static NAMES: [OnceLock<Name>; 128] = [const { OnceLock::new() }; 128];
    *NAMES[permission.index()].get_or_init(|| Name::new(&format!("{}?", permission.name())))
}

/// A variable for the translation's own use.
pub fn temporary() -> Name {
    static NAME: LazyLock<Name> = LazyLock::new(|| Name::new("t*"));
    *NAME
}

fn joined<'a, T: Copy>(lab: &'a Lab, first: &[T], second: &[T]) -> &'a [T] {
    let item = |index| if index < first.len() { first[index] } else { second[index - first.len()] };
    lab.collect((0..first.len() + second.len()).map(item))
}

impl<'a, R: RuleName> Embedding<'a, R> {
    pub fn new(lab: &'a Lab) -> Self {
        Embedding { lab, meter: Meter::start(lab, 0), sources: lab.vec() }
    }

    /// `(lambda (f x extra ...) body)`, for `source`, which is `f`.
    pub fn function(
        &mut self,
        source: Term<'a>,
        f: Function<'a>,
        extra: &[Name],
        body: Expr<'a>,
    ) -> Expr<'a> {
        let own = [if f.name == f.param { Name::UNUSED } else { f.name }, f.param];
        let params = joined(self.lab, &own, extra);
        // A body of its own identifies the function even if the translation shares expressions.
        let body = self.lab.alloc(*body);
        self.sources.push((body, source));
        marks::Kind::Lambda(params, body).expr(self.lab)
    }

    /// `(let (t operator) (t t operand extra ...))`, in which the call is a tail call.
    pub fn call(&self, operator: Expr<'a>, operand: Expr<'a>, extra: &[Expr<'a>]) -> Expr<'a> {
        let lab = self.lab;
        let is_variable = matches!(operator.kind, marks::Kind::Var(_));
        let function = if is_variable { operator } else { marks::Kind::Var(temporary()).expr(lab) };
        let parts = joined(lab, &[function, function, operand], extra);
        let call = marks::Kind::App(parts).expr(lab);
        if is_variable { call } else { marks::Kind::bind(lab, temporary(), operator, call) }
    }

    /// `(if condition yes no)`, where each branch first outputs that it was taken.
    pub fn decide(&self, condition: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Expr<'a> {
        let lab = self.lab;
        let branch = |taken, then| {
            let output = marks::Kind::Output(Name::letter('t'), Atom::Boolean(taken).expr(lab));
            // An output gives false, and a conditional keeps its branches in tail position.
            marks::Kind::If(output.expr(lab), self.fail(), then).expr(lab)
        };
        marks::Kind::If(condition, branch(true, yes), branch(false, no)).expr(lab)
    }

    /// The conjunction of `conditions`.
    pub fn all(&self, conditions: impl Iterator<Item = Expr<'a>>) -> Expr<'a> {
        let boolean = |truth| Atom::Boolean(truth).expr(self.lab);
        let both = |first, second| marks::Kind::If(first, second, boolean(false)).expr(self.lab);
        conditions.reduce(both).unwrap_or_else(|| boolean(true))
    }

    /// An expression that is an error.
    pub fn fail(&self) -> Expr<'a> {
        marks::Kind::Car(Atom::Null.expr(self.lab)).expr(self.lab)
    }

    /// Runs the translation on the CEKD machine. `test` names the rule for checkpoints.
    pub fn run(mut self, translated: Expr<'a>, test: R, fuel: u64) -> Run<Answer<'a>> {
        let lab = self.lab;
        let run = cekd::Paper.run(lab, Config::load(lab, Program::of(lab, translated)), fuel);
        self.sources.sort_unstable_by_key(|&(body, _)| std::ptr::from_ref(body));
        run.unload(|halted| {
            let mut decisions = Decisions::new(lab);
            for &(_, taken) in halted.outputs {
                decisions.record(&self.meter, test, taken == Value::Atom(Atom::Boolean(true)));
            }
            Ok(decisions.answer(match halted.defined.pop() {
                Some(((_, value), _)) => self.unload(value)?,
                None => Kind::Fail.term(lab),
            }))
        })
    }

    /// The source of a closure, with the terms of the values that it captured.
    fn unload(&self, value: Value<'a>) -> Result<Term<'a>, Outcome> {
        let Value::Closure(closure) = value else { return Err(Outcome::Stuck) };
        let place =
            self.sources.binary_search_by_key(&std::ptr::from_ref(closure.body), |&(body, _)| body);
        let (_, source) = self.sources[place.map_err(|_| Outcome::Stuck)?];
        let mut term = source;
        for &(x, captured) in closure.env.0 {
            term = term.substitute(self.lab, x, deep(|| self.unload(captured))?);
            self.lab.fits(term.size())?;
            self.lab.has_room()?;
        }
        Ok(term)
    }
}
