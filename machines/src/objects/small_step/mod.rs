//! The small-step substitution semantics (sections 2.2 and 5.1), which defines the calculus.

pub mod context;
pub mod mutants;
mod state;

use context::{Context, Frame, Hole, plug};
use state::State;

use super::{Abs, Config, Kind, Loc, Object, Selector, Store, Term, print};
use crate::{CycleDetector, Lab, Meter, Outcome, Run, rules};

rules! {
    /// The axioms of `→`.
    pub enum Rule in "small-step" {
        Object = "Red Object",
        Select = "Red Select",
        Update = "Red Update",
        Clone = "Red Clone",
        Let = "Red Let",
        Appl = "Red Appl",
        OffsetSelect = "Red Offset Select",
        OffsetUpdate = "Red Offset Update",
    }
}

/// The semantics as published.
pub struct Paper;

impl Rules for Paper {}

/// The grammar of reduction contexts and the axioms. An axiom returns what replaces its redex, or
/// `None` if a side condition fails.
pub trait Rules: Sync {
    /// Every way in which the outermost constructor of `term` is a frame of a reduction context.
    #[inline(always)]
    fn holes<'a>(&self, term: Kind<'a>) -> [Option<Hole<'a>>; 2] {
        match term {
            Kind::Select(a, selector) => [Some((Frame::Select(selector), a)), None],
            Kind::Update(a, selector, b) => [Some((Frame::Update(selector, b), a)), None],
            Kind::Clone(a) => [Some((Frame::Clone, a)), None],
            Kind::Let(a, b) => [Some((Frame::Let(b), a)), None],
            Kind::Apply(b, a) => self.application_holes(b, a),
            Kind::Var(_) | Kind::Loc(_) | Kind::Object(_) | Kind::Lambda(_) => [None, None],
        }
    }

    /// `a(R)` and `R(v)`: the argument goes first.
    #[inline(always)]
    fn application_holes<'a>(&self, b: Term<'a>, a: Term<'a>) -> [Option<Hole<'a>>; 2] {
        [Some((Frame::Argument(b), a)), a.is_value().then_some((Frame::Function(a), b))]
    }

    /// (Red Object): an object goes to a fresh location.
    fn object<'a>(&self, store: &mut Store<'a>, o: Object<'a>) -> Option<Loc> {
        Some(store.alloc(o))
    }

    /// (Red Select), (Red Offset Select): the method's body runs with its object for self.
    fn select<'a>(
        &self,
        lab: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        at: Selector,
    ) -> Option<Term<'a>> {
        let o = store.get(loc)?;
        Some(o[at.position(o)?].code.instantiate(lab, Kind::Loc(loc).term(lab)))
    }

    /// (Red Update), (Red Offset Update): an existing method is replaced in place.
    fn update<'a>(&self, store: &mut Store<'a>, loc: Loc, at: Selector, b: Abs<'a>) -> Option<Loc> {
        let o = store.get(loc)?;
        store.set_method(loc, o, at.position(o)?, b);
        Some(loc)
    }

    /// (Red Clone): the same methods go to a fresh location.
    fn clone_object(&self, store: &mut Store<'_>, loc: Loc) -> Option<Loc> {
        Some(store.alloc(store.get(loc)?))
    }

    /// (Red Let).
    fn bind<'a>(&self, lab: &'a Lab, v: Term<'a>, b: Abs<'a>) -> Option<Term<'a>> {
        v.is_value().then(|| b.instantiate(lab, v))
    }

    /// (Red Appl).
    fn apply<'a>(&self, lab: &'a Lab, b: Abs<'a>, v: Term<'a>) -> Option<Term<'a>> {
        v.is_value().then(|| b.instantiate(lab, v))
    }

    /// Applies the axiom whose left-hand side is `redex`. The store changes only if one does.
    #[inline(always)]
    fn contract<'a>(
        &self,
        lab: &'a Lab,
        store: &mut Store<'a>,
        redex: Kind<'a>,
    ) -> Option<(Rule, Term<'a>)> {
        let location = |loc| Kind::Loc(loc).term(lab);
        let by = |at, label, offset| if matches!(at, Selector::Label(_)) { label } else { offset };
        Some(match redex {
            Kind::Object(o) => (Rule::Object, location(self.object(store, o)?)),
            Kind::Select(a, at) => {
                (by(at, Rule::Select, Rule::OffsetSelect), self.select(lab, store, a.loc()?, at)?)
            }
            Kind::Update(a, at, b) => {
                let updated = self.update(store, a.loc()?, at, b)?;
                (by(at, Rule::Update, Rule::OffsetUpdate), location(updated))
            }
            Kind::Clone(a) => (Rule::Clone, location(self.clone_object(store, a.loc()?)?)),
            Kind::Let(v, b) => (Rule::Let, self.bind(lab, v, b)?),
            Kind::Apply(function, v) => (Rule::Appl, self.apply(lab, function.function()?, v)?),
            Kind::Var(_) | Kind::Loc(_) | Kind::Lambda(_) => return None,
        })
    }

    /// Reduces until no rule applies. The answer is the last configuration, terminal or stuck.
    ///
    /// The search for each redex resumes at the previous hole, so a step does not cost the depth
    /// of its context. [`Rules::successors`] is the relation itself.
    fn run<'a>(&self, lab: &'a Lab, start: &Config<'a>, fuel: u64) -> Run<Config<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let mut cycle = CycleDetector::default();
        let mut state = State::of(start);
        meter.show_start(|f| write!(f, "{start}"));
        let outcome = loop {
            let Some(redex) = state.refocus(lab, |term| self.holes(term)) else {
                break Outcome::Value;
            };
            let Some((rule, reduct)) = self.contract(lab, &mut state.store, redex) else {
                state.focus = redex.term(lab);
                break Outcome::Stuck;
            };
            state.focus = reduct;
            let fired = lab.fits(reduct.size());
            if let Err(limit) = fired.and_then(|()| meter.fire(rule, |f| state.show(lab, f))) {
                break limit;
            }
            meter.checkpoint(rule, |f| {
                write!(f, "{}", print::checkpoint(lab, reduct, &state.store))
            });
            if cycle.repeats(meter.steps(), |saved| state.repeats(lab, saved), || state.clone()) {
                break Outcome::Diverges;
            }
        };
        let last = outcome.ended().then(|| state.into_config(lab));
        Run { outcome, steps: meter.steps(), answer: last }.unload(|last| {
            lab.fits(last.size())?;
            Ok(last)
        })
    }

    /// Every `d` with `c → d`: each way to write the term as `R[r]`, with each axiom that applies.
    /// Fresh locations are those that `c`'s store picks.
    fn successors<'a>(&self, lab: &'a Lab, c: &Config<'a>) -> Vec<(Rule, Config<'a>)> {
        let meter = lab.quietly(|| Meter::start(lab, 0));
        let mut successors = Vec::new();
        let mut store = c.store.clone();
        let mut decompositions = vec![(Context::EMPTY, c.term)];
        while let Some((context, r)) = decompositions.pop() {
            if let Some((rule, reduct)) = self.contract(lab, &mut store, r.kind) {
                meter.note(rule);
                let store = std::mem::replace(&mut store, c.store.clone());
                successors.push((rule, Config { term: plug(lab, context, reduct), store }));
            }
            let holes = self.holes(r.kind).into_iter().flatten();
            decompositions.extend(holes.map(|(frame, a)| (context.push(lab, frame), a)));
        }
        successors
    }
}
