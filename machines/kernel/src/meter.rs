//! The one hook between a running machine and everything that watches it.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use crate::rules::NO_RULE;
use crate::{AnyRule, Lab, Limit, Outcome, RuleName, RuleSet, Run, Trace, deep};

/// A run looks at the clock once in this many steps.
const STEPS_PER_GLANCE: u64 = 1_024;

/// Counts the steps of one run, ends it at a limit, and feeds rule coverage and traces.
///
/// The closures that describe states are called only while tracing.
pub struct Meter<'a, R> {
    lab: &'a Lab,
    first_slot: usize,
    previous_slot: Cell<usize>,
    steps: u64,
    fuel: u64,
    /// The step at which the fuel is out, or the clock is next looked at.
    next_pause: u64,
    memory_ceiling: usize,
    depth: usize,
    trace: Option<usize>,
    rules: PhantomData<R>,
}

impl<R> Drop for Meter<'_, R> {
    #[inline]
    fn drop(&mut self) {
        self.lab.longest_run.update(|longest| longest.max(self.steps));
    }
}

impl<'a, R: RuleName> Meter<'a, R> {
    /// Starts a run that may fire `fuel` rules.
    #[inline]
    pub fn start(lab: &'a Lab, fuel: u64) -> Self {
        Meter::start_in(lab, R::set(), fuel)
    }

    /// Runs a machine that gives a value, or else says how it ended.
    ///
    /// ```
    /// # use semoracle_kernel as semoracle;
    /// use semoracle::{Lab, Limit, Limits, Meter, Outcome, Run, rules};
    ///
    /// rules! { enum Rule in "spinner" { Spin = "spin" } }
    /// let run: Run<()> = Meter::run(&Lab::new(Limits::SEARCH), 5, |meter| {
    ///     loop {
    ///         meter.fire(Rule::Spin, |f| write!(f, "the same state"))?;
    ///     }
    /// });
    /// assert_eq!((run.outcome, run.steps), (Outcome::Unknown(Limit::Fuel), 5));
    /// ```
    #[inline]
    pub fn run<A>(
        lab: &'a Lab,
        fuel: u64,
        machine: impl FnOnce(&mut Self) -> Result<A, Outcome>,
    ) -> Run<A> {
        let mut meter = Meter::start(lab, fuel);
        Run::new(machine(&mut meter), meter.steps)
    }

    /// Reports that `rule` fired and led to `state`. Fails if that is past a limit.
    #[inline]
    pub fn fire(
        &mut self,
        rule: R,
        state: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> Result<(), Outcome> {
        self.count_step()?;
        self.note(rule);
        self.show_step(rule, state);
        Ok(())
    }

    /// Counts `rule` for coverage without taking a step: for a case within another rule.
    #[inline]
    pub fn note(&self, rule: R) {
        self.count(self.first_slot + rule.index());
    }
}

impl<'a> Meter<'a, AnyRule> {
    /// Starts a run of a machine whose rules were made at run time.
    #[doc(hidden)]
    #[inline]
    pub fn of_set(lab: &'a Lab, set: &'static RuleSet, fuel: u64) -> Self {
        Meter::start_in(lab, set, fuel)
    }
}

impl<'a, R> Meter<'a, R> {
    #[inline]
    fn start_in(lab: &'a Lab, set: &'static RuleSet, fuel: u64) -> Self {
        Meter {
            lab,
            first_slot: set.slots().start,
            previous_slot: Cell::new(NO_RULE),
            steps: 0,
            fuel,
            next_pause: fuel.min(STEPS_PER_GLANCE),
            memory_ceiling: lab.used() + lab.limits().memory,
            depth: 0,
            trace: lab.is_tracing().then(|| lab.start_trace(set.machine(), None)),
            rules: PhantomData,
        }
    }

    /// How many rules have fired.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Shows the state that the run starts in.
    #[inline]
    pub fn show_start(&self, state: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) {
        if self.trace.is_some() {
            self.record(&state, &|trace, state| trace.start = Some(state));
        }
    }

    /// Shows which part of the last state the next rule rewrites, so that reports can mark it.
    ///
    /// `context` prints that state as it was shown, but with [`Name::HOLE`](crate::Name::HOLE) in
    /// place of the redex. Call it before the rule is fired.
    #[inline]
    pub fn show_redex(&self, context: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) {
        if let Some(trace) = self.trace {
            self.lab.record_redex(trace, &fmt::from_fn(context));
        }
    }

    /// Like [`Meter::fire`], for a rule that may belong to a machine that this one extends.
    #[inline]
    pub fn fire_any(
        &mut self,
        rule: AnyRule,
        state: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> Result<(), Outcome> {
        self.count_step()?;
        self.note_any(rule);
        self.show_step(rule, state);
        Ok(())
    }

    #[inline(always)]
    fn count_step(&mut self) -> Result<(), Outcome> {
        if self.steps == self.next_pause {
            self.pause()?;
        }
        if self.lab.used() > self.memory_ceiling {
            return Err(Outcome::Unknown(Limit::Memory));
        }
        self.steps += 1;
        Ok(())
    }

    #[cold]
    fn pause(&mut self) -> Result<(), Outcome> {
        if self.steps == self.fuel {
            return Err(Outcome::Unknown(Limit::Fuel));
        }
        self.lab.has_time()?;
        self.next_pause = self.fuel.min(self.steps + STEPS_PER_GLANCE);
        Ok(())
    }

    #[inline(always)]
    fn show_step(
        &self,
        rule: impl Into<AnyRule>,
        state: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
    ) {
        if self.trace.is_some() && self.lab.keeps_steps {
            let rule = rule.into().name();
            self.record(&state, &|trace, state| trace.add_step(rule, state, self.depth));
        }
    }

    /// Like [`Meter::note`], for a rule of any set.
    #[inline]
    pub fn note_any(&self, rule: AnyRule) {
        self.count(rule.slot());
    }

    #[inline(always)]
    fn count(&self, slot: usize) {
        self.lab.coverage.borrow_mut().count(self.previous_slot.replace(slot), slot);
    }

    /// Reports a moment that every machine of the calculus passes through, in their shared notation.
    #[inline]
    pub fn checkpoint(
        &self,
        rule: impl Into<AnyRule>,
        view: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
    ) {
        if self.trace.is_some() {
            let rule = rule.into().name();
            self.record(&view, &|trace, view| trace.add_checkpoint(rule, view, self.depth));
        }
    }

    /// Derives the premises of a rule, one level deeper, without overflowing the stack.
    /// `meter` finds this meter in the machine that owns it.
    #[inline(always)]
    pub fn nested<M, T>(
        machine: &mut M,
        meter: impl Fn(&mut M) -> &mut Self,
        premises: impl FnOnce(&mut M) -> Result<T, Outcome>,
    ) -> Result<T, Outcome> {
        let outer = meter(machine);
        if outer.depth == outer.lab.limits().depth {
            return Err(Outcome::Unknown(Limit::Depth));
        }
        outer.depth += 1;
        let result = deep(|| premises(machine));
        meter(machine).depth -= 1;
        result
    }

    #[cold]
    #[inline(never)]
    fn record(
        &self,
        describe: &dyn Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
        keep: &dyn Fn(&mut Trace, String),
    ) {
        if let Some(index) = self.trace {
            self.lab.record(index, &fmt::from_fn(describe), keep);
        }
    }
}
