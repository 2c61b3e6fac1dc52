//! Runs compiled rules.
//!
//! A call finds all its answers before its caller goes on. So the stack is as deep as the derivation,
//! and equal answers are followed once. A search that is cut short fails, and raises a *doubt*:
//! whoever would draw a conclusion from a failure first looks whether a doubt was raised meanwhile.

mod operations;
mod run;
mod sequences;
mod table;
mod unify;
mod walk;

use semoracle_kernel::{ArenaVec, Limit, deep};

pub use walk::Transition;

use crate::compile::code::{Block, Code, End, Procedure, ProcedureId};
use crate::model::RelationKind;
use crate::term::{NOTHING, Term};
use crate::terms::Terms;

/// How much work a run may do for each step that it may take, and at the least.
const WORK_PER_STEP: u64 = 60;
const LEAST_WORK: u64 = 10_000;

/// What a run gets besides if the rules need tables, whose rounds are no steps.
const TABLE_WORK: u64 = 50_000;

/// The memory and the clock are looked at once in this much work.
const WORK_PER_GLANCE: u64 = 512;

/// A node is several times the size of one in a machine that is written by hand.
const MEMORY_FACTOR: usize = 4;

pub struct Solver<'a> {
    pub terms: Terms<'a>,
    pub code: &'a Code,
    /// Those of every running procedure, the outermost first.
    registers: ArenaVec<'a, Term<'a>>,
    /// The answers that running procedures have found. Each is its outputs, and then what it bound.
    answers: ArenaVec<'a, Term<'a>>,
    /// The splits that running operations have yet to try.
    splits: ArenaVec<'a, [Term<'a>; 2]>,
    bindings: unify::Bindings<'a>,
    tables: Option<Box<table::Tables<'a>>>,
    /// How many searches have been cut short, and why the last one was.
    doubts: u64,
    cause: Limit,
    fuel: u64,
    /// The steps of walks, and the calls of judgments outside walks that no table answers.
    pub steps: u64,
    most_work: u64,
    /// What it is put down to if the work runs out.
    exhaustion: Limit,
    /// How many times the bounds of tables have been raised.
    table_level: usize,
    next_glance: u64,
    most_memory: usize,
    deepest: usize,
    /// How many procedures are running, and how many blocks.
    depth: usize,
    nesting: usize,
    /// How many walks are running.
    walks: usize,
    /// Where the registers of the outermost rule start.
    outermost: usize,
    /// Whether rules are counted for coverage, and the slot of the last one that was.
    counts_rules: bool,
    last_slot: usize,
    /// Whether a walk has found that every path goes round for ever.
    pub has_looped: bool,
    /// The steps of the outermost walks, if the code gives proofs.
    pub transitions: Vec<Transition<'a>>,
    probe: Option<Progress<'a>>,
}

/// The furthest stage that a probe has come to, with its registers then.
pub type Progress<'a> = (usize, Vec<Term<'a>>);

/// One running block whose answers are collected.
struct Frame {
    base: usize,
    first_answer: usize,
    /// The length of the trail, and the number of doubts, at its start.
    trail: usize,
    doubts: u64,
    wants: Wants,
    /// How many of an answer's terms tell it from another.
    compared: usize,
    is_goal: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Wants {
    /// Every answer, each once.
    Distinct,
    /// Every answer, even twice.
    All,
    /// One is as good as all, if it binds no unknown.
    Any,
    /// The first, if nothing before it is in doubt. If it binds one of this many unknowns, a later
    /// clause might have bound it otherwise.
    First(usize),
}

/// The answers of a call.
#[derive(Clone, Copy)]
pub struct Answers<'a> {
    terms: &'a [Term<'a>],
    width: usize,
}

impl<'a> Answers<'a> {
    pub fn len(self) -> usize {
        self.terms.len() / self.width
    }

    pub fn is_empty(self) -> bool {
        self.terms.is_empty()
    }

