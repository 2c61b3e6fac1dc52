//! The FG machine (Figure 4.1), in which every frame and grant lengthens the continuation.

mod kont;
pub mod mutants;

pub use kont::{Kont, Link};

use super::cesk::{self, Closure, Config, Env};
use super::{Answer, Function, Kind, Permissions, Term};
use crate::{Lab, Name, Run, rules};

rules! {
    /// The transitions, named after the term or the continuation that they match.
    pub enum Rule in "fg" {
        Lambda = "λ",
        Var = "variable",
        Apply = "application",
        Frame = "frame",
        Grant = "grant",
        TestThen = "test: then",
        TestElse = "test: else",
        Fail = "fail",
        Finish = "empty:",
        Push = "push:",
        Call = "call:",
        PopFrame = "frame:",
        PopGrant = "grant:",
    }
}

pub type State<'a> = cesk::State<'a, Kont<'a>>;
pub type Step<'a> = cesk::Step<'a, Rule, Kont<'a>>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// A function is closed over the whole environment.
    #[inline]
    fn lambda<'a>(&self, function: &'a Function<'a>, env: Env<'a>, k: Kont<'a>) -> Step<'a> {
        Step::new(Rule::Lambda, Config::Value(Closure { function, env }, env, k))
    }

    /// A variable gives `σ(ρ(x))`.
    #[inline]
    fn variable<'a>(&self, s: &State<'a>, x: Name, env: Env<'a>, k: Kont<'a>) -> Option<Step<'a>> {
        let v = s.store.get(env, x)?;
        Some(Step::new(Rule::Var, Config::Value(v, env, k)))
    }

    /// An application starts with its operator.
    #[inline]
    fn application<'a>(
        &self,
        s: &State<'a>,
        m: Term<'a>,
        n: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        Step::new(Rule::Apply, Config::Term(m, env, k.extend(s.lab, Link::Push(n, env))))
    }

    /// A frame goes on top of the whole continuation, even in a tail call.
    #[inline]
    fn frame<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        Step::new(Rule::Frame, Config::Term(m, env, k.extend(s.lab, Link::Frame(r))))
    }

    /// So does a grant.
    #[inline]
    fn grant<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        Step::new(Rule::Grant, Config::Term(m, env, k.extend(s.lab, Link::Grant(r))))
    }

    /// A test asks the continuation.
    #[inline]
    fn test<'a>(
        &self,
        r: Permissions,
        m: Term<'a>,
        n: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        if self.ok(r, k) {
            Step { rule: Rule::TestThen, decision: Some(true), next: Config::Term(m, env, k) }
        } else {
            Step { rule: Rule::TestElse, decision: Some(false), next: Config::Term(n, env, k) }
        }
    }

    /// `fail` ends the run.
    #[inline]
    fn fail<'a>(&self) -> Step<'a> {
        Step::new(Rule::Fail, Config::Fail)
    }

    /// A value with nothing left to do is the result.
    #[inline]
    fn finish<'a>(&self, v: Closure<'a>) -> Step<'a> {
        Step::new(Rule::Finish, Config::Final(v))
    }

    /// The operand runs in the environment that was saved with it.
    #[inline]
    fn push<'a>(
        &self,
        s: &State<'a>,
        v: Closure<'a>,
        m: Term<'a>,
        saved: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        Step::new(Rule::Push, Config::Term(m, saved, k.extend(s.lab, Link::Call(v))))
    }

    /// A body runs in the continuation of its call, with the function and its argument in scope.
    #[inline]
    fn call<'a>(&self, s: &mut State<'a>, f: Closure<'a>, v: Closure<'a>, k: Kont<'a>) -> Step<'a> {
        let env = s.store.bind(s.lab, f.env, f.function.name, f);
        let env = s.store.bind(s.lab, env, f.function.param, v);
        Step::new(Rule::Call, Config::Term(f.function.body, env, k))
    }

    /// A value leaves a frame.
    #[inline]
    fn pop_frame<'a>(&self, v: Closure<'a>, env: Env<'a>, k: Kont<'a>) -> Step<'a> {
        Step::new(Rule::PopFrame, Config::Value(v, env, k))
    }

    /// A value leaves a grant.
    #[inline]
    fn pop_grant<'a>(&self, v: Closure<'a>, env: Env<'a>, k: Kont<'a>) -> Step<'a> {
        Step::new(Rule::PopGrant, Config::Value(v, env, k))
    }

    /// The rule for garbage collection, taken as far as it goes. Tells whether it applied.
    fn collect(&self, s: &mut State<'_>) -> bool {
        let Some(roots) = s.roots() else { return false };
        s.store.collect(roots)
    }

    /// `OK_fg⟨R, κ⟩`.
    fn ok(&self, mut r: Permissions, Kont(links): Kont<'_>) -> bool {
        for link in links.iter() {
            match link {
                _ if r.is_empty() => break,
                Link::Frame(held) if !r.is_subset(held) => return false,
                Link::Grant(granted) => r = r - granted,
                Link::Push(..) | Link::Call(_) | Link::Frame(_) => {}
            }
        }
        true
    }

    /// Any transition but garbage collection. It updates the store, and returns the rest.
    #[inline]
    fn step<'a>(&self, s: &mut State<'a>) -> Option<Step<'a>> {
        Some(match s.config {
            Config::Term(term, env, k) => match term.kind {
                Kind::Lambda(ref function) => self.lambda(function, env, k),
                Kind::Var(x) => self.variable(s, x, env, k)?,
                Kind::Apply(m, n) => self.application(s, m, n, env, k),
                Kind::Frame(r, m) => self.frame(s, r, m, env, k),
                Kind::Grant(r, m) => self.grant(s, r, m, env, k),
                Kind::Test(r, m, n) => self.test(r, m, n, env, k),
                Kind::Fail => self.fail(),
            },
            Config::Value(v, env, Kont(links)) => match links.pop() {
                None => self.finish(v),
                Some((Link::Push(m, saved), k)) => self.push(s, v, m, saved, Kont(k)),
                Some((Link::Call(f), k)) => self.call(s, f, v, Kont(k)),
                Some((Link::Frame(_), k)) => self.pop_frame(v, env, Kont(k)),
                Some((Link::Grant(_), k)) => self.pop_grant(v, env, Kont(k)),
            },
            Config::Final(_) | Config::Fail => return None,
        })
    }

    /// `Eval_fg`.
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        State::load(lab, term).run(fuel, |state| self.step(state))
    }
}
