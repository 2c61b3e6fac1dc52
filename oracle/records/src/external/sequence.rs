//! Failures that show only after earlier programs: trying one, and shrinking it.

use std::sync::{Arc, Mutex, PoisonError};

use semoracle_engine::Effort;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::notation::Printed;
use semoracle_engine::peer::{Judge, Peer, Request};
use semoracle_engine::property::AnyProperty;
use semoracle_engine::search::Search;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use semoracle_kernel::{Lab, Limits, Parsed};

use super::External;

/// The earlier programs are shrunk one by one only if no more than this many are left.
const MOST_EDITED: usize = 4;

/// A peer that does what a closure says.
struct Scripted<F>(F);

impl<F: Fn(&Request, Judge<'_>) -> Verdict + Send + Sync> Peer for Scripted<F> {
    fn test(&self, request: &Request, judge: Judge<'_>) -> Verdict {
        (self.0)(request, judge)
    }
}

fn scripted(
    tested: &ClaimUnderTest<'_>,
    test: impl Fn(&Request, Judge<'_>) -> Verdict + Send + Sync + 'static,
) -> Box<dyn AnyProperty> {
    tested.against(Arc::new(Scripted(test)))
}

/// What is sent for `program`; nothing, if the defining machine does not end it.
pub fn request(tested: &ClaimUnderTest<'_>, program: &str) -> Parsed<Option<Request>> {
    let sent = Arc::new(Mutex::new(None));
    let slot = sent.clone();
    let recorder = scripted(tested, move |request, _| {
        *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(request.clone());
        Ok(Pass::Trivial)
    });
    _ = recorder.try_text(&Lab::new(Limits::RUN), program)?;
    Ok(sent.lock().unwrap_or_else(PoisonError::into_inner).take())
}

/// The property that a new child gets a program right after the `earlier` ones.
pub fn after(
    tested: &ClaimUnderTest<'_>,
    external: &Arc<External>,
    earlier: Vec<Request>,
) -> Box<dyn AnyProperty> {
    let external = external.clone();
    scripted(tested, move |request, judge| {
        let verdict = external.test_after(&earlier, request, judge);
        external.state().exchanges.judged += u64::from(!matches!(verdict, Ok(Pass::Discarded)));
        verdict
    })
}

/// The shortest and simplest sequence that can be found to end in the same failure.
pub fn shrink(
    tested: &ClaimUnderTest<'_>,
    external: &Arc<External>,
    search: Search<'_>,
    best: Counterexample,
) -> Counterexample {
    let requests = best.explanation.after.iter().map(|program| request(tested, program).ok()?);
    let earlier = requests.flatten().collect();
    let mut shrinker = Shrinker { tested, external, search, earlier, best };
    shrinker.shorten();
    let mut is_cut_short = shrinker.edit_last();
    let last = request(tested, &shrinker.best.text).ok().flatten();
    if !last.is_some_and(|last| shrinker.repeat(last)) {
        shrinker.edit_earlier();
    }
    is_cut_short |= !(search.has_time)();
    shrinker.best.is_cut_short = is_cut_short;
    shrinker.best
}

struct Shrinker<'s> {
    tested: &'s ClaimUnderTest<'s>,
    external: &'s Arc<External>,
    search: Search<'s>,
    earlier: Vec<Request>,
    best: Counterexample,
}

impl Shrinker<'_> {
    /// Keeps `earlier` if the last program fails in the same way after it.
    fn adopt(&mut self, earlier: Vec<Request>) -> bool {
        if !(self.search.has_time)() {
            return false;
        }
        let property = after(self.tested, self.external, earlier.clone());
        match property.try_text(&Lab::new(Limits::RUN), &self.best.text) {
            Ok(Err(failure)) if failure.kind() == self.best.kind() => {
                let case = Printed { text: self.best.text.clone(), size: self.best.size };
                self.best = Counterexample::new(case, failure);
                self.earlier = earlier;
                true
            }
            _ => false,
        }
    }

    fn shorten(&mut self) {
        let shortest = self.earlier.iter().min_by_key(|request| request.program.len()).cloned();
        if !shortest.is_some_and(|shortest| self.repeat(shortest)) {
            self.cut_runs();
        }
    }

    /// Where only their number matters, one program will do for all, as few times as it takes.
    fn repeat(&mut self, request: Request) -> bool {
        if !self.adopt(vec![request.clone(); self.earlier.len()]) {
            return false;
        }
        let mut too_few = 0;
        while too_few + 1 < self.earlier.len() {
            let count = too_few.midpoint(self.earlier.len());
            if !self.adopt(vec![request.clone(); count]) {
                too_few = count;
            }
        }
        true
    }

    /// Leaves out runs of programs, long ones first.
    fn cut_runs(&mut self) {
        let mut length = self.earlier.len() / 2;
        while length > 0 && (self.search.has_time)() {
            let mut start = 0;
            while start < self.earlier.len() && (self.search.has_time)() {
                let mut rest = self.earlier.clone();
                rest.drain(start..rest.len().min(start + length));
                if !self.adopt(rest) {
                    start += length;
                }
            }
            length /= 2;
        }
    }

    /// Returns whether that was cut short.
    fn edit_last(&mut self) -> bool {
        let property = after(self.tested, self.external, self.earlier.clone());
        let search = Search { property: &*property, ..self.search };
        self.best = search.shrink(self.best.clone(), Effort::Least);
        self.best.is_cut_short
    }

    fn edit_earlier(&mut self) {
        if self.earlier.len() > MOST_EDITED {
            return;
        }
        for place in 0..self.earlier.len() {
            let mut edited = self.earlier.clone();
            if let Some(simpler) = self.simpler_at(place) {
                edited[place] = simpler;
                self.adopt(edited);
            }
        }
    }

    /// Shrinks one earlier program, as the case of the property that the last one then passes.
    fn simpler_at(&self, place: usize) -> Option<Request> {
        const BREAKS_THE_LAST: &str = "the last program fails after it";
        let ours = self.tested.semantics.clone();
        let name = self.tested.calculus.name.clone();
        let external = self.external.clone();
        let earlier = self.earlier.clone();
        let best = self.best.clone();
        let property = scripted(self.tested, move |candidate, _| {
            let mut earlier = earlier.clone();
            earlier[place] = candidate.clone();
            let external = external.clone();
            let peer = Scripted(move |last: &Request, judge: Judge<'_>| {
                external.test_after(&earlier, last, judge)
            });
            let last = ours.clone().against(&name, Arc::new(peer));
            match last.try_text(&Lab::new(Limits::RUN), &best.text) {
                Ok(Err(failure)) if failure.kind() == best.kind() => {
                    Err(Failure::new(BREAKS_THE_LAST))
                }
                _ => Ok(Pass::Trivial),
            }
        });
        let case =
            property.notation().reprint(&Lab::new(Limits::RUN), &self.earlier[place].program)?;
        let search = Search { property: &*property, ..self.search };
        let first = Counterexample::new(case, Failure::new(BREAKS_THE_LAST));
        request(self.tested, &search.shrink(first, Effort::Least).text).ok()?
    }
}
