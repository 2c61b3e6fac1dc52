//! The record of one run, kept only when a person will read it.

use std::fmt::Display;

use super::{Lab, clipped};

/// Bytes kept of one traced state, and of one trace.
const STATE_BYTES: usize = 16 << 10;
const TRACE_BYTES: usize = 4 << 20;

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
    pub(super) bytes: usize,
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
}

impl Lab {
    /// Has `keep` put the text of `state` into a trace, unless that is full.
    #[cold]
    pub(super) fn record(
        &self,
        index: usize,
        state: &dyn Display,
        keep: impl FnOnce(&mut Trace, String),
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
        trace.bytes += size_of::<TraceStep>() + text.len() + scratch / 8;
        keep(trace, text);
    }
}
