//! The reduction graph of a program.

use std::fmt::Display;

use semoracle_kernel::{Trace, clipped};

const STATE_BYTES: usize = 16 << 10;

/// States and the steps between them, for `run --dot`.
///
/// ```
/// # use semoracle_engine::graph as semoracle;
/// let mut graph = semoracle::Graph::default();
/// graph.step("1 or 2", "left", "1");
/// graph.step("1 or 2", "right", "2");
/// ```
#[derive(Default)]
#[non_exhaustive]
pub struct Graph {
    #[doc(hidden)]
    pub states: Vec<String>,
    /// From a state, by a label, to a state.
    #[doc(hidden)]
    pub steps: Vec<(usize, String, usize)>,
    #[doc(hidden)]
    pub is_cut: bool,
}

impl Graph {
    /// Further states are dropped, as they could not be drawn legibly.
    pub const MOST_STATES: usize = 300;

    /// Adds a step. States that print alike are one.
    pub fn step(&mut self, from: impl Display, label: impl Display, to: impl Display) {
        let Some(from) = self.state(from) else { return };
        let Some(to) = self.state(to) else { return };
        self.link(from, label, to);
    }

    /// Adds a state even if another prints alike, as those that are cut short may. Gives its
    /// index, unless the graph is full.
    #[doc(hidden)]
    pub fn add_state(&mut self, state: impl Display) -> Option<usize> {
        self.add(clipped(state, STATE_BYTES))
    }

    /// Adds a step between the states at two indexes.
    #[doc(hidden)]
    pub fn link(&mut self, from: usize, label: impl Display, to: usize) {
        let step = (from, clipped(label, STATE_BYTES), to);
        if !self.steps.contains(&step) {
            self.steps.push(step);
        }
    }

    /// Adds the state that a sequence of labels leads to from the first state. Two such paths
    /// share the states of their common start.
    pub fn path(&mut self, labels: impl IntoIterator<Item: Display>, end: impl Display) {
        if self.states.is_empty() {
            self.states.push(String::new());
        }
        let mut here = 0;
        for label in labels.into_iter().map(|label| clipped(label, STATE_BYTES)) {
            let known = self.steps.iter().find(|step| step.0 == here && step.1 == label);
            here = match known {
                Some(step) => step.2,
                None => {
                    let Some(next) = self.add(String::new()) else { return };
                    self.steps.push((here, label, next));
                    next
                }
            };
        }
        if self.states[here].len() > STATE_BYTES {
            return self.cut_off();
        }
        let end = clipped(end, STATE_BYTES);
        let known = &mut self.states[here];
        // The same labels may lead to several ends.
        *known = if known.is_empty() { end } else { format!("{known}\n—\n{end}") };
    }

    /// Says that there is more than has been added.
    pub fn cut_off(&mut self) {
        self.is_cut = true;
    }

    pub(crate) fn of_trace(program: &str, trace: &Trace) -> Graph {
        let mut graph = Graph::default();
        let mut here = graph.state(trace.start.as_deref().unwrap_or(program));
        for step in &trace.steps {
            // States that are cut short may differ in what was cut.
            let is_whole = !step.state.ends_with('…');
            let next =
                if is_whole { graph.state(&step.state) } else { graph.add_state(&step.state) };
            if let (Some(from), Some(to)) = (here, next) {
                graph.link(from, step.rule, to);
            }
            here = next;
        }
        graph.is_cut |= trace.truncated;
        graph
    }

    fn state(&mut self, state: impl Display) -> Option<usize> {
        let text = clipped(state, STATE_BYTES);
        self.states.iter().position(|known| *known == text).or_else(|| self.add(text))
    }

    fn add(&mut self, state: String) -> Option<usize> {
        self.is_cut |= self.states.len() == Graph::MOST_STATES;
        (self.states.len() < Graph::MOST_STATES).then(|| {
            self.states.push(state);
            self.states.len() - 1
        })
    }
}
