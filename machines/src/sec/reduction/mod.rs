//! The reduction semantics (section 4.2), which defines the calculus.

mod context;
pub mod mutants;

use context::State;
pub use context::{Context, Layer, plug};

use super::{Answer, Decisions, Function, Kind, Permissions, Term};
use crate::{CycleDetector, Lab, Meter, Name, Outcome, Run, rules};

rules! {
    /// The reduction rules.
    pub enum Rule in "reduction" {
        Beta = "β",
        Frame = "frame",
        Grant = "grant",
        TestThen = "test: then",
        TestElse = "test: else",
        Fail = "fail",
    }
}

/// The semantics as published.
pub struct Paper;

impl Rules for Paper {}

/// Is shown `E` and the redex before each reduction.
pub type Watcher<'w, 'a> = &'w mut dyn FnMut(Context<'a>, Kind<'a>);

pub trait Rules: Sync {
    /// `(λ f x. M) V`: the argument goes in first, so it wins if `f` and `x` are one name.
    #[inline]
    fn beta<'a>(&self, lab: &'a Lab, function: Term<'a>, f: Function<'a>, v: Term<'a>) -> Term<'a> {
        f.body.substitute(lab, f.param, v).substitute(lab, f.name, function)
    }

    /// `R[V] → V`.
    #[inline]
    fn frame<'a>(&self, v: Term<'a>) -> Term<'a> {
        v
    }

    /// `grant R in V → V`.
    #[inline]
    fn grant<'a>(&self, v: Term<'a>) -> Term<'a> {
        v
    }

    /// `E[test R then M else N]` goes on with `M` if `OK⟨R, E⟩`, and else with `N`.
    #[inline]
    fn test<'a>(
        &self,
        e: Context<'a>,
        r: Permissions,
        m: Term<'a>,
        n: Term<'a>,
    ) -> (Rule, Term<'a>) {
        if self.ok(r, e) { (Rule::TestThen, m) } else { (Rule::TestElse, n) }
    }

    /// `OK⟨R, E⟩`, from the hole outward.
    fn ok(&self, mut r: Permissions, e: Context<'_>) -> bool {
        for layer in e.iter() {
            match layer {
                _ if r.is_empty() => break,
                Layer::Operator(_) | Layer::Operand(_) => {}
                Layer::Frame(s) if r.is_subset(s) => {}
                Layer::Frame(_) => return false,
                Layer::Grant(s) => r = r - s,
            }
        }
        true
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        reduce(self, lab, term, fuel, |_, _| {})
    }

    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        fuel: u64,
        watch: Watcher<'_, 'a>,
    ) -> Run<Answer<'a>> {
        reduce(self, lab, term, fuel, watch)
    }
}

/// The rule that applies to `E[redex]`, and what takes the place of the redex.
#[inline(always)]
fn contract<'a>(
    rules: &(impl Rules + ?Sized),
    lab: &'a Lab,
    e: Context<'a>,
    redex: Kind<'a>,
) -> Option<(Rule, Term<'a>)> {
    Some(match redex {
        Kind::Apply(function, v) => {
            let Kind::Lambda(f) = function.kind else { return None };
            (Rule::Beta, rules.beta(lab, function, f, v))
        }
        Kind::Frame(_, v) => (Rule::Frame, rules.frame(v)),
        Kind::Grant(_, v) => (Rule::Grant, rules.grant(v)),
        Kind::Test(r, m, n) => rules.test(e, r, m, n),
        Kind::Fail => (Rule::Fail, Kind::Fail.term(lab)),
        Kind::Var(_) | Kind::Lambda(_) => return None,
    })
}

/// Reduces `term` as far as it goes.
fn reduce<'a>(
    rules: &(impl Rules + ?Sized),
    lab: &'a Lab,
    term: Term<'a>,
    fuel: u64,
    mut watch: impl FnMut(Context<'a>, Kind<'a>),
) -> Run<Answer<'a>> {
    let mut meter = Meter::start(lab, fuel);
    let mut decisions = Decisions::new(lab);
    let mut state = State::of(term);
    let mut cycle = CycleDetector::default();
    meter.show_start(|f| write!(f, "{term}"));
    let outcome = loop {
        let redex = match state.refocus(lab) {
            None => break Outcome::Value,
            Some(Kind::Fail) if state.context.is_empty() => {
                lab.explain(|f| f.write_str("fail: the program reached `fail`"));
                break Outcome::Error;
            }
            Some(redex) => redex,
        };
        let e = state.context;
        watch(e, redex);
        let Some((rule, reduct)) = contract(rules, lab, e, redex) else { break Outcome::Stuck };
        state.focus = reduct;
        match rule {
            // `E[fail] → fail` drops the context.
            Rule::Fail => state = State::of(reduct),
            Rule::TestThen => decisions.record(&meter, rule, true),
            Rule::TestElse => decisions.record(&meter, rule, false),
            Rule::Beta | Rule::Frame | Rule::Grant => {}
        }
        if let Err(limit) = lab.fits(reduct.size()) {
            break limit;
        }
        meter.show_redex(|f| write!(f, "{}", plug(lab, e, Kind::Var(Name::HOLE).term(lab))));
        if let Err(limit) = meter.fire(rule, |f| write!(f, "{}", plug(lab, state.context, reduct)))
        {
            break limit;
        }
        if cycle.repeats(meter.steps(), |saved| *saved == state, || state) {
            break Outcome::Diverges;
        }
    };
    let result = if outcome == Outcome::Error { Kind::Fail.term(lab) } else { state.focus };
    Run { outcome, steps: meter.steps(), answer: outcome.ended().then(|| decisions.answer(result)) }
}
