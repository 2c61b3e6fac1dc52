//! Shrinking by editing the term, through its text. The parser keeps every hypothesis.

use std::collections::HashSet;

use semoracle_kernel::Lab;

use super::edits::{CHEAP_PASSES, Edits, PASSES, Pass};
use crate::counterexample::Counterexample;
use crate::search::{Origin, Search};

/// How many bytes of edited texts one shrink may read. A short text counts as `LEAST_BYTES`.
pub const BYTES: usize = 12 << 20;
const LEAST_BYTES: usize = 300;

/// A text of more bytes gets the cheap passes first, which may read `CHEAP_BYTES` on top.
const LARGE_TEXT: usize = 600;
const CHEAP_BYTES: usize = 6 << 20;

/// Improves `best` until no edit helps. Returns the bytes that it read.
pub fn shrink(search: &Search<'_>, lab: &mut Lab, best: &mut Counterexample) -> usize {
    let mut shrinker =
        Shrinker { search, lab, best, checked: HashSet::new(), bytes: 0, most_bytes: CHEAP_BYTES };
    if shrinker.best.text.len() > LARGE_TEXT {
        while CHEAP_PASSES.iter().any(|&pass| shrinker.sweep(pass)) {}
    }
    shrinker.most_bytes = shrinker.bytes + BYTES;
    // The passes are in order of cost, so after any success the cheap ones go again.
    while PASSES.iter().any(|&pass| shrinker.sweep(pass)) {}
    shrinker.bytes
}

struct Shrinker<'s> {
    search: &'s Search<'s>,
    lab: &'s mut Lab,
    best: &'s mut Counterexample,
    checked: HashSet<String>,
    bytes: usize,
    most_bytes: usize,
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
            for candidate in edits.candidates(pass).skip(place) {
                if self.bytes > self.most_bytes || !(self.search.has_time)() {
                    return false;
                }
                is_adopted = self.adopt(&candidate);
                if is_adopted {
                    break;
                }
                place += 1;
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
        self.bytes += text.len().max(LEAST_BYTES);
        self.lab.reset();
        let Some(case) = self.search.property.notation().reprint(self.lab, text) else {
            return false;
        };
        if !self.best.is_improved_by(case.size, &case.text)
            || !self.checked.insert(case.text.clone())
        {
            return false;
        }
        match self.search.try_case(self.lab, &Origin::Text(case.clone())) {
            (_, Err(failure)) if failure.kind() == self.best.kind() => {
                *self.best = Counterexample::new(case, failure);
                true
            }
            _ => false,
        }
    }
}
