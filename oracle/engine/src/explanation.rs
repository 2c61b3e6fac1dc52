//! Why a case fails: what each machine made of it, and where they part.

use std::fmt::Display;

use semoracle_kernel::{Trace, clipped};
use serde::{Deserialize, Serialize};
use similar::TextDiff;

use crate::derivation::Derivation;
use crate::panics::PANIC;

/// How much of one state or result a report keeps, in bytes.
pub(crate) const SHOWN: usize = 16 << 10;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Explanation {
    /// What shrinking keeps, and what tells two findings of a campaign apart.
    pub kind: String,
    pub results: Vec<Labelled>,
    pub parting: Option<Parting>,
    /// The two states of `parting`, as lines that start with `-`, `+` or a space.
    pub diff: Option<String>,
    /// The programs that an external implementation must be given first, if it fails only then.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub after: Vec<String>,
    /// How the hypotheses are derived, and how close the conclusion came.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub derivations: Vec<Derivation>,
    /// Two of the `results`, whose machines' traces show where they part.
    #[serde(skip)]
    pub(crate) between: Option<(usize, usize)>,
}

/// One machine's result, or another fact about the case.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labelled {
    pub machine: String,
    pub result: String,
}

/// The first step at which two machines differ.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parting {
    pub step: u64,
    pub left: Side,
    pub right: Side,
}

/// Where one machine is at the step at which two part.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Side {
    #[doc(hidden)]
    pub machine: String,
    #[doc(hidden)]
    pub rule: Option<String>,
    #[doc(hidden)]
    pub state: String,
}

impl Side {
    /// `machine` is in `state`, by `rule` if it took a step. Each line of the state is diffed apart.
    pub fn new(machine: &str, rule: Option<&'static str>, state: impl Display) -> Side {
        Side {
            machine: machine.to_owned(),
            rule: rule.map(str::to_owned),
            state: clipped(state, SHOWN),
        }
    }
}

impl Explanation {
    pub fn is_panic(&self) -> bool {
        self.kind.starts_with(PANIC)
    }

    /// The program and how often, if `after` has one program several times and no other.
    pub fn repeated(&self) -> Option<(&str, usize)> {
        let (first, rest) = self.after.split_first()?;
        let is_repeated = !rest.is_empty() && rest.iter().all(|program| program == first);
        is_repeated.then_some((first, self.after.len()))
    }

    /// Where the machines part, unless that only repeats their results.
    pub fn parting_within(&self) -> Option<&Parting> {
        let is_result = |side: &Side| self.results.iter().any(|one| one.result == side.state);
        self.parting.as_ref().filter(|at| !(is_result(&at.left) && is_result(&at.right)))
    }

    /// Fills in `diff`, which costs too much to make for every case that shrinking tries.
    pub(crate) fn add_diff(&mut self) {
        let Some(parting) = &self.parting else { return };
        let left = format!("{}\n", parting.left.state);
        let right = format!("{}\n", parting.right.state);
        let diff = TextDiff::from_lines(&left, &right);
        let lines = diff.iter_all_changes().map(|line| format!("{} {}", line.tag(), line.value()));
        self.diff = Some(lines.collect());
    }

    /// Fills in `parting` from the traces of the two machines that disagree, unless the check did.
    pub(crate) fn locate_parting(&mut self, traces: &[Trace]) {
        if let (None, Some((left, right))) = (&self.parting, self.between) {
            self.parting = first_difference(&self.results[left], &self.results[right], traces);
        }
    }
}

/// The first checkpoint at which two machines differ. If there is none, they part at their results.
fn first_difference(left: &Labelled, right: &Labelled, traces: &[Trace]) -> Option<Parting> {
    // A machine that was given more fuel has two traces, and the later one counts.
    let trace = |side: &Labelled| traces.iter().rfind(|trace| trace.machine == side.machine);
    let left_trace = trace(left)?;
    let right_trace = trace(right)?;
    let pairs = left_trace.checkpoints.iter().zip(&right_trace.checkpoints);
    let shared = pairs.take_while(|(left, right)| left.state == right.state).count();
    let side = |side: &Labelled, trace: &Trace| match trace.checkpoints.get(shared) {
        Some(step) => Some(Side::new(&side.machine, Some(step.rule), &step.state)),
        None => (!trace.truncated).then(|| Side::new(&side.machine, None, &side.result)),
    };
    Some(Parting {
        step: shared as u64 + 1,
        left: side(left, left_trace)?,
        right: side(right, right_trace)?,
    })
}
