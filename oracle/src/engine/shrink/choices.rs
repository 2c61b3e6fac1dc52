//! Shrinking by editing the recorded choices. The generator keeps every hypothesis.

use semoracle_generators::Choices;
use semoracle_machines::Lab;

use super::Finding;
use crate::engine::search::{Origin, Stream};

/// How many edited records one shrink may try. A claim with few default cases is slow, and gets a tenth of those.
const ATTEMPTS: u64 = 1_500;

/// Improves `finding`, which `record` generates.
pub fn shrink(stream: &Stream<'_>, lab: &mut Lab, record: Vec<u32>, finding: &mut Finding) {
    let attempts_left = ATTEMPTS.min(stream.default_cases / 10);
    let mut shrinker = Shrinker { stream, lab, finding, record, attempts_left };
    while shrinker.cut_runs() | shrinker.lower_each() {}
}

struct Shrinker<'s> {
    stream: &'s Stream<'s>,
    lab: &'s mut Lab,
    finding: &'s mut Finding,
    record: Vec<u32>,
    attempts_left: u64,
}

impl Shrinker<'_> {
    /// Deletes runs of choices, long ones first.
    fn cut_runs(&mut self) -> bool {
        let mut improved = false;
        for length in [32, 8, 3, 2, 1] {
            let mut start = 0;
            while start < self.record.len() && self.attempts_left > 0 {
                let mut edited = self.record.clone();
                edited.drain(start..edited.len().min(start + length));
                let adopted = self.adopt(&edited);
                improved |= adopted;
                start += if adopted { 0 } else { length.div_ceil(4) };
            }
        }
        improved
    }

    /// Moves each choice toward its simplest answer.
    fn lower_each(&mut self) -> bool {
        let mut improved = false;
        for index in 0..self.record.len() {
            let Some(&choice) = self.record.get(index).filter(|&&choice| choice > 0) else {
                continue;
            };
            let mut lower = vec![0, choice / 2, choice - 1];
            lower.dedup();
            improved |= lower.into_iter().any(|lower| {
                let mut edited = self.record.clone();
                edited[index] = lower;
                self.adopt(&edited)
            });
        }
        improved
    }

    /// Keeps `edited` if it gives a simpler case with the same failure.
    fn adopt(&mut self, edited: &[u32]) -> bool {
        let Some(left) = self.attempts_left.checked_sub(1) else { return false };
        self.attempts_left = if (self.stream.has_time)() { left } else { 0 };
        self.lab.reset();
        let mut choices = Choices::replay(edited).recording();
        let case = self.stream.subject.print(self.lab, &mut choices);
        let Some(case) = case.filter(|case| case.is_simpler_than(&self.finding.case)) else {
            return false;
        };
        let (_, Err(failure)) = self.stream.try_case(self.lab, &Origin::Record(edited.to_vec()))
        else {
            return false;
        };
        if failure.kind() != self.finding.failure.kind() {
            return false;
        }
        (*self.finding, self.record) = (Finding { case, failure }, choices.into_record());
        true
    }
}
