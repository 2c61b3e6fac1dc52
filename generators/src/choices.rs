//! The source that generators draw from.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// A stream of choices.
///
/// Every draw has a simplest answer, which is 0, `false` or the first alternative. A generator must
/// finish when it gets only those, because that is what a replay gives once it runs out.
pub struct Choices<'r> {
    driver: Driver<'r>,
    record: Option<Vec<u32>>,
}

enum Driver<'r> {
    Random(SplitMix64),
    Replay(std::slice::Iter<'r, u32>),
}

impl<'r> Choices<'r> {
    /// A number that stands for the stream of cases called `name`, under `seed`.
    pub fn stream(seed: u64, name: &str) -> u64 {
        name.bytes().fold(scramble(seed), |state, byte| scramble(state ^ u64::from(byte)))
    }

    /// The random choices of case `index` of a stream. They are the same on every platform.
    #[inline]
    pub fn random(stream: u64, index: u64) -> Choices<'r> {
        let random = SplitMix64::seed_from_u64(scramble(stream ^ scramble(index)));
        Choices { driver: Driver::Random(random), record: None }
    }

    /// Choices that repeat a record, which may have been edited in any way.
    pub fn replay(record: &'r [u32]) -> Choices<'r> {
        Choices { driver: Driver::Replay(record.iter()), record: None }
    }

    /// Keeps a record of what is drawn from now on.
    pub fn recording(self) -> Choices<'r> {
        Choices { record: Some(Vec::new()), ..self }
    }

    /// The record, which replays to the same case.
    pub fn into_record(self) -> Vec<u32> {
        self.record.unwrap_or_default()
    }

    /// A number below `bound`, which must be positive.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        debug_assert!(bound > 0, "there is nothing to choose from");
        self.draw(|random| scale(random, bound), |recorded| recorded.min(bound - 1))
    }

    /// A number from `low` to `high`, both included.
    #[inline]
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    /// One of `items`, which must not be empty.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// True `percent` times in a hundred.
    #[inline]
    pub fn chance(&mut self, percent: u32) -> bool {
        let random = |random: &mut _| usize::from(scale(random, 100) < percent as usize);
        self.draw(random, |recorded| recorded.min(1)) == 1
    }

    /// One of the alternatives, as often as its weight says. Weight 0 rules an alternative out;
    /// at least one must be left.
    #[inline]
    pub fn weighted<T: Copy>(&mut self, alternatives: &[(u32, T)]) -> T {
        let random = |random: &mut _| {
            let total: u32 = alternatives.iter().map(|(weight, _)| weight).sum();
            let point = scale(random, total as usize) as u32;
            let mut sum = 0;
            let passed = alternatives.iter().map(|(weight, _)| {
                sum += weight;
                usize::from(sum <= point)
            });
            passed.sum()
        };
        let replayed = |recorded: usize| {
            let allowed = |&index: &usize| alternatives[index].0 > 0;
            (recorded..alternatives.len()).chain(0..alternatives.len()).find(allowed).unwrap_or(0)
        };
        alternatives[self.draw(random, replayed)].1
    }

    /// One of `settings`, for a weight or a percentage that varies from case to case (swarm testing).
    ///
    /// It may only bias later draws, so it is not recorded. A replay gets the first setting, which
    /// therefore must not be a weight of 0.
    #[inline]
    pub fn swarm(&mut self, settings: &[u32]) -> u32 {
        match &mut self.driver {
            Driver::Random(random) => settings[scale(random, settings.len())],
            Driver::Replay(_) => settings[0],
        }
    }

    #[inline(always)]
    fn draw(
        &mut self,
        random: impl FnOnce(&mut SplitMix64) -> usize,
        replayed: impl FnOnce(usize) -> usize,
    ) -> usize {
        let choice = match &mut self.driver {
            Driver::Random(state) => random(state),
            Driver::Replay(rest) => replayed(rest.next().map_or(0, |&recorded| recorded as usize)),
        };
        if let Some(record) = &mut self.record {
            record.push(choice as u32);
        }
        choice
    }
}

#[inline]
fn scramble(bits: u64) -> u64 {
    SplitMix64::seed_from_u64(bits).next_u64()
}

/// Range sampling is ours because that of `rand` may change between versions.
#[inline]
fn scale(random: &mut SplitMix64, bound: usize) -> usize {
    (((random.next_u64() >> 32) * bound as u64) >> 32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(choices: &mut Choices<'_>) -> Vec<usize> {
        let draw = |_| {
            let bias = choices.swarm(&[1, 50]);
            choices.weighted(&[(bias, 0), (0, 1000), (5, 100)])
                + choices.below(10)
                + 10 * usize::from(choices.chance(bias))
        };
        (0..8).map(draw).collect()
    }

    #[test]
    fn the_random_stream_is_pinned() {
        let stream = Choices::stream(7, "objects/theorem-1");
        assert_eq!(stream, 8697154198833399659);
        assert_eq!(sample(&mut Choices::random(stream, 3)), [6, 17, 2, 101, 109, 12, 102, 107]);
    }

    #[test]
    fn a_record_replays_to_the_same_case() {
        for index in 0..100 {
            let mut choices = Choices::random(1, index).recording();
            let case = sample(&mut choices);
            assert!(case.iter().all(|&number| number < 1000), "weight 0 was chosen");
            assert_eq!(sample(&mut Choices::replay(&choices.into_record())), case);
        }
    }

    #[test]
    fn an_edited_record_stays_within_every_bound() {
        assert_eq!(sample(&mut Choices::replay(&[1, u32::MAX, 7])), [119, 0, 0, 0, 0, 0, 0, 0]);
    }
}