    /// The outputs of each, and what it binds, for [`Solver::replay`].
    pub fn iter(self) -> impl DoubleEndedIterator<Item = (&'a [Term<'a>], Term<'a>)> {
        self.terms
            .chunks_exact(self.width)
            .map(move |one| (&one[..self.width - 1], one[self.width - 1]))
    }
}

impl<'a> Solver<'a> {
    pub fn new(terms: Terms<'a>, code: &'a Code, fuel: u64) -> Solver<'a> {
        let most_memory = terms.lab.used() + MEMORY_FACTOR * terms.lab.limits().memory;
        // Calls of functions are no steps, so one that recurs for ever is stopped by its depth.
        let deepest =
            terms.lab.limits().depth.min(
                usize::try_from(fuel).unwrap_or(usize::MAX).saturating_mul(2).saturating_add(200),
            );
        let lab = terms.lab;
        let mut solver = Solver {
            deepest,
            terms,
            code,
            registers: lab.vec_for(160),
            answers: lab.vec_for(16),
            splits: lab.vec_for(16),
            bindings: unify::Bindings::default(),
            tables: None,
            doubts: 0,
            cause: Limit::Fuel,
            fuel,
            steps: 0,
            most_work: 0,
            exhaustion: Limit::Fuel,
            table_level: 0,
            next_glance: 0,
            most_memory,
            depth: 0,
            nesting: 0,
            walks: 0,
            outermost: 0,
            counts_rules: true,
            last_slot: 0,
            has_looped: false,
            transitions: Vec::new(),
            probe: None,
        };
        solver.refuel();
        solver
    }

    /// For generators, whose runs say nothing of what a claim has tested.
    pub fn without_coverage(self) -> Self {
        Solver { counts_rules: false, ..self }
    }

    /// Allows as many steps, and as much work, as at the start. Memory is not given back.
    pub fn refuel(&mut self) {
        let for_tables = if self.code.has_tables { TABLE_WORK } else { 0 };
        self.refuel_for(
            self.fuel.saturating_mul(WORK_PER_STEP).max(LEAST_WORK).saturating_add(for_tables),
        );
    }

    pub fn refuel_for(&mut self, work: u64) {
        self.most_work = self.terms.work.get().saturating_add(work);
        self.next_glance = self.terms.work.get() + WORK_PER_GLANCE;
        self.exhaustion = Limit::Fuel;
        self.steps = 0;
        self.last_slot = 0;
        self.has_looped = false;
    }

    /// Runs `work`, and says what cut it short, if anything did.
    #[inline]
    pub fn doubting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Option<Limit>) {
        let doubts = self.doubts;
        let result = work(self);
        (result, (self.doubts != doubts).then_some(self.cause))
    }

    #[cold]
    fn doubt(&mut self, cause: Limit) {
        self.doubts += 1;
        self.cause = cause;
    }

    /// Whether there is work, memory and time left. Raises a doubt if not.
    #[inline(always)]
    fn may_go_on(&mut self) -> bool {
        self.terms.spend(1);
        self.terms.work.get() < self.next_glance || self.glance()
    }

    pub fn has_work_left(&mut self) -> bool {
        self.may_go_on()
    }

    #[cold]
    fn glance(&mut self) -> bool {
        let lab = self.terms.lab;
        let limit = match () {
            () if self.terms.work.get() > self.most_work => self.exhaustion,
            () if lab.used() > self.most_memory => Limit::Memory,
            () if lab.is_overdue() || lab.has_time().is_err() => Limit::Time,
            () => {
                self.next_glance = self.terms.work.get() + WORK_PER_GLANCE;
                return true;
            }
        };
        self.doubt(limit);
        false
    }

    /// Counts a step, unless the fuel is out.
    #[inline(always)]
    fn take_step(&mut self) -> bool {
        if self.steps >= self.fuel {
            self.doubt(Limit::Fuel);
            return false;
        }
        self.steps += 1;
        true
    }

    /// Tables start small. If they overflow and that may have cost the result, it tries again with larger ones.
    #[inline]
    pub fn solve(&mut self, procedure: ProcedureId, inputs: &[Term<'a>]) -> Answers<'a> {
        let (doubts, steps) = (self.doubts, self.steps);
        let wants_all = self.code.procedures[procedure].kind == RelationKind::Machine;
        loop {
            let answers = self.solve_once(procedure, inputs);
            let may_lack = self.doubts != doubts && (answers.is_empty() || wants_all);
            if !(may_lack && self.cause == Limit::Answers && self.raise_table_bounds()) {
                return answers;
            }
            (self.doubts, self.steps) = (doubts, steps);
            self.transitions.clear();
        }
    }

    #[inline]
    fn solve_once(&mut self, procedure: ProcedureId, inputs: &[Term<'a>]) -> Answers<'a> {
        let base = self.registers.len();
        self.registers.extend_from_slice_copy(inputs);
        let first = self.answers.len();
        let procedure = &self.code.procedures[procedure];
        self.call(procedure, base);
        self.take_answers(first, procedure.outputs)
    }

    /// Moves the answers from `first` on out of the way.
    #[inline]
    fn take_answers(&mut self, first: usize, outputs: usize) -> Answers<'a> {
        let terms = self.terms.lab.copy(&self.answers[first..]);
        self.answers.truncate(first);
        Answers { terms, width: outputs + 1 }
    }

    /// Adds the answers for the inputs that are in the registers from `base` on, and drops those.
    #[inline]
    fn call(&mut self, procedure: &'a Procedure, base: usize) {
        let is_step =
            procedure.kind == RelationKind::Judgment && self.walks == 0 && !procedure.is_tabled;
        if self.depth >= self.deepest {
            // Every level above would try its other rules, and come back here.
            (self.most_work, self.next_glance, self.exhaustion) = (0, 0, Limit::Depth);
            self.doubt(Limit::Depth);
        } else if self.may_go_on() && (!is_step || self.take_step()) {
            self.depth += 1;
            if procedure.is_tabled {
                deep(|| self.call_tabled(procedure, base));
            } else {
                self.enter(procedure, &procedure.body, base);
            }
            self.depth -= 1;
        }
        self.registers.truncate(base);
    }

    #[inline]
    fn enter(&mut self, procedure: &'a Procedure, block: &'a Block, base: usize) {
        static UNUSED: [Term<'static>; 64] = [&NOTHING; 64];
        while let lacking @ 1.. = base + procedure.registers - self.registers.len() {
            self.registers.extend_from_slice_copy(&UNUSED[..lacking.min(UNUSED.len())]);
        }
        let compared = procedure.outputs - usize::from(procedure.has_proof);
        let is_goal = procedure.kind == RelationKind::Goal;
        let wants = match procedure.kind {
            RelationKind::Function if matches!(block.end, End::Yield { .. }) => Wants::First(0),
            RelationKind::Function => Wants::First(self.unknown_count()),
            _ if compared == 0 => Wants::Any,
            RelationKind::Goal => Wants::All,
            _ => Wants::Distinct,
        };
        let frame = self.frame(base, wants, compared, is_goal);
        self.run_deeper(block, 0, &frame);
        self.undo(frame.trail);
    }

    #[inline(always)]
    fn frame(&self, base: usize, wants: Wants, compared: usize, is_goal: bool) -> Frame {
        let first_answer = self.answers.len();
        Frame {
            base,
            first_answer,
            trail: self.trail(),
            doubts: self.doubts,
            wants,
            compared,
            is_goal,
        }
    }

    /// Runs one rule alone. Gives its answers, and how far it came if its conclusion matched.
    pub fn probe(
        &mut self,
        procedure: ProcedureId,
        rule: usize,
        inputs: &[Term<'a>],
    ) -> (Answers<'a>, Option<Progress<'a>>) {
        let procedure = &self.code.procedures[procedure];
        let (base, first) = (self.registers.len(), self.answers.len());
        self.registers.extend_from_slice_copy(inputs);
        self.refuel();
        self.enter(procedure, &procedure.probes[rule].block, base);
        self.registers.truncate(base);
        (self.take_answers(first, procedure.outputs), self.probe.take())
    }
}
