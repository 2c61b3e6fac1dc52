//! Shrinking a counterexample within a time limit, wherever the machines are.

use std::sync::Arc;
use std::time::Instant;

use semoracle_engine::Effort;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::search::Search;
use semoracle_engine::under_test::ClaimUnderTest;

use crate::external::{External, sequence};
use crate::interrupt;

pub struct Shrinking<'s> {
    pub tested: &'s ClaimUnderTest<'s>,
    pub search: Search<'s>,
    pub external: Option<&'s Arc<External>>,
    pub effort: Effort,
    pub deadline: Option<Instant>,
}

impl Shrinking<'_> {
    /// Stops at the deadline or at a signal, and the result then says that it was cut short.
    pub fn run(&self, counterexample: Counterexample) -> Counterexample {
        let deadline = self.deadline;
        let search =
            Search { has_time: &|| interrupt::has_time(deadline), deadline, ..self.search };
        let Some(external) = self.external else {
            return search.shrink(counterexample, self.effort);
        };
        external.stop_at(deadline);
        external.pass_over(&[]);
        match counterexample.explanation.after.is_empty() {
            true => search.shrink(counterexample, self.effort),
            false => sequence::shrink(self.tested, external, search, counterexample),
        }
    }
}
