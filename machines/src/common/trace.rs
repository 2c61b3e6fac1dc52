//! The record of one run, kept only when a person will read it.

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
