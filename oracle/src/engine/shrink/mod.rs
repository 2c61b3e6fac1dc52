//! Making a counterexample small, while it keeps failing in the same way.

mod choices;
mod text;

use semoracle_machines::{Lab, Limits};

use super::search::{Found, Origin, Stream};
use super::subject::Printed;
use super::verdict::Failure;

/// Shrinking can stall in a local minimum, so a result competes with those of later failures of the
/// same kind: always if it is too large to read, and with a thorough effort unless it is tiny.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Quick,
    Thorough,
}

const TINY: usize = 3;

/// How many such rivals a readable result gets, and how many one that is not.
const RIVALS: (usize, usize) = (6, 40);

/// A readable result is kept once this many rivals have come to its size.
const TIES: usize = 2;

/// How far past the first failure to look for them, in halves of the claim's default cases.
const REACH: (u64, u64) = (1, 8);

/// A failing case, as text.
#[derive(Clone, Debug)]
pub struct Finding {
    pub case: Printed,
    pub failure: Failure,
}

impl Finding {
    /// The case of `stream` as it was generated.
    pub fn of(stream: &Stream<'_>, lab: &Lab, found: &Found) -> Finding {
        let (printed, failure) = (stream.print(lab, &found.origin), found.failure.clone());
        Finding { case: printed.unwrap_or_else(Printed::lost), failure }
    }
}

/// The simplest case of `stream` that can be found to fail as `found` does.
pub fn shrink(stream: &Stream<'_>, found: Found, effort: Effort) -> Finding {
    let (mut lab, index) = (Lab::new(Limits::SEARCH), found.index);
    let mut best = shrink_one(stream, &mut lab, &found);
    best = smallest_enumerated(stream, &mut lab, &best).unwrap_or(best);
    let (mut next, mut rivals, mut ties) = (index + 1, 0, 0);
    loop {
        let (allowed, reach) = match best.case.size {
            size if size > stream.subject.readable_size() => (RIVALS.1, REACH.1),
            size if size > TINY && effort == Effort::Thorough && ties < TIES => (RIVALS.0, REACH.0),
            _ => break,
        };
        if rivals >= allowed {
            break;
        }
        let rest = next..index + reach * stream.default_cases / 2;
        let Some(found) = stream.random_failure(&mut lab, rest) else { break };
        next = found.index + 1;
        if found.failure.kind() == best.failure.kind() {
            rivals += 1;
            let rival = shrink_one(stream, &mut lab, &found);
            ties = if rival.case.size < best.case.size {
                0
            } else {
                ties + usize::from(rival.case.size == best.case.size)
            };
            if rival.case.is_simpler_than(&best.case) {
                best = rival;
            }
        }
    }
    best
}

fn shrink_one(stream: &Stream<'_>, lab: &mut Lab, found: &Found) -> Finding {
    let mut finding = Finding::of(stream, lab, found);
    choices::shrink(stream, lab, stream.record(&found.origin), &mut finding);
    text::shrink(stream, lab, &mut finding);
    finding
}

/// No edit leads to a tiny term that fails for the same reason in another shape, but this does.
fn smallest_enumerated(stream: &Stream<'_>, lab: &mut Lab, best: &Finding) -> Option<Finding> {
    let texts = stream.small_texts(best.case.size.checked_sub(1)?);
    let affordable = texts.take((stream.default_cases / 10) as usize);
    let found =
        affordable.take_while(|_| (stream.has_time)()).map(Origin::Text).find_map(|origin| {
            lab.reset();
            let failure = stream.try_case(lab, &origin).1.err()?;
            (failure.kind() == best.failure.kind()).then_some(Found { index: 0, origin, failure })
        })?;
    Some(shrink_one(stream, lab, &found))
}
