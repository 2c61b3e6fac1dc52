//! How many steps a case gets.
//!
//! A few ordinary cases diverge without repeating a state, and use up all that they are given. So
//! only the cases that may well run long and still end get much. That is judged from the case
//! alone, which gives a shrunk or replayed case the same fuel as a generated one.

use std::fmt::Display;

use semoracle_machines::objects::{Abs, Config, Kind, Term};
use semoracle_machines::{Lab, Limit, Outcome};

use crate::Runs;

/// The steps that the first machine of a claim gets on an ordinary case.
pub const FUEL: u64 = 200;

/// Enough for the longest loop of the tail, on a machine that counts every premise.
const LONG_FUEL: u64 = 15_000;

/// The steps of a claim that inspects every state on the way.
pub const WATCHED_STEPS: u64 = 60;

/// Few ordinary cases have more nodes than this.
const ORDINARY_SIZE: usize = 80;

/// The steps of the first machine of a comparison that starts from `c`.
pub fn of(c: &Config<'_>) -> u64 {
    if c.size() > ORDINARY_SIZE || !may_recur(c) { LONG_FUEL } else { FUEL }
}

/// The runs that `start` makes with the fuel [`of`] `c`.
///
/// Most cases end sooner than they could be judged, so a small one is first tried with the least
/// fuel. That is not done under tracing, where the attempt would show.
pub fn runs<A: Display>(lab: &Lab, c: &Config<'_>, start: impl Fn(u64) -> Runs<A>) -> Runs<A> {
    let is_attempt = c.size() <= ORDINARY_SIZE && !lab.is_tracing();
    let runs = start(if is_attempt { FUEL } else { of(c) });
    let is_cut_short = runs.get(0).outcome == Outcome::Unknown(Limit::Fuel);
    if is_attempt && is_cut_short && of(c) > FUEL { start(of(c)) } else { runs }
}

/// `usual`, or more for a case of `size` nodes from the short tail.
pub fn watched(usual: u64, size: usize) -> u64 {
    if size > ORDINARY_SIZE / 2 { 3 * usual } else { usual }
}

/// Whether `c` has a method that looks as if it could call itself, which is how nearly all
/// ordinary cases diverge. A wrong guess costs only time or reach.
fn may_recur(c: &Config<'_>) -> bool {
    let mut found = c.store.iter().flat_map(|(_, o)| o).any(|method| selects(method.code.body));
    let selects_with_self = |b: Abs<'_>| b.body.mentions(b.param) && selects(b.body);
    c.term.walk(&mut |a| match a.kind {
        Kind::Object(o) => found = found || o.iter().any(|method| selects_with_self(method.code)),
        Kind::Update(_, _, b) => found = found || selects(b.body),
        _ => {}
    });
    found
}

fn selects(term: Term<'_>) -> bool {
    let mut found = false;
    term.walk(&mut |a| found |= matches!(a.kind, Kind::Select(..)));
    found
}
