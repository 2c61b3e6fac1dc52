//! Which rules have fired, and which have fired one after the other.
//!
//! Each rule of the process has a number, its *slot*. The tables grow with the slots that they see,
//! so there is no limit on the number of rules.

/// The slots of two rules that fired in a row. They mean something only within this process.
pub type RulePair = (u32, u32);

#[derive(Default)]
pub(crate) struct Coverage {
    /// By slot, how often the rule has fired.
    counts: Vec<u64>,
    watches_pairs: bool,
    /// By slot, a bit for each rule that has followed it.
    followers: Vec<Vec<u64>>,
    /// The pairs that are set in `followers`, in the order of their first firing.
    pairs: Vec<RulePair>,
    /// How many of `pairs` have been reported.
    reported: usize,
}

impl Coverage {
    #[inline(always)]
    pub fn count(&mut self, previous: usize, slot: usize) {
        match self.counts.get_mut(slot) {
            Some(count) => *count += 1,
            None => self.count_new(slot),
        }
        if self.watches_pairs && !self.has_pair(previous, slot) {
            self.add_pair(previous, slot);
        }
    }

    #[cold]
    fn count_new(&mut self, slot: usize) {
        self.counts.resize(slot + 1, 0);
        self.counts[slot] = 1;
    }

    /// How often the rule has fired since the last call.
    pub fn take_count(&mut self, slot: usize) -> u64 {
        self.counts.get_mut(slot).map_or(0, std::mem::take)
    }

    #[inline(always)]
    fn has_pair(&self, first: usize, second: usize) -> bool {
        let word = self.followers.get(first).and_then(|row| row.get(second / 64));
        word.is_some_and(|word| word >> (second % 64) & 1 == 1)
    }

    #[cold]
    fn add_pair(&mut self, first: usize, second: usize) {
        if self.followers.len() <= first {
            self.followers.resize(first + 1, Vec::new());
        }
        let row = &mut self.followers[first];
        if row.len() <= second / 64 {
            row.resize(second / 64 + 1, 0);
        }
        row[second / 64] |= 1 << (second % 64);
        self.pairs.push((first as u32, second as u32));
    }

    /// Forgets every pair, and watches for them from now on.
    pub fn watch_pairs(&mut self) {
        for (first, _) in self.pairs.drain(..) {
            self.followers[first as usize].clear();
        }
        self.reported = 0;
        self.watches_pairs = true;
    }

    /// The pairs that have fired for the first time since the last call.
    #[inline]
    pub fn take_new_pairs(&mut self) -> Vec<RulePair> {
        let new = self.pairs[self.reported..].to_vec();
        self.reported = self.pairs.len();
        new
    }
}
