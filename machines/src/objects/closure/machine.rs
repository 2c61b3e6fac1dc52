//! What a derivation threads through its premises: the store, and the meter that watches it.

use std::fmt::{self, Display, Formatter};

use super::unload::{self, Rules as _};
use super::{Closure, Derived, Initial, Rule, Stack, Terminal, Value};
use crate::objects::{Config, Loc, Store, Term, print};
use crate::{Lab, Meter, Outcome, Run};

/// A derivation in progress.
pub struct Machine<'a> {
    pub lab: &'a Lab,
    /// `Σ`. Each premise starts from the store that the last one left, so one copy is enough.
    pub store: Store<'a, Closure<'a>>,
    meter: Meter<'a, Rule>,
}

impl<'a> Machine<'a> {
    #[inline]
    pub(super) fn start(lab: &'a Lab, start: &Initial<'a>, fuel: u64) -> Self {
        let meter = Meter::start(lab, fuel);
        Machine { lab, store: start.store.clone(), meter }
    }

    #[inline]
    pub(super) fn finish(self, result: Derived<'a>) -> Run<Terminal<'a>> {
        Run::new(result.map(|value| Terminal { value, store: self.store }), self.meter.steps())
    }

    /// Applies a rule that evaluates no other term.
    #[inline(always)]
    pub(super) fn axiom(
        &mut self,
        rule: Rule,
        (stack, term): (Stack<'a>, Term<'a>),
        conclude: impl FnOnce(&mut Self) -> Derived<'a>,
    ) -> Derived<'a> {
        self.meter.fire(rule, |f| super::print::goal(f, stack, term, &self.store))?;
        conclude(self)
    }

    /// Applies a rule whose premises are derived one level deeper.
    #[inline(always)]
    pub(super) fn rule(
        &mut self,
        rule: Rule,
        goal: (Stack<'a>, Term<'a>),
        premises: impl FnOnce(&mut Self) -> Derived<'a>,
    ) -> Derived<'a> {
        self.axiom(rule, goal, |m| Meter::nested(m, |m| &mut m.meter, premises))
    }

    /// Reports the reduction of a redex to `loc`, and gives that as a value.
    #[inline]
    pub fn reduced_to(&self, rule: Rule, loc: Loc) -> Value<'a> {
        let value = Value::Loc(loc);
        self.meter.checkpoint(rule, |f| {
            let reduct = Terminal { value, store: self.store.clone() };
            self.show(f, unload::Paper.terminal(self.lab, &reduct))
        });
        value
    }

    /// Reports the reduction of a redex to the body `term` under `stack`.
    #[inline]
    pub fn entering(&self, rule: Rule, stack: Stack<'a>, term: Term<'a>) {
        self.meter.checkpoint(rule, |f| {
            let reduct = Initial { stack, term, store: self.store.clone() };
            self.show(f, unload::Paper.initial(self.lab, &reduct))
        });
    }

    fn show(&self, f: &mut Formatter<'_>, unloaded: Result<Config<'a>, Outcome>) -> fmt::Result {
        match unloaded {
            Ok(c) => print::checkpoint(self.lab, c.term, &c.store).fmt(f),
            Err(Outcome::Unknown(_)) => f.write_str("(too large to show)"),
            Err(_) => f.write_str("(does not unload)"),
        }
    }
}
