//! Fournet and Gordon's semantics, which checks each grant as it runs (appendix B.1).
//!
//! The appendix defines it as the reduction semantics with `OKₒ` in place of `OK`. So that the two
//! test each other, this has its own search for a redex and its own substitution, and shares only
//! the syntax of contexts.

pub mod mutants;
mod search;

use search::{Redex, decompose};

use super::reduction::{Context, Layer, Watcher, plug};
use super::{Answer, Decisions, Function, Kind, Permissions, Term};
use crate::{CycleDetector, Lab, Meter, Name, Outcome, Run, deep, rules};

rules! {
    /// The reduction rules.
    pub enum Rule in "original" {
        Beta = "β",
        Frame = "frame",
        Grant = "grant",
        TestThen = "test: then",
        TestElse = "test: else",
        Fail = "fail",
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `(λ f x. M) V`: `V` for `x` and the function for `f`, at once.
    fn beta<'a>(&self, lab: &'a Lab, function: Term<'a>, f: Function<'a>, v: Term<'a>) -> Term<'a> {
        replace(lab, f.body, [Some((f.param, v)), Some((f.name, function))])
    }

    /// `E[test R then M else N]` goes on with `M` if `OKₒ⟨R, E⟩`, and else with `N`.
    fn test<'a>(
        &self,
        e: Context<'a>,
        r: Permissions,
        m: Term<'a>,
        n: Term<'a>,
    ) -> (Rule, Term<'a>) {
        if self.ok(r, e) { (Rule::TestThen, m) } else { (Rule::TestElse, n) }
    }

    /// `OKₒ⟨R, E⟩`.
    fn ok(&self, mut r: Permissions, mut e: Context<'_>) -> bool {
        while let Some((layer, outer)) = e.pop() {
            match layer {
                _ if r.is_empty() => break,
                Layer::Frame(s) if !r.is_subset(s) => return false,
                Layer::Grant(s) if !(r & s).is_empty() => r = r - self.statically(s, outer),
                _ => {}
            }
            e = outer;
        }
        true
    }

    /// `Static⟨R, E⟩`: the part of `R` that the nearest frame has.
    fn statically(&self, r: Permissions, e: Context<'_>) -> Permissions {
        frames(e).next().map_or(r, |s| r & s)
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        self.run_watched(lab, term, fuel, &mut |_, _| {})
    }

    /// Here `watch` is shown each reduct in its context.
    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        fuel: u64,
        watch: Watcher<'_, 'a>,
    ) -> Run<Answer<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let mut decisions = Decisions::new(lab);
        let mut cycle = CycleDetector::default();
        let mut focus = term;
        let mut e = Context::EMPTY;
        let mut depth = 0;
        meter.show_start(|f| write!(f, "{term}"));
        let outcome = loop {
            let (rule, reduct) = match decompose(lab, &mut e, &mut depth, focus) {
                Redex::None => break Outcome::Value,
                Redex::Fail if e.is_empty() => break Outcome::Error,
                Redex::Call(function, v) => {
                    let Kind::Lambda(f) = function.kind else { break Outcome::Stuck };
                    (Rule::Beta, self.beta(lab, function, f, v))
                }
                Redex::Frame(v) => (Rule::Frame, v),
                Redex::Grant(v) => (Rule::Grant, v),
                Redex::Test(r, m, n) => self.test(e, r, m, n),
                Redex::Fail => (Rule::Fail, Kind::Fail.term(lab)),
            };
            if let Err(limit) = lab.fits(reduct.size()) {
                break limit;
            }
            meter.show_redex(|f| write!(f, "{}", plug(lab, e, Kind::Var(Name::HOLE).term(lab))));
            focus = reduct;
            if rule == Rule::Fail {
                e = Context::EMPTY;
                depth = 0;
            }
            if matches!(rule, Rule::TestThen | Rule::TestElse) {
                decisions.record(&meter, rule, rule == Rule::TestThen);
            }
            watch(e, focus.kind);
            if let Err(limit) = meter.fire(rule, |f| write!(f, "{}", plug(lab, e, focus))) {
                break limit;
            }
            let state = (depth, focus, e);
            if cycle.repeats(meter.steps(), |saved| *saved == state, || state) {
                break Outcome::Diverges;
            }
        };
        let result = if outcome == Outcome::Error { Kind::Fail.term(lab) } else { focus };
        let answer = outcome.ended().then(|| decisions.answer(result));
        Run { outcome, steps: meter.steps(), answer }
    }
}

/// `m` with closed values for up to two variables. Of two for one name, the first counts.
fn replace<'a>(lab: &'a Lab, m: Term<'a>, values: [Option<(Name, Term<'a>)>; 2]) -> Term<'a> {
    let is_visible = |&(x, _): &(Name, _)| match m.kind {
        Kind::Lambda(f) if x == f.name || x == f.param => false,
        _ => m.free().may_contain(x),
    };
    let values = values.map(|value| value.filter(is_visible));
    match m.kind {
        _ if values.iter().all(Option::is_none) => m,
        Kind::Var(x) => values.iter().flatten().find(|(y, _)| *y == x).map_or(m, |&(_, v)| v),
        old => {
            let mut is_same = true;
            let new = old.map(|part| {
                let replaced = deep(|| replace(lab, part, values));
                is_same &= std::ptr::eq(part, replaced);
                replaced
            });
            if is_same { m } else { new.term(lab) }
        }
    }
}

fn frames(e: Context<'_>) -> impl Iterator<Item = Permissions> {
    e.iter().filter_map(|layer| if let Layer::Frame(s) = layer { Some(s) } else { None })
}
