//! The per-thread workspace of machines: an arena, limits, rule counters and traces.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::time::Instant;

use bumpalo::Bump;

use crate::coverage::Coverage;
use crate::{Limit, Outcome, RulePair, RuleSet, Trace, clipped};

/// How many causes of one run are kept, and how many bytes of each.
const MOST_CAUSES: usize = 16;
const CAUSE_BYTES: usize = 400;

/// A growable vector in the arena.
pub type ArenaVec<'a, T> = bumpalo::collections::Vec<'a, T>;

/// Runs `f`, on a new stack segment if this one is nearly full.
///
/// Every function that recurses over a term goes through this, so no input overflows the stack.
#[inline(always)]
pub fn deep<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, f)
}

/// Builds terms that last for the rest of the process. Call it once, in a `LazyLock`.
pub fn constant<T>(build: impl FnOnce(&'static Lab) -> T) -> T {
    build(Box::leak(Box::new(Lab::with_arena(Bump::new(), Limits::RUN))))
}

/// What one run of one machine may use, besides its fuel.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Nodes in a term or state, counted as a tree.
    pub size: usize,
    /// Bytes of arena.
    pub memory: usize,
    /// Height of a derivation.
    pub depth: usize,
}

impl Limits {
    /// For generated cases, where giving up early is better than stalling the search.
    pub const SEARCH: Limits = Limits { size: 5_000, memory: 2 << 20, depth: 20_000 };
    /// For a program that a user asked for.
    pub const RUN: Limits = Limits { size: 5_000_000, memory: 256 << 20, depth: 500_000 };
}

/// Where terms live and where machines report to. One per thread, reset between cases.
///
/// The arena never runs destructors, so it takes only `Copy` values.
pub struct Lab {
    arena: Bump,
    limits: Limits,
    deadline: Option<Instant>,
    is_overdue: Cell<bool>,
    /// What machines have explained, if anybody listens.
    causes: RefCell<Option<Vec<String>>>,
    pub(crate) coverage: RefCell<Coverage>,
    pub(crate) longest_run: Cell<u64>,
    /// Bytes of arena that went into showing redexes. They count toward no limit of a run.
    pub(crate) redex_bytes: Cell<usize>,
    pub(crate) tracing: Cell<bool>,
    pub(crate) keeps_steps: bool,
    pub(crate) traces: RefCell<Vec<Trace>>,
}

impl Lab {
    /// An empty lab that does not trace.
    pub fn new(limits: Limits) -> Lab {
        // One chunk holds any generated case, so `used` does not depend on earlier cases.
        // Pages that are never touched cost no memory.
        Lab::with_arena(Bump::with_capacity(16 * Limits::SEARCH.memory), limits)
    }

    fn with_arena(arena: Bump, limits: Limits) -> Lab {
        Lab {
            arena,
            limits,
            deadline: None,
            is_overdue: Cell::new(false),
            causes: RefCell::default(),
            coverage: RefCell::default(),
            longest_run: Cell::new(0),
            redex_bytes: Cell::new(0),
            tracing: Cell::new(false),
            keeps_steps: true,
            traces: RefCell::default(),
        }
    }

    /// An empty lab that records a trace of every run.
    #[doc(hidden)]
    pub fn tracing(limits: Limits) -> Lab {
        let lab = Lab::new(limits);
        lab.tracing.set(true);
        lab
    }

    /// Like [`Lab::tracing`], but leaves out the steps, which are most of a long trace.
    #[doc(hidden)]
    pub fn tracing_checkpoints(limits: Limits) -> Lab {
        Lab { keeps_steps: false, ..Lab::tracing(limits) }
    }

    /// Frees every term, and keeps the memory and the rule counts.
    #[inline]
    pub fn reset(&mut self) {
        self.arena.reset();
        self.longest_run.set(0);
        self.redex_bytes.set(0);
        self.traces.get_mut().clear();
    }

