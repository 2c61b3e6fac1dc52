//! Shrinking by editing the recorded choices. The generator keeps every hypothesis.

use semoracle_choices::Choices;
use semoracle_kernel::Lab;

use super::{CASES_PER_ATTEMPT, lower_numbers};
use crate::counterexample::Counterexample;
use crate::search::{Origin, Search};

/// The most edited records that one shrink may try.
const ATTEMPTS: u64 = 1_500;

/// How many choices are deleted at once, the most first.
const RUN_LENGTHS: [usize; 5] = [32, 8, 3, 2, 1];

/// A generator decides the size of a case in its first few draws, so those are lowered first.
const LEADING_DRAWS: usize = 12;

pub fn shrink(search: &Search<'_>, lab: &mut Lab, best: &mut Counterexample) {
    let attempts_left = ATTEMPTS.min(search.default_cases / CASES_PER_ATTEMPT);
    let mut shrinker = Shrinker { search, lab, best, attempts_left };
    while shrinker.lower_each(LEADING_DRAWS) {}
    loop {
        let has_cut = shrinker.cut_runs();
        let has_lowered = shrinker.lower_each(usize::MAX);
        if !has_cut && !has_lowered {
            return;
        }
    }
}

struct Shrinker<'s> {
    search: &'s Search<'s>,
    lab: &'s mut Lab,
    best: &'s mut Counterexample,
    attempts_left: u64,
}

impl Shrinker<'_> {
    /// Deletes runs of choices, long ones first.
    fn cut_runs(&mut self) -> bool {
        let mut improved = false;
        for length in RUN_LENGTHS {
            let mut start = 0;
            while start < self.best.choices.len() && self.attempts_left > 0 {
                let mut edited = self.best.choices.clone();
                edited.drain(start..edited.len().min(start + length));
                let adopted = self.adopt(&edited);
                improved |= adopted;
                start += if adopted { 0 } else { length.div_ceil(4) };
            }
        }
        improved
    }

    /// Moves each of the first `count` choices toward its simplest answer.
    fn lower_each(&mut self, count: usize) -> bool {
        let mut improved = false;
        for index in 0..self.best.choices.len().min(count) {
            let Some(&choice) = self.best.choices.get(index).filter(|&&choice| choice > 0) else {
                continue;
            };
            improved |= lower_numbers(choice.into()).into_iter().any(|lower| {
                let mut edited = self.best.choices.clone();
                edited[index] = lower as u32;
                self.adopt(&edited)
            });
        }
        improved
    }

    /// Keeps `edited` if it gives a simpler case with the same failure.
    fn adopt(&mut self, edited: &[u32]) -> bool {
        let Some(left) = self.attempts_left.checked_sub(1) else { return false };
        self.attempts_left = if (self.search.has_time)() { left } else { 0 };
        self.lab.reset();
        let mut choices = Choices::replay(edited).recording();
        let Some(case) = self.search.property.print(self.lab, &mut choices) else { return false };
        if !self.best.is_improved_by(case.size, &case.text) {
            return false;
        }
        let (_, verdict) = self.search.try_case(self.lab, &Origin::Record(edited.to_vec()));
        match verdict {
            Err(failure) if failure.kind() == self.best.kind() => {
                let choices = choices.into_record();
                *self.best = Counterexample { choices, ..Counterexample::new(case, failure) };
                true
            }
            _ => false,
        }
    }
}
