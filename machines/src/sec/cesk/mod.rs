//! What the FG and CM machines have in common: all of a configuration but its continuation,
//! `Evalₓ` (Definition 2), and the measures of section 4.6.

mod store;

pub use store::{Closure, Env, Location, Store};

use std::fmt::{self, Display};

use super::{Answer, Decisions, Kind, Permissions, Term};
use crate::{Lab, Meter, Name, Outcome, RuleName, Run};

/// A configuration with continuations `K`. Its store is kept beside it.
#[derive(Clone, Copy, PartialEq)]
pub enum Config<'a, K> {
    /// `⟨M, ρ, σ, κ⟩`
    Term(Term<'a>, Env<'a>, K),
    /// `⟨V, ρ, σ, κ⟩`
    Value(Closure<'a>, Env<'a>, K),
    /// `⟨V, σ⟩`
    Final(Closure<'a>),
    Fail,
}

/// A transition, and where it leads.
#[derive(Clone, Copy)]
pub struct Step<'a, R, K> {
    pub rule: R,
    /// If the rule is one for `test`, whether the test succeeded.
    pub decision: Option<bool>,
    pub next: Config<'a, K>,
}

impl<'a, R, K> Step<'a, R, K> {
    /// A transition that decides no `test`.
    #[inline]
    pub fn new(rule: R, next: Config<'a, K>) -> Self {
        Step { rule, decision: None, next }
    }
}

pub trait Continuation<'a>: Copy + Display {
    /// `emptyₓ`.
    const EMPTY: Self;

    /// The environments that it keeps alive.
    fn environments(self) -> impl Iterator<Item = Env<'a>>;

    /// `space(κ)`.
    fn space(self) -> usize;
}

/// A machine on its way.
pub struct State<'a, K> {
    pub lab: &'a Lab,
    pub config: Config<'a, K>,
    pub store: Store<'a>,
    /// 𝒫.
    pub permissions: Permissions,
}

impl<'a, K: Continuation<'a>> State<'a, K> {
    /// `ℒₓ`, after annotation.
    #[inline]
    pub fn load(lab: &'a Lab, term: Term<'a>) -> Self {
        let config = Config::Term(term, Env::EMPTY, K::EMPTY);
        State { lab, config, store: Store::new(lab), permissions: term.permissions() }
    }

    /// `Evalₓ`, with `step` for `↦ₓ` and no garbage collection.
    #[inline]
    pub fn run<R: RuleName>(
        mut self,
        fuel: u64,
        step: impl Fn(&mut Self) -> Option<Step<'a, R, K>>,
    ) -> Run<Answer<'a>> {
        let mut meter = Meter::start(self.lab, fuel);
        let mut decisions = Decisions::new(self.lab);
        meter.show_start(|f| self.fmt(f));
        loop {
            // A step may change the store, so the redex is shown first.
            meter.show_redex(|f| self.around_control().fmt(f));
            let Some(Step { rule, decision, next }) = step(&mut self) else { break };
            self.config = next;
            if let Some(succeeded) = decision {
                decisions.record(&meter, rule, succeeded);
            }
            if let Err(limit) = meter.fire(rule, |f| self.fmt(f)) {
                return Run::new(Err(limit), meter.steps());
            }
        }
        let (outcome, result) = match self.config {
            Config::Final(v) => (Outcome::Value, self.store.unload(self.lab, v)),
            Config::Fail => (Outcome::Error, Ok(Kind::Fail.term(self.lab))),
            _ => (Outcome::Stuck, Err(Outcome::Stuck)),
        };
        Run { outcome, steps: meter.steps(), answer: Some(result) }
            .unload(|result| Ok(decisions.answer(result?)))
    }

    /// The locations that the rule for garbage collection must keep, if it applies at all.
    pub fn roots(&self) -> Option<Vec<Env<'a>>> {
        let Config::Value(v, env, k) = self.config else { return None };
        Some([v.env, env].into_iter().chain(k.environments()).collect())
    }

    /// `space(C)`, with `of_continuation` for `space(κ)`.
    pub fn space_by(&self, of_continuation: impl Fn(K) -> usize) -> usize {
        match self.config {
            Config::Fail => 1,
            Config::Final(v) => v.space() + self.store.space(),
            Config::Term(_, env, k) => env.len() + of_continuation(k) + self.store.space(),
            Config::Value(v, env, k) => {
                v.space() + env.len() + of_continuation(k) + self.store.space()
            }
        }
    }

    /// `space(C)`.
    pub fn space(&self) -> usize {
        self.space_by(K::space)
    }
}

impl<K: Display> State<'_, K> {
    /// The state as it prints, with `•` for its term or value.
    pub fn around_control(&self) -> impl Display {
        fmt::from_fn(move |f| match &self.config {
            Config::Term(_, env, k) | Config::Value(_, env, k) => {
                write!(f, "⟨{}, {env}, {}, {k}⟩", Name::HOLE, self.store)
            }
            Config::Final(_) | Config::Fail => self.fmt(f),
        })
    }
}

impl<K: Display> Display for State<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.config {
            Config::Term(m, env, k) => write!(f, "⟨{m}, {env}, {}, {k}⟩", self.store),
            Config::Value(v, env, k) => write!(f, "⟨{v}, {env}, {}, {k}⟩", self.store),
            Config::Final(v) => write!(f, "⟨{v}, {}⟩", self.store),
            Config::Fail => f.write_str("fail"),
        }
    }
}
