//! Noticing that a reduction has come back to an earlier term.

use super::context::{Context, State};
use crate::CycleDetector;

/// Each step pays for comparing this many frames. A deep context that repeats itself looks like a
/// shorter one almost to its end, so comparing at every step would take quadratic time.
const FRAMES_PER_STEP: u64 = 64;

#[derive(Default)]
pub struct Cycles<'a> {
    detector: CycleDetector<(usize, State<'a>)>,
    steps: u64,
    frames_compared: u64,
}

impl<'a> Cycles<'a> {
    /// Whether `s` came before, with as many offers used up. Call it before every step.
    #[inline]
    pub fn repeats(&mut self, offers: usize, s: State<'a>) -> bool {
        self.steps += 1;
        let is_affordable = self.frames_compared <= FRAMES_PER_STEP * self.steps;
        let is_current = |&(saved_offers, saved): &(usize, State<'a>)| {
            is_affordable
                && saved_offers == offers
                && saved.focus == s.focus
                && are_equal(saved.context, s.context, &mut self.frames_compared)
        };
        self.detector.repeats(self.steps, is_current, || (offers, s))
    }
}

fn are_equal<'a>(mut left: Context<'a>, mut right: Context<'a>, compared: &mut u64) -> bool {
    while !left.is(right) {
        *compared += 1;
        match (left.pop(), right.pop()) {
            (Some((a, outside_a)), Some((b, outside_b))) if a == b => {
                (left, right) = (outside_a, outside_b);
            }
            _ => return false,
        }
    }
    true
}
