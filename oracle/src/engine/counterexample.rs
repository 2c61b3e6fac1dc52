//! A finding made ready for a reader: with the place where the machines part.

use semoracle_machines::{Lab, Limits, Trace};
use serde::{Deserialize, Serialize};
use similar::TextDiff;

use super::panics::PANIC;
use super::shrink::Finding;
use super::subject::Subject;
use super::verdict::{Failure, Labelled, Parting, Side};

/// Why a case fails, as reports show it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Explanation {
    pub kind: String,
    pub results: Vec<Labelled>,
    pub parting: Option<Parting>,
    /// The two states of `parting`, as lines that start with `-`, `+` or a space.
    pub diff: Option<String>,
}

impl Explanation {
    /// Where the machines part, unless that only repeats their results.
    pub fn parting_within(&self) -> Option<&Parting> {
        let is_result = |side: &Side| self.results.iter().any(|one| one.result == side.state);
        self.parting.as_ref().filter(|at| !(is_result(&at.left) && is_result(&at.right)))
    }

    pub fn is_panic(&self) -> bool {
        self.kind.starts_with(PANIC)
    }
}

impl From<Failure> for Explanation {
    fn from(failure: Failure) -> Explanation {
        let evidence = *failure.0;
        let diff = evidence.parting.as_ref().map(|parting| {
            let (left, right) =
                (format!("{}\n", parting.left.state), format!("{}\n", parting.right.state));
            let diff = TextDiff::from_lines(&left, &right);
            diff.iter_all_changes()
                .map(|change| format!("{} {}", change.tag(), change.value()))
                .collect()
        });
        Explanation {
            kind: evidence.kind,
            results: evidence.results,
            parting: evidence.parting,
            diff,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Counterexample {
    pub text: String,
    pub size: usize,
    #[serde(flatten)]
    pub explanation: Explanation,
    /// A command that checks this case again.
    pub reproduce: String,
}

impl Counterexample {
    /// `replay` is the command, up to the text of the case.
    pub fn new(subject: &dyn Subject, finding: Finding, replay: &str) -> Counterexample {
        let Finding { case, failure } = finding;
        let reproduce = format!("{replay} -e {}", quoted(&case.text));
        let explanation = explain(subject, &case.text, failure);
        Counterexample { text: case.text, size: case.size, explanation, reproduce }
    }
}

/// Checks `text` again with tracing on, to find where the machines of `failure` part.
pub fn explain(subject: &dyn Subject, text: &str, failure: Failure) -> Explanation {
    let lab = Lab::tracing_checkpoints(Limits::RUN);
    if failure.0.between.is_some() {
        _ = subject.try_text(&lab, text);
    }
    locate_parting(failure, &lab.take_traces()).into()
}

/// `text` as one word of a POSIX shell command.
pub fn quoted(text: &str) -> String {
    shlex::try_quote(&text.replace('\0', "")).unwrap_or_default().into_owned()
}

/// Fills in the first checkpoint at which the two machines of `failure` differ. If there is none,
/// they part at their results.
pub fn locate_parting(mut failure: Failure, traces: &[Trace]) -> Failure {
    let evidence = &mut *failure.0;
    let Some((left, right)) = evidence.between.filter(|_| evidence.parting.is_none()) else {
        return failure;
    };
    let (left, right) = (&evidence.results[left], &evidence.results[right]);
    // A machine that was given more fuel has two traces, and the later one counts.
    let trace = |side: &Labelled| traces.iter().rfind(|trace| trace.machine == side.machine);
    let (Some(left_trace), Some(right_trace)) = (trace(left), trace(right)) else { return failure };
    let pairs = left_trace.checkpoints.iter().zip(&right_trace.checkpoints);
    let shared = pairs.take_while(|(left, right)| left.state == right.state).count();
    let side = |side: &Labelled, trace: &Trace| match trace.checkpoints.get(shared) {
        Some(step) => Some(Side::new(&side.machine, Some(step.rule), &step.state)),
        None => (!trace.truncated).then(|| Side::new(&side.machine, None, &side.result)),
    };
    let sides = side(left, left_trace).zip(side(right, right_trace));
    evidence.parting = sides.map(|(left, right)| Parting { step: shared as u64 + 1, left, right });
    failure
}
