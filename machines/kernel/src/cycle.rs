//! Showing divergence by a repeated state.

/// Brent's cycle detection: keeps one earlier state, and renews it at each power of two.
pub struct CycleDetector<S> {
    saved: Option<S>,
    next_save: u64,
}

impl<S> Default for CycleDetector<S> {
    fn default() -> Self {
        // Most runs are over sooner than this, and never pay for a snapshot.
        CycleDetector { saved: None, next_save: 32 }
    }
}

impl<S> CycleDetector<S> {
    /// Whether the state after `steps` steps is the saved one. Call it after every step.
    #[inline]
    pub fn repeats(
        &mut self,
        steps: u64,
        is_current: impl FnOnce(&S) -> bool,
        snapshot: impl FnOnce() -> S,
    ) -> bool {
        if self.saved.as_ref().is_some_and(is_current) {
            return true;
        }
        if steps >= self.next_save {
            self.saved = Some(snapshot());
            self.next_save = 2 * steps;
        }
        false
    }
}