    /// Moves `value` into the arena.
    #[inline(always)]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.arena.alloc(value)
    }

    /// Copies `values` into the arena.
    #[inline]
    pub fn copy<T: Copy>(&self, values: &[T]) -> &mut [T] {
        self.arena.alloc_slice_copy(values)
    }

    /// Copies `text` into the arena.
    #[inline]
    pub fn text(&self, text: &str) -> &str {
        self.arena.alloc_str(text)
    }

    /// Collects `values` into the arena.
    #[inline]
    pub fn collect<T: Copy>(&self, values: impl ExactSizeIterator<Item = T>) -> &[T] {
        self.arena.alloc_slice_fill_iter(values)
    }

    /// `length` copies of `value` in the arena, to be filled in.
    #[doc(hidden)]
    #[inline]
    pub fn filled<T: Copy>(&self, length: usize, value: T) -> &mut [T] {
        self.arena.alloc_slice_fill_copy(length, value)
    }

    /// Collects `values` into the arena, or stops at the first error.
    #[inline]
    pub fn try_collect<T: Copy, E>(
        &self,
        values: impl ExactSizeIterator<Item = Result<T, E>>,
    ) -> Result<&[T], E> {
        self.arena.alloc_slice_try_fill_iter(values).map(|slice| &*slice)
    }

    /// An empty vector in the arena.
    #[inline]
    pub fn vec<T: Copy>(&self) -> ArenaVec<'_, T> {
        ArenaVec::new_in(&self.arena)
    }

    /// An empty vector in the arena, with room for `capacity` values.
    #[doc(hidden)]
    #[inline]
    pub fn vec_for<T: Copy>(&self, capacity: usize) -> ArenaVec<'_, T> {
        ArenaVec::with_capacity_in(capacity, &self.arena)
    }

    /// The limits of each run.
    #[inline]
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Gives up on a term or state of `size` nodes if that is past the limit.
    ///
    /// Terms share subterms, so one that is cheap to build can be too large to print or compare.
    #[inline]
    pub fn fits(&self, size: usize) -> Result<(), Outcome> {
        if size <= self.limits.size { Ok(()) } else { Err(Outcome::Unknown(Limit::Size)) }
    }

    /// Gives up on work outside a run, such as unloading, once the arena holds what several runs may.
    #[inline]
    pub fn has_room(&self) -> Result<(), Outcome> {
        if self.used() <= 8 * self.limits.memory {
            Ok(())
        } else {
            Err(Outcome::Unknown(Limit::Memory))
        }
    }

    /// Says why the run is about to be stuck or in error, or why it refuses something and goes on.
    /// `run` shows that, and only then is `cause` called.
    #[inline]
    pub fn explain(&self, cause: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) {
        if self.causes.borrow().is_some() {
            self.add_cause(&fmt::from_fn(cause));
        }
    }

    #[cold]
    fn add_cause(&self, cause: &dyn fmt::Display) {
        // Nobody listens while the cause is printed, as that may run machines.
        let Some(mut causes) = self.causes.take() else { return };
        if causes.len() < MOST_CAUSES {
            let cause = self.quietly(|| clipped(cause, CAUSE_BYTES));
            if !causes.contains(&cause) {
                causes.push(cause);
            }
        }
        self.causes.replace(Some(causes));
    }

    /// Runs `run`, and gives what it explained too.
    #[doc(hidden)]
    pub fn listening<T>(&self, run: impl FnOnce() -> T) -> (T, Vec<String>) {
        let outer = self.causes.replace(Some(Vec::new()));
        let result = run();
        (result, self.causes.replace(outer).unwrap_or_default())
    }

    /// From `deadline` on, long runs end as unknown.
    #[doc(hidden)]
    pub fn stop_at(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
        self.is_overdue.set(false);
    }

    /// Looks at the clock, and gives up if the deadline has come.
    #[doc(hidden)]
    pub fn has_time(&self) -> Result<(), Outcome> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.is_overdue.set(true);
            return Err(Outcome::Unknown(Limit::Time));
        }
        Ok(())
    }

    /// Whether anything has given up for lack of time.
    #[doc(hidden)]
    #[inline]
    pub fn is_overdue(&self) -> bool {
        self.is_overdue.get()
    }

    /// Bytes of arena in use.
    #[doc(hidden)]
    #[inline]
    pub fn used(&self) -> usize {
        self.arena.allocated_bytes() - self.arena.chunk_capacity() - self.redex_bytes.get()
    }

    /// How often each rule of `set` has fired since the last call, which starts the count anew.
    #[doc(hidden)]
    pub fn take_counts(&self, set: &'static RuleSet) -> impl Iterator<Item = u64> {
        set.slots().map(|slot| self.coverage.borrow_mut().take_count(slot))
    }

    /// Counts the rule in `slot`, which follows the one in `previous`, for a machine with no meter.
    #[doc(hidden)]
    #[inline(always)]
    pub fn count_rule(&self, previous: usize, slot: usize) {
        self.coverage.borrow_mut().count(previous, slot);
    }

    /// Notes that a run with no meter took `steps`.
    #[doc(hidden)]
    #[inline]
    pub fn note_run(&self, steps: u64) {
        self.longest_run.update(|longest| longest.max(steps));
    }

    /// Adds the trace of a run with no meter. `record` is given a function that adds a step, by its
    /// rule, depth and state, and says whether there is room for more.
    #[doc(hidden)]
    pub fn add_trace(
        &self,
        machine: &'static str,
        start: &dyn fmt::Display,
        record: impl FnOnce(&dyn Fn(&'static str, usize, &dyn fmt::Display) -> bool),
    ) {
        let index = self.start_trace(machine, None);
        self.record(index, start, &|trace, state| trace.start = Some(state));
        record(&|rule, depth, state| {
            self.record(index, state, &|trace, state| trace.add_step(rule, state, depth));
            !self.traces.borrow()[index].truncated
        });
    }

    /// Starts to watch for pairs of consecutive rules, with none seen so far.
    #[doc(hidden)]
    pub fn watch_pairs(&mut self) {
        self.coverage.get_mut().watch_pairs();
    }

    /// The pairs of consecutive rules that have fired for the first time since the last call.
    #[doc(hidden)]
    #[inline]
    pub fn take_new_pairs(&self) -> Vec<RulePair> {
        self.coverage.borrow_mut().take_new_pairs()
    }

    /// The most steps that a run has taken since the last reset.
    #[doc(hidden)]
    #[inline]
    pub fn longest_run(&self) -> u64 {
        self.longest_run.get()
    }

    /// The traces of the runs so far, in the order that they started.
    #[doc(hidden)]
    pub fn take_traces(&self) -> Vec<Trace> {
        self.traces.take()
    }

    /// Whether runs are being traced.
    #[inline]
    pub fn is_tracing(&self) -> bool {
        self.tracing.get()
    }

    /// Runs `f` with tracing off, for helper runs that would drown the trace of interest.
    #[inline]
    pub fn quietly<T>(&self, f: impl FnOnce() -> T) -> T {
        let tracing = self.tracing.replace(false);
        let result = f();
        self.tracing.set(tracing);
        result
    }
}
