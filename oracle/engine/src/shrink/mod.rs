//! Making a counterexample small, while it keeps failing in the same way.
//!
//! Edits can stall in a local minimum. So later failures of the same kind, its *rivals*, are
//! shrunk too, and the simplest result wins.

mod choices;
mod edits;
mod text;

use std::ops::Range;

use semoracle_kernel::{Lab, Limits};

use crate::counterexample::Counterexample;
use crate::search::{Origin, Search};

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// No rivals are tried, where each case is costly.
    Least,
    /// Rivals are tried only while the result is too large to read.
    Quick,
    /// Rivals are tried unless the result is tiny.
    Thorough,
}

/// No rival is likely to beat a result of this many nodes.
const TINY: usize = 3;

/// What checking one node counts as, in the bytes of text by which other work is measured.
const WORK_PER_NODE: usize = 8;

impl Effort {
    /// No more rivals are tried once editing texts has taken this much work.
    fn work_for_rivals(self) -> usize {
        match self {
            Effort::Least => 0,
            Effort::Quick => 3 << 20,
            Effort::Thorough => 16 << 20,
        }
    }
}

/// How long to look for rivals.
struct Patience {
    rivals: usize,
    /// The result is kept once this many rivals have come to its size.
    ties: usize,
    /// How far past the first failure, in halves of the claim's default cases.
    reach: u64,
}

const WHILE_READABLE: Patience = Patience { rivals: 6, ties: 2, reach: 1 };
const WHILE_TOO_LARGE: Patience = Patience { rivals: 40, ties: 40, reach: 8 };

/// A pass may try a case for each ten of the claim's default, so that slow claims get fewer.
const CASES_PER_ATTEMPT: u64 = 10;

impl Search<'_> {
    /// The simplest case that can be found to fail as `first` does. A fixed case stays as it is.
    pub fn shrink(&self, first: Counterexample, effort: Effort) -> Counterexample {
        if self.is_fixed {
            return first;
        }
        let lab = &mut Lab::new(Limits::SEARCH);
        lab.stop_at(self.deadline);
        let start = first.index;
        let mut work = 0;
        let mut best = self.edit(lab, first, &mut work);
        let may_enumerate = effort != Effort::Least || best.size <= TINY;
        if may_enumerate && let Some(enumerated) = self.smaller_enumerated(lab, &best) {
            best = self.edit(lab, enumerated, &mut work);
        }
        if effort == Effort::Least {
            return best;
        }
        let mut next = start + 1;
        let mut ties = 0;
        for tried in 0.. {
            let patience = match best.size {
                size if size > self.property.notation().readable_size() => WHILE_TOO_LARGE,
                size if size > TINY && effort == Effort::Thorough => WHILE_READABLE,
                _ => break,
            };
            if tried >= patience.rivals || ties >= patience.ties || work > effort.work_for_rivals()
            {
                break;
            }
            let end = start + patience.reach * self.default_cases / 2;
            let Some(rival) = self.rival(lab, next..end, best.kind()) else { break };
            next = rival.index + 1;
            let rival = self.edit(lab, rival, &mut work);
            if rival.size < best.size {
                ties = 0;
            } else if rival.size == best.size {
                ties += 1;
            }
            if best.is_improved_by(rival.size, &rival.text) {
                best = rival;
            }
        }
        best
    }

    fn edit(
        &self,
        lab: &mut Lab,
        mut counterexample: Counterexample,
        work: &mut usize,
    ) -> Counterexample {
        let Some(simplest) = self.property.simplest(&counterexample.text, self.has_time) else {
            choices::shrink(self, lab, &mut counterexample);
            *work += text::shrink(self, lab, &mut counterexample);
            return counterexample;
        };
        *work += WORK_PER_NODE * simplest.work;
        lab.reset();
        if let (_, Err(failure)) = self.try_case(lab, &Origin::Text(simplest.case.clone()))
            && failure.kind() == counterexample.kind()
        {
            counterexample = Counterexample::new(simplest.case, failure);
        }
        counterexample.is_cut_short = simplest.is_cut_short;
        counterexample
    }

    /// No edit leads to a tiny term that fails for the same reason in another shape, but this does.
    fn smaller_enumerated(&self, lab: &mut Lab, best: &Counterexample) -> Option<Counterexample> {
        let texts = self.small_texts(best.size.checked_sub(1)?);
        let affordable = texts.take((self.default_cases / CASES_PER_ATTEMPT) as usize);
        self.first_failure(lab, affordable.map(|text| (0, Origin::Text(text))), best.kind())
    }

    fn rival(&self, lab: &mut Lab, numbers: Range<u64>, kind: &str) -> Option<Counterexample> {
        self.first_failure(lab, numbers.map(|index| (index, Origin::Random(index))), kind)
    }

    fn first_failure(
        &self,
        lab: &mut Lab,
        cases: impl Iterator<Item = (u64, Origin)>,
        kind: &str,
    ) -> Option<Counterexample> {
        cases.take_while(|_| (self.has_time)()).find_map(|(index, origin)| {
            lab.reset();
            let failure = self.try_case(lab, &origin).1.err()?;
            (failure.kind() == kind).then(|| self.counterexample(index, &origin, failure))
        })
    }
}

/// Numbers below `number` to try in its place, the lowest first. Taking the first that works, again
/// and again, finds a threshold by halving.
fn lower_numbers(number: u64) -> Vec<u64> {
    let steps = (1..u64::BITS).map(|halvings| number >> halvings).take_while(|&step| step > 0);
    let mut lower: Vec<_> = [0, 1].into_iter().chain(steps.map(|step| number - step)).collect();
    lower.retain(|&lower| lower < number);
    lower.dedup();
    lower
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lowering_reaches_any_threshold_in_few_rounds() {
        for threshold in [0, 1, 2, 37, 500, 1 << 40, u64::MAX - 1] {
            let lower = |&number: &u64| lower_numbers(number).into_iter().find(|&n| n >= threshold);
            let rounds: Vec<_> = std::iter::successors(Some(u64::MAX), lower).collect();
            assert_eq!(rounds.last(), Some(&threshold));
            assert!(rounds.len() <= 65);
        }
    }
}
