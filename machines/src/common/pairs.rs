//! Which pairs of consecutive rules have fired: the coverage that guides a search.

use std::cell::{Cell, RefCell};

use super::rules::MAX_RULES;

/// A set of pairs, each as a number that means something only within this process.
#[derive(Default)]
pub struct Pairs {
    /// Empty unless somebody watches.
    bits: Box<[Cell<u64>]>,
    in_order: RefCell<Vec<u32>>,
    taken: Cell<usize>,
}

impl Pairs {
    #[inline(always)]
    pub(super) fn visit(&self, first: usize, second: usize) {
        let pair = first * MAX_RULES + second;
        if self.bits.get(pair / 64).is_some_and(|word| word.get() >> (pair % 64) & 1 == 0) {
            self.insert(pair);
        }
    }

    #[cold]
    fn insert(&self, pair: usize) {
        self.bits[pair / 64].update(|word| word | 1 << (pair % 64));
        self.in_order.borrow_mut().push(pair as u32);
    }

    /// Forgets every pair, and watches from now on.
    pub(super) fn restart(&mut self) {
        if self.bits.is_empty() {
            self.bits = vec![Cell::new(0); MAX_RULES * MAX_RULES / 64].into();
        }
        self.in_order.get_mut().drain(..).for_each(|pair| self.bits[pair as usize / 64].set(0));
        self.taken.set(0);
    }

    /// The pairs that have fired for the first time since the last call.
    #[inline]
    pub(super) fn take_new(&self) -> Vec<u32> {
        let all = self.in_order.borrow();
        all[self.taken.replace(all.len())..].to_vec()
    }
}
