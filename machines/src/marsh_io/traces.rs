//! The set of traces of a configuration.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use crate::rebind::{Ending, Term, alpha_equal};
use crate::{Limit, Name, Outcome, PRINTED_BYTES, clipped, separated};

/// How many traces are printed.
const SHOWN: usize = 100;

/// A label of a thread, or how the thread is left at the end of a trace.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// `t: f u`
    Call(Name, Term<'a>),
    /// `t: u`
    Return(Term<'a>),
    Ends(Ending<'a>),
    /// It waits on this channel, and no other thread ever will.
    Blocked(Name),
    /// The trace reached the bound.
    Cut,
}

/// Each trace is its labels, and then the end of each thread.
#[derive(Default)]
pub struct Traces<'a> {
    events: Vec<(Name, Event<'a>)>,
    /// As indexes of `events`.
    traces: BTreeSet<Vec<usize>>,
}

impl<'a> Event<'a> {
    pub fn is_label(self) -> bool {
        matches!(self, Event::Call(..) | Event::Return(_))
    }

    fn is_like(self, other: Event<'a>) -> bool {
        match (self, other) {
            (Event::Call(f, a), Event::Call(g, b)) => f == g && alpha_equal(a, b),
            (Event::Return(a), Event::Return(b)) => alpha_equal(a, b),
            (Event::Ends(a), Event::Ends(b)) => a.is_like(b, alpha_equal),
            (Event::Blocked(c), Event::Blocked(d)) => c == d,
            (Event::Cut, Event::Cut) => true,
            _ => false,
        }
    }
}

impl<'a> Traces<'a> {
    /// The number that stands for `event` of `thread`.
    pub(super) fn intern(&mut self, thread: Name, event: Event<'a>) -> usize {
        self.find(thread, event).unwrap_or_else(|| {
            self.events.push((thread, event));
            self.events.len() - 1
        })
    }

    fn find(&self, thread: Name, event: Event<'a>) -> Option<usize> {
        self.events.iter().position(|&(t, known)| t == thread && known.is_like(event))
    }

    pub(super) fn insert(&mut self, trace: Vec<usize>) {
        self.traces.insert(trace);
    }

    pub fn iter(&self) -> impl Iterator<Item = impl Iterator<Item = (Name, Event<'a>)> + Clone> {
        self.traces.iter().map(|trace| trace.iter().map(|&event| self.events[event]))
    }

    /// The worst end of any thread in any trace.
    pub fn outcome(&self) -> Outcome {
        let outcome = |(_, event)| match event {
            Event::Ends(ending) => ending.outcome(),
            Event::Blocked(_) => Outcome::Stuck,
            Event::Cut => Outcome::Unknown(Limit::Depth),
            _ => Outcome::Value,
        };
        let has =
            |wanted: &Outcome| self.iter().flatten().map(outcome).any(|found| found == *wanted);
        [Outcome::Unknown(Limit::Depth), Outcome::Error, Outcome::Stuck]
            .into_iter()
            .find(has)
            .unwrap_or(Outcome::Value)
    }

    /// Each different way to end. A lone thread goes without its name. Together they are cut at
    /// the limit on printed bytes.
    pub fn ends(&self) -> BTreeSet<String> {
        let mut seen = BTreeSet::new();
        let mut texts = BTreeSet::new();
        let mut room = PRINTED_BYTES;
        for trace in &self.traces {
            let ends = Vec::from_iter(trace.iter().filter(|&&at| !self.events[at].1.is_label()));
            if !seen.insert(ends.clone()) {
                continue;
            }
            let text = match ends[..] {
                [&end] => clipped(self.events[end].1, room),
                _ => clipped(joined(ends.iter().map(|&&end| self.events[end]), " | "), room),
            };
            room = room.saturating_sub(text.len());
            texts.insert(text);
        }
        texts
    }
}

/// As sets, and up to bound variables.
impl PartialEq for Traces<'_> {
    fn eq(&self, other: &Self) -> bool {
        let theirs: Vec<_> =
            self.events.iter().map(|&(thread, event)| other.find(thread, event)).collect();
        let translated = |trace: &Vec<usize>| {
            trace.iter().map(|&event| theirs[event]).collect::<Option<Vec<_>>>()
        };
        self.traces.len() == other.traces.len()
            && self
                .traces
                .iter()
                .all(|trace| translated(trace).is_some_and(|trace| other.traces.contains(&trace)))
    }
}

fn joined<'a>(
    events: impl Iterator<Item = (Name, Event<'a>)> + Clone,
    separator: &str,
) -> impl Display {
    separated(events.map(|(t, event)| fmt::from_fn(move |f| write!(f, "{t}: {event}"))), separator)
}

impl Display for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Call(function, argument) => write!(f, "{function} {}", argument.atom()),
            Event::Return(value) => value.fmt(f),
            Event::Ends(ending) => ending.fmt(f),
            Event::Blocked(channel) => write!(f, "blocked on {channel}"),
            Event::Cut => f.write_str("…"),
        }
    }
}

impl Display for Traces<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, trace) in self.iter().take(SHOWN).enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            let labels = trace.clone().filter(|(_, event)| event.is_label());
            let ends = trace.filter(|(_, event)| !event.is_label());
            write!(f, "[{}] {}", joined(labels, ", "), joined(ends, " | "))?;
        }
        if self.traces.len() > SHOWN {
            write!(f, "\nand {} more traces", self.traces.len() - SHOWN)
        } else {
            Ok(())
        }
    }
}
