//! The source that generators draw from.

use std::slice::Iter;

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
    Random(Source),
    Scripted(Script<'r>),
}

enum Script<'r> {
    Replay(Iter<'r, u32>),
    /// A record with gaps, which are filled at random, as is all that follows it.
    Mutated(Iter<'r, u32>, Source),
    Bytes(Iter<'r, u8>),
    /// Which of the possible answers to give to each draw, and how many each draw had.
    Ranks(Iter<'r, u32>, &'r mut Vec<u32>),
}

/// Random bits, made one draw ahead. A generator branches on most draws, and the processor recovers
/// sooner from a wrong guess if the bits are ready.
struct Source {
    next: u64,
    rest: SplitMix64,
}

/// What a script says of one draw.
enum Cue {
    Recorded(usize),
    /// Counts only the answers that are possible.
    Rank(usize),
    Random(u64),
}

impl<'r> Choices<'r> {
    /// In a record for [`Choices::mutated`], a draw that is left to chance.
    #[doc(hidden)]
    pub const GAP: u32 = u32::MAX;

    /// A number that stands for the stream of cases called `name`, under `seed`.
    pub fn stream(seed: u64, name: &str) -> u64 {
        name.bytes().fold(scramble(seed), |state, byte| scramble(state ^ u64::from(byte)))
    }

    /// The random choices of case `index` of a stream. They are the same on every platform.
    #[inline]
    pub fn random(stream: u64, index: u64) -> Choices<'r> {
        Choices { driver: Driver::Random(Source::new(stream, index)), record: None }
    }

    /// Choices that repeat a record, which may have been edited in any way.
    pub fn replay(record: &'r [u32]) -> Choices<'r> {
        Choices::scripted(Script::Replay(record.iter()))
    }

    /// Choices read from a fuzzer's bytes. Any bytes will do.
    ///
    /// ```
    /// # use semoracle_choices as semoracle;
    /// use semoracle::Choices;
    ///
    /// let mut choices = Choices::bytes(&[7]);
    /// assert_eq!(choices.pick(&["a", "b", "c"]), "b");
    /// assert_eq!(choices.pick(&["a", "b", "c"]), "a");
    /// ```
    pub fn bytes(bytes: &'r [u8]) -> Choices<'r> {
        Choices::scripted(Script::Bytes(bytes.iter()))
    }

    /// Choices that follow `record`, and are random in its gaps and after it.
    #[doc(hidden)]
    pub fn mutated(record: &'r [u32], stream: u64, index: u64) -> Choices<'r> {
        Choices::scripted(Script::Mutated(record.iter(), Source::new(stream, index)))
    }

    pub(crate) fn ranks(ranks: &'r [u32], widths: &'r mut Vec<u32>) -> Choices<'r> {
        Choices::scripted(Script::Ranks(ranks.iter(), widths))
    }

    fn scripted(script: Script<'r>) -> Choices<'r> {
        Choices { driver: Driver::Scripted(script), record: None }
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
        let random = move |bits| scale(bits, bound);
        self.draw(random, move || 0..bound, move |recorded| recorded.min(bound - 1))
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

    /// True `percent` times in a hundred. Only random choices heed the number: under any other
    /// driver, both answers can come.
    #[inline]
    pub fn chance(&mut self, percent: u32) -> bool {
        let random = move |bits| usize::from(scale(bits, 100) < percent as usize);
        self.draw(random, || 0..2, |recorded| recorded.min(1)) == 1
    }

    /// True once in `times`, for the few cases that are far larger than the rest.
    #[doc(hidden)]
    #[inline]
    pub fn rarely(&mut self, times: u32) -> bool {
        self.weighted(&[(times - 1, false), (1, true)])
    }

    /// A number from `low` to `high`, both included, of which each doubling is as likely as any
    /// other. `low` must be positive. A record holds the number itself, so shrinking lowers it.
    #[doc(hidden)]
    pub fn spread(&mut self, low: usize, high: usize) -> usize {
        let random = |bits: u64| {
            let doublings = ((high - 1) / low).max(1).ilog2() as usize + 1;
            let start = low << scale(bits, doublings);
            let end = if 2 * start < high { 2 * start } else { high + 1 };
            start - low + scale(bits << 32, end - start)
        };
        low + self.draw(random, || 0..high - low + 1, |recorded| recorded.min(high - low))
    }

    /// One of the alternatives, as often as its weight says. Weight 0 rules an alternative out;
    /// at least one must be left.
    #[inline(always)]
    pub fn weighted<T: Copy>(&mut self, alternatives: &[(u32, T)]) -> T {
        let random = move |bits| {
            let total: u32 = alternatives.iter().map(|(weight, _)| weight).sum();
            let point = scale(bits, total as usize) as u32;
            let mut sum = 0;
            let passed = alternatives.iter().map(|(weight, _)| {
                sum += weight;
                usize::from(sum <= point)
            });
            passed.sum()
        };
        let allowed =
            move || (0..alternatives.len()).filter(move |&index| alternatives[index].0 > 0);
        let replayed = move |recorded| {
            let nearest = (recorded..alternatives.len()).find(|&index| alternatives[index].0 > 0);
            nearest.or_else(|| allowed().next()).unwrap_or(0)
        };
        alternatives[self.draw(random, allowed, replayed)].1
    }

    /// One of `settings`, for a weight or a percentage that varies from case to case (swarm testing).
    ///
    /// It may only bias later draws, so it is not recorded. A replay gets the first setting, which
    /// therefore must not be a weight of 0.
    #[inline]
    pub fn swarm(&mut self, settings: &[u32]) -> u32 {
        match &mut self.driver {
            Driver::Random(random) => settings[scale(random.bits(), settings.len())],
            Driver::Scripted(_) => settings[0],
        }
    }

    #[inline(always)]
    fn draw<I: Iterator<Item = usize>>(
        &mut self,
        random: impl Fn(u64) -> usize,
        answers: impl Fn() -> I,
        replayed: impl FnOnce(usize) -> usize,
    ) -> usize {
        let choice = match &mut self.driver {
            Driver::Random(source) => random(source.bits()),
            Driver::Scripted(script) => aside(move || match script.cue(|| answers().count()) {
                Cue::Recorded(recorded) => replayed(recorded),
                Cue::Rank(rank) => answers().nth(rank).unwrap_or(0),
                Cue::Random(bits) => random(bits),
            }),
        };
        if let Some(record) = &mut self.record {
            aside(move || record.push(choice as u32));
        }
        choice
    }
}

impl Script<'_> {
    #[inline]
    fn cue(&mut self, width: impl Fn() -> usize) -> Cue {
        match self {
            Script::Replay(rest) => Cue::Recorded(rest.next().map_or(0, |&next| next as usize)),
            Script::Mutated(rest, random) => match rest.next() {
                None | Some(&Choices::GAP) => Cue::Random(random.bits()),
                Some(&next) => Cue::Recorded(next as usize),
            },
            Script::Bytes(rest) => Cue::Rank(read_rank(rest, width().max(1))),
            Script::Ranks(rest, widths) => {
                widths.push(width() as u32);
                Cue::Rank(rest.next().map_or(0, |&rank| rank as usize))
            }
        }
    }
}

/// A number below `width`, from as few bytes as can hold it.
fn read_rank(bytes: &mut Iter<'_, u8>, width: usize) -> usize {
    let needed = (usize::BITS - (width - 1).leading_zeros()).div_ceil(8);
    bytes.take(needed as usize).fold(0, |number, &byte| number << 8 | usize::from(byte)) % width
}

/// Keeps `f` out of the code of a generator, where only random draws need to be fast.
#[cold]
#[inline(never)]
fn aside<T>(f: impl FnOnce() -> T) -> T {
    f()
}

impl Source {
    #[inline]
    fn new(stream: u64, index: u64) -> Source {
        let mut rest = SplitMix64::seed_from_u64(scramble(stream ^ scramble(index)));
        Source { next: rest.next_u64(), rest }
    }

    #[inline(always)]
    fn bits(&mut self) -> u64 {
        std::mem::replace(&mut self.next, self.rest.next_u64())
    }
}

#[inline]
fn scramble(bits: u64) -> u64 {
    SplitMix64::seed_from_u64(bits).next_u64()
}

/// Range sampling is ours because that of `rand` may change between versions.
#[inline]
fn scale(bits: u64, bound: usize) -> usize {
    (((bits >> 32) * bound as u64) >> 32) as usize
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
    fn a_spread_gives_each_doubling_its_share() {
        let mut doublings = [0; 4];
        for index in 0..4_000 {
            let number = Choices::random(1, index).spread(4, 63);
            doublings[number.ilog2() as usize - 2] += 1;
            assert_eq!(Choices::replay(&[number as u32 - 4]).spread(4, 63), number);
        }
        assert!(doublings.iter().all(|count| (900..1_100).contains(count)), "{doublings:?}");
    }

    #[test]
    fn an_edited_record_stays_within_every_bound() {
        assert_eq!(sample(&mut Choices::replay(&[1, u32::MAX, 7])), [119, 0, 0, 0, 0, 0, 0, 0]);
    }
}
