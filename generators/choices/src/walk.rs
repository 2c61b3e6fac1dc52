//! Every case of a generator in turn, the simplest first.

use crate::Choices;

/// A place in the walk over all sequences of choices.
///
/// The *distance* of a sequence is the sum of its answers, each counted from the simplest. The walk
/// takes each sequence once, in order of distance, and needs no more memory than one of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Walk {
    /// Every sequence of a smaller distance has been given.
    pub distance: u32,
    /// The next sequence to try.
    pub ranks: Vec<u32>,
    /// Whether the generator has no more.
    pub has_ended: bool,
    /// Whether a sequence of this distance has been given.
    pub has_any: bool,
}

impl Walk {
    /// The record of the next case of `generate`.
    pub fn next(&mut self, mut generate: impl FnMut(&mut Choices<'_>)) -> Option<Vec<u32>> {
        while !self.has_ended {
            let mut widths = Vec::new();
            let mut choices = Choices::ranks(&self.ranks, &mut widths).recording();
            generate(&mut choices);
            let record = choices.into_record();
            let is_due = self.ranks.iter().sum::<u32>() == self.distance;
            self.has_any |= is_due;
            self.advance(&widths);
            if is_due {
                return Some(record);
            }
        }
        None
    }

    /// Turns the sequence like an odometer, within the distance.
    fn advance(&mut self, widths: &[u32]) {
        self.ranks.resize(widths.len(), 0);
        let mut spent: u32 = self.ranks.iter().sum();
        while let Some(rank) = self.ranks.pop() {
            if spent < self.distance && rank + 1 < widths[self.ranks.len()] {
                return self.ranks.push(rank + 1);
            }
            spent -= rank;
        }
        self.has_ended = !self.has_any;
        self.has_any = false;
        self.distance += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(choices: &mut Choices<'_>) -> String {
        match choices.weighted(&[(0, None), (3, Some(false)), (1, Some(true))]) {
            Some(true) => format!("({} {})", tree(choices), tree(choices)),
            _ => "x".to_owned(),
        }
    }

    #[test]
    fn binary_trees_come_once_each_in_catalan_numbers() {
        let mut walk = Walk::default();
        let records = std::iter::from_fn(|| walk.next(|choices| _ = tree(choices)));
        let trees: Vec<_> = records.take(197).map(|r| tree(&mut Choices::replay(&r))).collect();
        let by_size = trees.chunk_by(|a, b| a.len() == b.len());
        assert_eq!(by_size.map(<[_]>::len).collect::<Vec<_>>(), [1, 1, 2, 5, 14, 42, 132]);
        assert_eq!(trees.iter().collect::<std::collections::HashSet<_>>().len(), trees.len());
    }

    #[test]
    fn a_finite_generator_runs_out() {
        let mut walk = Walk::default();
        let generate = |choices: &mut Choices<'_>| _ = (choices.below(3), choices.chance(0));
        assert_eq!(std::iter::from_fn(|| walk.next(generate)).count(), 6);
    }
}
