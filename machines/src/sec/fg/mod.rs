//! The FG machine (Figure 4.1), in which every frame and grant lengthens the continuation.

pub mod mutants;

use std::fmt::{self, Display};

use super::cesk::{self, Closure, Config, Continuation, Env};
use super::{Answer, Kind, Permissions, Term};
use crate::{Lab, List, Run, rules};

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

#[derive(Clone, Copy)]
pub enum Link<'a> {
    Push(Term<'a>, Env<'a>),
    Call(Closure<'a>),
    Frame(Permissions),
    Grant(Permissions),
}

/// `κ`, innermost link first.
#[derive(Clone, Copy)]
pub struct Kont<'a>(pub List<'a, Link<'a>>);

pub type State<'a> = cesk::State<'a, Kont<'a>>;
pub type Step<'a> = cesk::Step<'a, Rule, Kont<'a>>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `Eval_fg`.
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        State::load(lab, term).run(fuel, |state| self.step(state))
    }

    /// Any transition but garbage collection. It updates the store, and returns the rest.
    #[inline]
    fn step<'a>(&self, s: &mut State<'a>) -> Option<Step<'a>> {
        let lab = s.lab;
        let push = |link, Kont(k): Kont<'a>| Kont(k.push(lab, link));
        let (rule, next) = match s.config {
            Config::Term(term, env, k) => match term.kind {
                Kind::Lambda(ref function) => {
                    (Rule::Lambda, Config::Value(Closure { function, env }, env, k))
                }
                Kind::Var(x) => (Rule::Var, Config::Value(s.store.get(env, x)?, env, k)),
                Kind::Apply(m, n) => {
                    (Rule::Apply, Config::Term(m, env, push(Link::Push(n, env), k)))
                }
                Kind::Frame(r, m) => {
                    (Rule::Frame, Config::Term(m, env, push(Link::Frame(r), self.under_frame(k))))
                }
                Kind::Grant(r, m) => (Rule::Grant, Config::Term(m, env, push(Link::Grant(r), k))),
                Kind::Test(r, m, _) if self.ok(r, k) => {
                    return Some((Rule::TestThen, Some(true), Config::Term(m, env, k)));
                }
                Kind::Test(_, _, n) => {
                    return Some((Rule::TestElse, Some(false), Config::Term(n, env, k)));
                }
                Kind::Fail => (Rule::Fail, Config::Fail),
            },
            Config::Value(v, env, Kont(k)) => {
                match k.pop().map(|(link, rest)| (link, Kont(rest))) {
                    None => (Rule::Finish, Config::Final(v)),
                    Some((Link::Push(m, saved), k)) => (
                        Rule::Push,
                        Config::Term(m, self.operand_env(env, saved), push(Link::Call(v), k)),
                    ),
                    Some((Link::Call(f), k)) => {
                        let env = s.store.bind(lab, f.env, f.function.name, f);
                        (
                            Rule::Call,
                            Config::Term(
                                f.function.body,
                                s.store.bind(lab, env, f.function.param, v),
                                k,
                            ),
                        )
                    }
                    Some((Link::Frame(_), k)) => (Rule::PopFrame, Config::Value(v, env, k)),
                    Some((Link::Grant(_), k)) => (Rule::PopGrant, Config::Value(v, env, k)),
                }
            }
            Config::Final(_) | Config::Fail => return None,
        };
        Some((rule, None, next))
    }

    /// The rule for garbage collection, taken as far as it goes. Tells whether it applied.
    fn collect(&self, s: &mut State<'_>) -> bool {
        s.roots().is_some_and(|roots| s.store.collect(roots))
    }

    /// A new frame goes on top of the whole continuation, even in a tail call.
    #[inline]
    fn under_frame<'a>(&self, k: Kont<'a>) -> Kont<'a> {
        k
    }

    /// The operand runs in the environment that `push` saved.
    #[inline]
    fn operand_env<'a>(&self, _current: Env<'a>, saved: Env<'a>) -> Env<'a> {
        saved
    }

    /// `OK_fg⟨R, κ⟩`.
    fn ok(&self, r: Permissions, Kont(k): Kont<'_>) -> bool {
        let still_needed = |r: Permissions, link| match link {
            _ if r.is_empty() => Err(true),
            Link::Push(..) | Link::Call(_) => Ok(r),
            Link::Frame(has) => r.is_subset(has).then_some(r).ok_or(false),
            Link::Grant(granted) => Ok(r - granted),
        };
        k.iter().try_fold(r, still_needed).err().unwrap_or(true)
    }
}

impl<'a> Continuation<'a> for Kont<'a> {
    const EMPTY: Self = Kont(List::EMPTY);

    fn environments(self) -> impl Iterator<Item = Env<'a>> {
        self.0.iter().filter_map(|link| match link {
            Link::Push(_, env) | Link::Call(Closure { env, .. }) => Some(env),
            Link::Frame(_) | Link::Grant(_) => None,
        })
    }

    fn space(self) -> usize {
        let of_link = |link| match link {
            Link::Push(_, env) => 1 + Env::len(env),
            Link::Call(v) => 1 + v.space(),
            Link::Frame(r) | Link::Grant(r) => 1 + r.len(),
        };
        1 + self.0.iter().map(of_link).sum::<usize>()
    }
}

impl Display for Kont<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|link| match link {
            Link::Push(m, env) => write!(f, "⟨push: {m}, {env}, "),
            Link::Call(v) => write!(f, "⟨call: {v}, "),
            Link::Frame(r) => write!(f, "⟨frame: {r}, "),
            Link::Grant(r) => write!(f, "⟨grant: {r}, "),
        })?;
        write!(f, "⟨⟩{}", "⟩".repeat(self.0.iter().count()))
    }
}
