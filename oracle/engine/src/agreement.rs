//! Running several machines on one case and comparing what they did.

use std::cell::Cell;
use std::fmt::{self, Display};

use semoracle_kernel::{Limit, Outcome, Run};

use crate::verdict::{Failure, Pass, Verdict};

/// A run this short exercises nothing.
pub(crate) const FEWEST_STEPS: u64 = 3;

thread_local! {
    static OUTCOME: Cell<Option<Outcome>> = const { Cell::new(None) };
}

#[inline]
pub(crate) fn note_outcome(outcome: Outcome) {
    OUTCOME.set(Some(outcome));
}

/// How the reference machine ended in this thread's latest comparison, for statistics.
#[inline]
pub(crate) fn take_outcome() -> Option<Outcome> {
    OUTCOME.take()
}

/// A machine's name, and how to run it on the case at hand with some fuel.
pub type Contender<'m, A> = (&'static str, &'m dyn Fn(u64) -> Run<A>);

/// What each of several machines did on one case. The first is the reference.
pub struct Runs<A> {
    pub(crate) runs: Vec<(&'static str, Run<A>)>,
}

impl<A: Display> Runs<A> {
    /// Runs the machines, the first with `fuel`.
    ///
    /// Once any has ended, the others get the fuel that `bound` says a correct machine could need.
    /// So running out of fuel next to a machine that ended is a failure, and hides no loop.
    #[inline]
    pub fn of(fuel: u64, bound: impl Fn(&Run<A>) -> u64, machines: &[Contender<'_, A>]) -> Runs<A> {
        Self::settle(machines.len(), fuel, bound, |index, fuel| {
            (machines[index].0, machines[index].1(fuel))
        })
    }

    #[inline]
    pub(crate) fn settle(
        count: usize,
        fuel: u64,
        bound: impl Fn(&Run<A>) -> u64,
        run: impl Fn(usize, u64) -> (&'static str, Run<A>),
    ) -> Runs<A> {
        let mut runs = Vec::with_capacity(count);
        runs.push(run(0, fuel));
        let reference = &runs[0].1;
        let (has_ended, sibling_fuel) = match reference.outcome {
            Outcome::Unknown(_) => (false, fuel),
            Outcome::Diverges => (false, bound(reference).min(fuel)),
            _ => (true, bound(reference)),
        };
        runs.extend((1..count).map(|index| run(index, sibling_fuel)));
        // Next to a run that is known to diverge, one that ends is a failure as it stands.
        let is_open = !has_ended && runs.iter().all(|(_, run)| run.outcome != Outcome::Diverges);
        if is_open && let Some((_, ended)) = runs.iter().find(|(_, run)| run.outcome.ended()) {
            let more = bound(ended);
            for (index, slot) in runs.iter_mut().enumerate() {
                if slot.1.outcome == Outcome::Unknown(Limit::Fuel) && slot.1.steps < more {
                    *slot = run(index, more);
                }
            }
        }
        note_outcome(runs[0].1.outcome);
        Runs { runs }
    }

    /// Runs that were made one by one, as nothing bounds the steps of one by those of another.
    #[doc(hidden)]
    #[inline]
    pub fn apart(runs: Vec<(&'static str, Run<A>)>) -> Runs<A> {
        if let Some((_, first)) = runs.first() {
            note_outcome(first.outcome);
        }
        Runs { runs }
    }

    /// Like [`Runs::agree`], but a run that was cut short contradicts nothing. Nor does a loop
    /// contradict a run that is stuck, as neither has a result.
    #[doc(hidden)]
    #[inline]
    pub fn agree_where_certain(&self, same: impl Fn(&A, &A) -> bool) -> Verdict {
        let has_none = |run: &Run<A>| matches!(run.outcome, Outcome::Stuck | Outcome::Diverges);
        let mut certain = (0..self.runs.len())
            .filter(|&index| !matches!(self.get(index).outcome, Outcome::Unknown(_)));
        let Some(pivot) = certain.next() else { return Ok(Pass::Trivial) };
        for other in certain {
            let (left, right) = (self.get(pivot), self.get(other));
            if !(has_none(left) && has_none(right))
                && let Some(kind) = conflict(left, right, &same)
            {
                return Err(self.failure(kind, pivot, other));
            }
        }
        Ok(self.worth())
    }

    /// The run of the machine at `index`.
    pub fn get(&self, index: usize) -> &Run<A> {
        &self.runs[index].1
    }

    /// Compares outcomes, and answers by `same`. The case is nontrivial if there are two machines or
    /// more, each of them ended, and the first took three steps or more.
    #[inline]
    pub fn agree(&self, same: impl Fn(&A, &A) -> bool) -> Verdict {
        // If the reference was cut short, the others can still contradict one another.
        let is_certain = |(_, run): &(_, Run<A>)| !matches!(run.outcome, Outcome::Unknown(_));
        let pivot = self.runs.iter().position(is_certain).unwrap_or(0);
        for other in (0..self.runs.len()).filter(|&other| other != pivot) {
            if let Some(kind) = conflict(self.get(pivot), self.get(other), &same) {
                return Err(self.failure(kind, pivot, other));
            }
        }
        Ok(self.worth())
    }

    #[inline]
    fn worth(&self) -> Pass {
        let all_ended = self.runs.iter().all(|(_, run)| run.outcome.ended());
        Pass::when(self.runs.len() > 1 && all_ended && self.get(0).steps >= FEWEST_STEPS)
    }

    /// A failure that shows every result, and where the machines at `left` and `right` part.
    #[cold]
    pub fn failure(&self, kind: &str, left: usize, right: usize) -> Failure {
        let mut failure = Failure::new(kind);
        for (name, run) in &self.runs {
            failure = failure.with(name, describe(run));
        }
        failure.0.between = Some((left, right));
        failure
    }
}

#[inline]
fn conflict<A>(
    left: &Run<A>,
    right: &Run<A>,
    same: impl Fn(&A, &A) -> bool,
) -> Option<&'static str> {
    let is_endless = |outcome| matches!(outcome, Outcome::Diverges | Outcome::Unknown(Limit::Fuel));
    let (a, b) = (left.outcome, right.outcome);
    if !(a.ended() && b.ended()) {
        let one_loops = a.ended() && is_endless(b) || b.ended() && is_endless(a);
        return one_loops.then_some("one machine ends and another does not");
    }
    match (&left.answer, &right.answer) {
        _ if a != b => Some("the outcomes differ"),
        (Some(left), Some(right)) => (!same(left, right)).then_some("the results differ"),
        _ => (a == Outcome::Value).then_some("a final state does not unload"),
    }
}

/// A run's outcome and answer, in one line.
pub(crate) fn describe<A: Display>(run: &Run<A>) -> impl Display {
    fmt::from_fn(|f| match (&run.answer, run.outcome) {
        (Some(answer), Outcome::Stuck) => write!(f, "stuck at {answer}"),
        (Some(answer), outcome) => write!(f, "{outcome} {answer}"),
        (None, Outcome::Value) => f.write_str("a final state that does not unload"),
        (None, Outcome::Unknown(Limit::Fuel)) => {
            write!(f, "still running after {} steps", run.steps)
        }
        (None, outcome) => outcome.fmt(f),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A machine that gives `value` after `steps` steps.
    fn ending(value: u8, steps: u64) -> impl Fn(u64) -> Run<u8> {
        move |fuel| {
            let result = if steps <= fuel { Ok(value) } else { Err(Outcome::Unknown(Limit::Fuel)) };
            Run::new(result, steps.min(fuel))
        }
    }

    fn compare(
        left: impl Fn(u64) -> Run<u8>,
        right: impl Fn(u64) -> Run<u8>,
    ) -> Result<Pass, String> {
        let runs = Runs::of(10, |run| 10 * run.steps, &[("left", &left), ("right", &right)]);
        runs.agree(u8::eq).map_err(|failure| failure.kind().to_owned())
    }

    #[test]
    fn a_slower_machine_gets_more_fuel_on_either_side() {
        assert_eq!(compare(ending(1, 5), ending(1, 50)), Ok(Pass::Nontrivial));
        assert_eq!(compare(ending(1, 50), ending(1, 5)), Ok(Pass::Nontrivial));
        assert_eq!(compare(ending(1, 50), ending(2, 5)), Err("the results differ".into()));
    }

    #[test]
    fn a_machine_past_the_bound_is_reported_on_either_side() {
        let failure = Err("one machine ends and another does not".to_owned());
        assert_eq!(compare(ending(1, 5), ending(1, 51)), failure);
        assert_eq!(compare(ending(1, 51), ending(1, 5)), failure);
    }

    #[test]
    fn one_machine_is_compared_with_nothing() {
        let runs = Runs::of(10, |run| run.steps, &[("alone", &ending(1, 5))]);
        assert_eq!(runs.agree(u8::eq).ok(), Some(Pass::Trivial));
    }

    #[test]
    fn running_out_of_fuel_together_counts_for_nothing() {
        assert_eq!(compare(ending(1, 99), ending(2, 99)), Ok(Pass::Trivial));
    }
}
