//! Shrinking by editing the term, through its text. The parser keeps every hypothesis.

use std::collections::HashSet;

use semoracle_kernel::Lab;

use super::edits::{CHEAP_PASSES, Edits, PASSES, Pass};
use crate::counterexample::Counterexample;
use crate::search::{Origin, Search};

/// The work that one shrink may do, which is in bytes of edited texts that are read. A short text
/// counts as `LEAST_BYTES`, and each step of the longest run on one as `WORK_PER_STEP`.
const WORK: usize = 16 << 20;
const LEAST_BYTES: usize = 100;
const WORK_PER_STEP: usize = 2;

/// A text of more bytes gets the cheap passes first, which may do `CHEAP_WORK` on top.
const LARGE_TEXT: usize = 600;
const CHEAP_WORK: usize = 6 << 20;

/// Improves `best` until no edit helps. Returns the work that it did.
pub fn shrink(search: &Search<'_>, lab: &mut Lab, best: &mut Counterexample) -> usize {
    let mut shrinker =
        Shrinker { search, lab, best, checked: HashSet::new(), work: 0, most_work: CHEAP_WORK };
    if shrinker.best.text.len() > LARGE_TEXT {
        while CHEAP_PASSES.iter().any(|&pass| shrinker.sweep(pass)) {}
    }
    shrinker.most_work = shrinker.work + WORK;
    // The passes are in order of cost, so after any success the cheap ones go again.
    while PASSES.iter().any(|&pass| shrinker.sweep(pass)) {}
    shrinker.best.is_cut_short = shrinker.work > shrinker.most_work || !(search.has_time)();
    shrinker.work
}

struct Shrinker<'s> {
    search: &'s Search<'s>,
    lab: &'s mut Lab,
    best: &'s mut Counterexample,
    checked: HashSet<String>,
    work: usize,
    most_work: usize,
}

impl Shrinker<'_> {
    /// Goes through the edits of a pass once. After a success it goes on from the same place in
    /// the new text's edits, as those before it have mostly just failed.
    fn sweep(&mut self, pass: Pass) -> bool {
        let notation = self.search.property.notation();
        let mut place = 0;
        let mut has_improved = false;
        loop {
            self.lab.reset();
            let Some(edits) = Edits::of(notation, self.lab, &self.best.text) else { break };
            let mut is_adopted = false;
            for (at, candidate) in edits.candidates(pass, place) {
                if self.work > self.most_work || !(self.search.has_time)() {
                    return false;
                }
                is_adopted = self.adopt(&candidate);
                if is_adopted {
                    place = at;
                    break;
                }
            }
            if !is_adopted {
                break;
            }
            has_improved = true;
        }
        has_improved
    }

    /// Keeps `text` if it is a simpler case with the same failure.
    fn adopt(&mut self, text: &str) -> bool {
        self.work += text.len().max(LEAST_BYTES);
        self.lab.reset();
        let Some(case) = self.search.property.notation().reprint(self.lab, text) else {
            return false;
        };
        if !self.best.is_improved_by(case.size, &case.text)
            || !self.checked.insert(case.text.clone())
        {
            return false;
        }
        let (_, verdict) = self.search.try_case(self.lab, &Origin::Text(case.clone()));
        self.work += WORK_PER_STEP * self.lab.longest_run() as usize;
        match verdict {
            Err(failure) if failure.kind() == self.best.kind() => {
                *self.best = Counterexample::new(case, failure);
                true
            }
            _ => false,
        }
    }
}
