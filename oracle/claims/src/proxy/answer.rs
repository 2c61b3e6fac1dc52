//! What can be observed at the end of a run.

use std::fmt::{self, Display};

use semoracle_machines::proxy::symbolic::Path;
use semoracle_machines::proxy::{Constant, Kind, State};
use semoracle_machines::{PRINTED_BYTES, Run, clipped, separated};

pub enum Answer<'a> {
    /// The heap is always compared, but is not shown where it is mostly the extensions' own.
    State {
        state: State<'a>,
        shows_heap: bool,
    },
    Paths(Vec<Path<'a>>),
}

/// What the program has logged, unless something other than a string got into that.
pub fn log<'a>(state: &State<'a>) -> Option<&'a str> {
    match state.heap.find("(log)")?.kind {
        Kind::Constant(Constant::String(text)) => Some(text),
        _ => None,
    }
}

impl<'a> Answer<'a> {
    /// A program that never branches on an input has an answer like any other.
    pub fn of_paths(Run { outcome, steps, answer }: Run<Vec<Path<'a>>>) -> Run<Answer<'a>> {
        let Some(mut paths) = answer else { return Run::new(Err(outcome), steps) };
        if paths.len() == 1 {
            let Path { outcome, end, .. } = paths.remove(0);
            let answer = Answer::State { state: end, shows_heap: false };
            return Run { outcome, steps, answer: Some(answer) };
        }
        Run::new(Ok(Answer::Paths(paths)), steps)
    }

    pub fn value(&self) -> String {
        match self {
            Answer::State { state, .. } => {
                state.value.map(|value| clipped(value, PRINTED_BYTES)).unwrap_or_default()
            }
            Answer::Paths(_) => clipped(self, PRINTED_BYTES),
        }
    }

    pub fn is_like(&self, other: &Answer<'a>) -> bool {
        match (self, other) {
            (Answer::State { state: left, .. }, Answer::State { state: right, .. }) => {
                left == right
            }
            (Answer::Paths(left), Answer::Paths(right)) => {
                left.len() == right.len()
                    && left
                        .iter()
                        .zip(right)
                        .all(|(a, b)| a.conditions == b.conditions && a.end == b.end)
            }
            _ => false,
        }
    }
}

impl Display for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Answer::State { state, shows_heap: true } => state.fmt(f),
            Answer::State { state, .. } => {
                if let Some(value) = state.value {
                    value.fmt(f)?;
                }
                if let Some(text) = log(state) {
                    write!(f, "  [log: {}]", text.trim_end())?;
                }
                Ok(())
            }
            Answer::Paths(paths) => write!(f, "{} paths\n{}", paths.len(), separated(paths, "\n")),
        }
    }
}
