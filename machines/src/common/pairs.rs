//! Which pairs of consecutive rules have fired: the coverage that guides a search.

use std::cell::{Cell, OnceCell, RefCell};

use super::rules::MAX_RULES;

/// A bit for each rule that may follow one rule.
type Row = Box<[Cell<u64>; MAX_RULES / 64]>;

/// A set of pairs, each as a number that means something only within this process.
#[derive(Default)]
pub struct Pairs {
    /// Empty unless somebody watches.
    rows: Box<[OnceCell<Row>]>,
    in_order: RefCell<Vec<u32>>,
    taken: Cell<usize>,
}

impl Pairs {
    #[inline(always)]
    pub(super) fn visit(&self, first: usize, second: usize) {
        let has = |row: &Row| row[second % MAX_RULES / 64].get() >> (second % 64) & 1 == 1;
        if self.rows.get(first).is_some_and(|row| !row.get().is_some_and(has)) {
            self.insert(first, second);
        }
    }

    #[cold]
    fn insert(&self, first: usize, second: usize) {
        let row = self.rows[first].get_or_init(Row::default);
        row[second / 64].update(|word| word | 1 << (second % 64));
        self.in_order.borrow_mut().push((first * MAX_RULES + second) as u32);
    }

    /// Forgets every pair, and watches from now on.
    pub(super) fn restart(&mut self) {
        if self.rows.is_empty() {
            self.rows = (0..MAX_RULES).map(|_| OnceCell::new()).collect();
        }
        for pair in self.in_order.get_mut().drain(..) {
            self.rows[pair as usize / MAX_RULES].take();
        }
        self.taken.set(0);
    }

    /// The pairs that have fired for the first time since the last call.
    #[inline]
    pub(super) fn take_new(&self) -> Vec<u32> {
        let all = self.in_order.borrow();
        all[self.taken.replace(all.len())..].to_vec()
    }
}
