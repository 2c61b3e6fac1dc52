//! The one hook between a running machine and everything that watches it.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use super::rules::NO_RULE;
use super::{AnyRule, Lab, Limit, Outcome, RuleName, Run, Trace, TraceStep, deep};

/// Counts the steps of one run, ends it at a limit, and feeds rule coverage and traces.
///
/// The closures that describe states are called only while tracing.
pub struct Meter<'a, R> {
    lab: &'a Lab,
    first_slot: usize,
    previous_slot: Cell<usize>,
    steps: u64,
    fuel: u64,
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
        let trace = lab.tracing.get().then(|| {
            let mut traces = lab.traces.borrow_mut();
            traces.push(Trace { machine: R::set().machine(), ..Trace::default() });
            traces.len() - 1
        });
        Meter {
            lab,
            first_slot: R::set().slots().start,
            previous_slot: Cell::new(NO_RULE),
            steps: 0,
            fuel,
            memory_ceiling: lab.used() + lab.limits().memory,
            depth: 0,
            trace,
            rules: PhantomData,
        }
    }

    /// Runs a machine that gives a value, or else says how it ended.
    ///
    /// ```
    /// use semoracle_machines::{Lab, Limit, Limits, Meter, Outcome, Run, rules};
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

    /// How many rules have fired.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Shows the state that the run starts in.
    #[inline]
    pub fn show_start(&self, state: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) {
        if self.trace.is_some() {
            self.record(&state, |trace, state| trace.start = Some(state));
        }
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
        if self.steps == self.fuel {
            return Err(Outcome::Unknown(Limit::Fuel));
        }
        if self.lab.used() > self.memory_ceiling {
            return Err(Outcome::Unknown(Limit::Memory));
        }
        self.steps += 1;
        Ok(())
    }

    #[inline(always)]
    fn show_step(
        &self,
        rule: impl Into<AnyRule>,
        state: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
    ) {
        if self.trace.is_some() && self.lab.keeps_steps {
            self.record(&state, |trace, state| trace.steps.push(self.line(trace, rule, state)));
        }
    }

    /// Like [`Meter::note`], for a rule of any set.
    #[inline]
    pub fn note_any(&self, rule: AnyRule) {
        self.count(rule.slot());
    }

    /// Counts `rule` for coverage without taking a step: for a case within another rule.
    #[inline]
    pub fn note(&self, rule: R) {
        self.count(self.first_slot + rule.index());
    }

    #[inline(always)]
    fn count(&self, slot: usize) {
        self.lab.counts[slot].update(|count| count + 1);
        self.lab.pairs.visit(self.previous_slot.replace(slot), slot);
    }

    /// Reports a moment that every machine of the calculus passes through, in their shared notation.
    #[inline]
    pub fn checkpoint(
        &self,
        rule: impl Into<AnyRule>,
        view: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
    ) {
        if self.trace.is_some() {
            self.record(&view, |trace, view| trace.checkpoints.push(self.line(trace, rule, view)));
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

    fn line(&self, trace: &Trace, rule: impl Into<AnyRule>, state: String) -> TraceStep {
        TraceStep { rule: rule.into().name(), state, depth: self.depth, after: trace.steps.len() }
    }

    #[cold]
    #[inline(never)]
    fn record(
        &self,
        describe: &dyn Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
        keep: impl FnOnce(&mut Trace, String),
    ) {
        if let Some(index) = self.trace {
            self.lab.record(index, &fmt::from_fn(describe), keep);
        }
    }
}
