//! The record of one run, kept only when a person will read it.

use std::fmt::Display;
use std::ops::Range;

use crate::{Lab, clipped};

/// Bytes kept of one traced state, and of one trace.
const STATE_BYTES: usize = 16 << 10;
const TRACE_BYTES: usize = 4 << 20;

/// Redexes are no longer marked once building their contexts has taken this much arena.
const REDEX_BYTES: usize = 64 << 20;

/// What a step counts in a trace besides its text, so that short states fill a trace too.
const STEP_BYTES: usize = 56;

/// What one machine did on one program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    /// The machine's name.
    pub machine: &'static str,
    /// The state before the first step, if the machine shows one.
    pub start: Option<String>,
    /// Each rule that fired, with the machine's own state.
    pub steps: Vec<TraceStep>,
    /// The moments that all machines of the calculus pass through, in a notation that they share.
    /// Two machines part at the first of these that differs.
    pub checkpoints: Vec<TraceStep>,
    /// Whether the run went on after the record was full.
    pub truncated: bool,
    /// The same number for all columns of one [`LockStep`](super::LockStep).
    pub table: Option<usize>,
    bytes: usize,
    /// The redex of the step to come.
    next_redex: Option<Range<usize>>,
}

/// One line of a [`Trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TraceStep {
    /// The rule's name in the paper.
    pub rule: &'static str,
    /// The state after the rule; for a big-step rule, its goal.
    pub state: String,
    /// How many derivations were open around this one.
    pub depth: usize,
    /// How many steps of the trace came before this line.
    pub after: usize,
    /// The bytes of the state before this step that its rule rewrites, if the machine tells.
    pub redex: Option<Range<usize>>,
}

impl Trace {
    pub(crate) fn add_step(&mut self, rule: &'static str, state: String, depth: usize) {
        let redex = self.next_redex.take();
        self.steps.push(TraceStep { rule, state, depth, after: self.steps.len(), redex });
    }

    pub(crate) fn add_checkpoint(&mut self, rule: &'static str, state: String, depth: usize) {
        let after = self.steps.len();
        self.checkpoints.push(TraceStep { rule, state, depth, after, redex: None });
    }

    fn last_state(&self) -> Option<&str> {
        self.steps.last().map(|step| step.state.as_str()).or(self.start.as_deref())
    }
}

/// The part of `state` that fills the hole of `context`. A string in the state may hold a `•` too,
/// so the hole is the one around which both texts are the same.
fn span_in_hole(state: &str, context: &str) -> Option<Range<usize>> {
    context.match_indices('•').find_map(|(start, hole)| {
        let rest = state.strip_prefix(&context[..start])?;
        let redex = rest.strip_suffix(&context[start + hole.len()..])?;
        Some(start..start + redex.len())
    })
}

impl Lab {
    /// Adds an empty trace, and gives its index.
    #[cold]
    pub(crate) fn start_trace(&self, machine: &'static str, table: Option<usize>) -> usize {
        let mut traces = self.traces.borrow_mut();
        traces.push(Trace { machine, table, ..Trace::default() });
        traces.len() - 1
    }

    /// Notes the redex of a trace's next step: what its last state has in the hole of `context`.
    #[cold]
    #[inline(never)]
    pub(crate) fn record_redex(&self, index: usize, context: &dyn Display) {
        let is_full = self.traces.borrow()[index].bytes > TRACE_BYTES;
        if !self.keeps_steps || is_full || self.redex_bytes.get() > REDEX_BYTES {
            return;
        }
        let before = self.used();
        let context = self.quietly(|| clipped(context, STATE_BYTES));
        self.redex_bytes.update(|bytes| bytes + self.used().saturating_sub(before));
        let trace = &mut self.traces.borrow_mut()[index];
        trace.next_redex = trace.last_state().and_then(|state| span_in_hole(state, &context));
    }

    /// Has `keep` put the text of `state` into a trace, unless that is full.
    #[cold]
    pub(crate) fn record(
        &self,
        index: usize,
        state: &dyn Display,
        keep: &dyn Fn(&mut Trace, String),
    ) {
        if self.traces.borrow()[index].bytes > TRACE_BYTES {
            self.traces.borrow_mut()[index].truncated = true;
            return;
        }
        let before = self.used();
        let text = self.quietly(|| clipped(state, STATE_BYTES));
        let trace = &mut self.traces.borrow_mut()[index];
        // Describing a state may build terms, and those fill the record too.
        let scratch = self.used().saturating_sub(before);
        trace.bytes += STEP_BYTES + text.len() + scratch / 8;
        keep(trace, text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn redex<'s>(state: &'s str, context: &str) -> Option<&'s str> {
        span_in_hole(state, context).map(|span| &state[span])
    }

    #[test]
    fn the_redex_is_what_fills_the_hole() {
        assert_eq!(redex("(f (+ 1 2) (+ 1 2))", "(f (+ 1 2) •)"), Some("(+ 1 2)"));
        assert_eq!(redex(r#"("•", λx. x, "•")"#, r#"("•", •, "•")"#), Some("λx. x"));
        assert_eq!(redex("ι1.l", "•"), Some("ι1.l"));
    }

    #[test]
    fn showing_redexes_does_not_use_up_the_memory_of_a_run() {
        crate::rules! { enum Rule in "spinner" { Spin = "spin" } }
        let lab = Lab::tracing(crate::Limits::SEARCH);
        let mut meter = crate::Meter::start(&lab, 100);
        for _ in 0..100 {
            meter.show_redex(|f| write!(f, "{}(•)", lab.copy(&[0u8; 100_000])[0]));
            meter.fire(Rule::Spin, |f| write!(f, "0(x)")).unwrap();
        }
        assert_eq!(lab.take_traces()[0].steps[99].redex, Some(2..3));
    }

    #[test]
    fn a_context_of_another_state_marks_nothing() {
        assert_eq!(redex("(f 1)", "(g •)"), None);
        assert_eq!(redex("(f 1)", "(f 1)"), None);
        assert_eq!(redex("aba", "ab•ba"), None);
    }
}
