//! A distribution of counts, in two bins for each doubling.

use serde::{Deserialize, Serialize};

const BINS: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Vec<Bin>", from = "Vec<Bin>")]
pub struct Histogram([u64; BINS]);

/// How many values lay from `from` to `to`, both included.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Bin {
    pub from: u64,
    pub to: u64,
    pub count: u64,
}

impl Default for Histogram {
    fn default() -> Histogram {
        Histogram([0; BINS])
    }
}

impl Histogram {
    #[inline]
    pub fn add(&mut self, value: u64, count: u64) {
        let shift = (value | 2).ilog2() - 1;
        let bin = &mut self.0[(BINS - 1).min(2 * shift as usize + (value >> shift) as usize)];
        *bin = bin.saturating_add(count);
    }

    pub fn append(&mut self, other: &Histogram) {
        for (sum, count) in self.0.iter_mut().zip(other.0) {
            *sum = sum.saturating_add(count);
        }
    }

    /// From the first bin that is not empty to the last.
    pub fn bins(&self) -> Vec<Bin> {
        let start =
            |bin: usize| if bin < 4 { bin as u64 } else { (2 + bin as u64 % 2) << (bin / 2 - 1) };
        let first = self.0.iter().position(|&count| count > 0).unwrap_or(BINS);
        let end = self.0.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1);
        let bin = |bin| Bin { from: start(bin), to: start(bin + 1) - 1, count: self.0[bin] };
        (first..end).map(bin).collect()
    }
}

impl Bin {
    pub fn label(&self) -> String {
        if self.from == self.to {
            self.from.to_string()
        } else {
            format!("{}–{}", self.from, self.to)
        }
    }
}

impl From<Histogram> for Vec<Bin> {
    fn from(histogram: Histogram) -> Vec<Bin> {
        histogram.bins()
    }
}

impl From<Vec<Bin>> for Histogram {
    fn from(bins: Vec<Bin>) -> Histogram {
        let mut histogram = Histogram::default();
        for bin in bins {
            histogram.add(bin.from, bin.count);
        }
        histogram
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_lies_in_the_bin_that_counts_it() {
        for value in 0..3_000 {
            let mut histogram = Histogram::default();
            histogram.add(value, 1);
            let [bin] = histogram.bins()[..] else { panic!("{value} is in no one bin") };
            assert!((bin.from..=bin.to).contains(&value) && bin.to <= value + value / 2);
            assert_eq!(Histogram::from(vec![bin]), histogram);
        }
    }
}
