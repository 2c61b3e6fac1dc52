//! What can be observed at the end of a run.

use std::fmt::{self, Display};

use semoracle_machines::proxy::symbolic::Path;
use semoracle_machines::proxy::{Constant, Kind, State};
use semoracle_machines::{Outcome, Run, separated};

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
    if let Kind::Constant(Constant::String(text)) = state.heap.find("(log)")?.kind {
        Some(text)
    } else {
        None
    }
}

impl<'a> Answer<'a> {
    /// A program that never branches on an input has an answer like any other.
    pub fn of_paths(Run { outcome, steps, answer }: Run<Vec<Path<'a>>>) -> Run<Answer<'a>> {
        let Some(mut paths) = answer else { return Run::new(Err(outcome), steps) };
        let is_alone = paths.len() == 1;
        match paths.pop_if(|_| is_alone) {
            Some(path) => Run {
                outcome: path.outcome,
                steps,
                answer: Some(Answer::State { state: path.end, shows_heap: false }),
            },
            None => Run { outcome: Outcome::Value, steps, answer: Some(Answer::Paths(paths)) },
        }
    }

    pub fn value(&self) -> String {
        match self {
            Answer::State { state, .. } => state.value.map(ToString::to_string).unwrap_or_default(),
            Answer::Paths(_) => self.to_string(),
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
                f.write_str(&self.value())?;
                log(state).iter().try_for_each(|text| write!(f, "  [log: {}]", text.trim_end()))
            }
            Answer::Paths(paths) => write!(f, "{} paths\n{}", paths.len(), separated(paths, "\n")),
        }
    }
}
