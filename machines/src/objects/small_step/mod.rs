//! The small-step substitution semantics (sections 2.2 and 5.1), which defines the calculus.

pub mod context;
pub mod mutants;
mod state;
mod stuck;

use context::{Context, Frame, Hole, plug};
use state::State;

use super::substitution::Indexing;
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
            // `a(R)` and `R(v)`: the argument goes first.
            Kind::Apply(b, a) => {
                [Some((Frame::Argument(b), a)), a.is_value().then_some((Frame::Function(a), b))]
            }
            Kind::Var(_) | Kind::Loc(_) | Kind::Object(_) | Kind::Lambda(_) => [None, None],
        }
    }

    /// (Red Object): an object goes to a fresh location.
    fn object<'a>(&self, store: &mut Store<'a>, o: Object<'a>) -> Option<Loc> {
        Some(store.alloc(o))
    }

    /// (Red Select): the method's body runs with its object for self.
    fn select<'a>(
        &self,
        lab: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        at: Selector,
    ) -> Option<Term<'a>> {
        let o = store.get(loc)?;
        let j = at.position(o)?;
        Some(o[j].code.instantiate(lab, Kind::Loc(loc).term(lab)))
    }

    /// (Red Update): an existing method is replaced in place.
    fn update<'a>(&self, store: &mut Store<'a>, loc: Loc, at: Selector, b: Abs<'a>) -> Option<Loc> {
        let o = store.get(loc)?;
        let j = at.position(o)?;
        store.set_method(loc, o, j, b);
        Some(loc)
    }

    /// (Red Clone): the same methods go to a fresh location.
    fn clone_object(&self, store: &mut Store<'_>, loc: Loc) -> Option<Loc> {
        let o = store.get(loc)?;
        Some(store.alloc(o))
    }

    /// (Red Let): the body of a `let` runs with the bound value for its variable.
    fn bind<'a>(&self, lab: &'a Lab, v: Term<'a>, b: Abs<'a>) -> Option<Term<'a>> {
        v.is_value().then(|| b.instantiate(lab, v))
    }

    /// (Red Appl): the body of a function runs with the argument, a value, for its parameter.
    fn apply<'a>(&self, lab: &'a Lab, b: Abs<'a>, v: Term<'a>) -> Option<Term<'a>> {
        v.is_value().then(|| b.instantiate(lab, v))
    }

    /// (Red Offset Select): the body of method number `j` runs with its object for self.
    fn offset_select<'a>(
        &self,
        lab: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        j: u32,
    ) -> Option<Term<'a>> {
        let o = store.get(loc)?;
        let index = Selector::Offset(j).position(o)?;
        Some(o[index].code.instantiate(lab, Kind::Loc(loc).term(lab)))
    }

    /// (Red Offset Update): method number `j` is replaced in place, and keeps its label.
    fn offset_update<'a>(
        &self,
        store: &mut Store<'a>,
        loc: Loc,
        j: u32,
        b: Abs<'a>,
    ) -> Option<Loc> {
        let o = store.get(loc)?;
        let index = Selector::Offset(j).position(o)?;
        store.set_method(loc, o, index, b);
        Some(loc)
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
        match redex {
            Kind::Object(o) => {
                let fresh = self.object(store, o)?;
                Some((Rule::Object, location(fresh)))
            }
            Kind::Select(a, at @ Selector::Label(_)) => {
                let loc = a.loc()?;
                let body = self.select(lab, store, loc, at)?;
                Some((Rule::Select, body))
            }
            Kind::Update(a, at @ Selector::Label(_), b) => {
                let loc = a.loc()?;
                let updated = self.update(store, loc, at, b)?;
                Some((Rule::Update, location(updated)))
            }
            Kind::Clone(a) => {
                let loc = a.loc()?;
                let copy = self.clone_object(store, loc)?;
                Some((Rule::Clone, location(copy)))
            }
            Kind::Let(v, b) => {
                let body = self.bind(lab, v, b)?;
                Some((Rule::Let, body))
            }
            Kind::Apply(function, v) => {
                let b = function.function()?;
                let body = self.apply(lab, b, v)?;
                Some((Rule::Appl, body))
            }
            Kind::Select(a, Selector::Offset(j)) => {
                let loc = a.loc()?;
                let body = self.offset_select(lab, store, loc, j)?;
                Some((Rule::OffsetSelect, body))
            }
            Kind::Update(a, Selector::Offset(j), b) => {
                let loc = a.loc()?;
                let updated = self.offset_update(store, loc, j, b)?;
                Some((Rule::OffsetUpdate, location(updated)))
            }
            Kind::Var(_) | Kind::Loc(_) | Kind::Lambda(_) => None,
        }
    }

    /// `R` and `r`, where `term` is `R[r]` and every hole of `r` holds a value.
    fn decompose<'a>(&self, lab: &'a Lab, mut term: Term<'a>) -> (Context<'a>, Term<'a>) {
        let mut context = Context::EMPTY;
        loop {
            let mut holes = self.holes(term.kind).into_iter().flatten();
            let Some((frame, a)) = holes.find(|(_, a)| !a.is_value()) else {
                return (context, term);
            };
            context = context.push(lab, frame);
            term = a;
        }
    }

    /// Reduces until no rule applies. The answer is the last configuration, terminal or stuck.
    ///
    /// The search for each redex resumes at the previous hole, so a step does not cost the depth
    /// of its context. [`Rules::successors`] is the relation itself.
    fn run<'a>(&self, lab: &'a Lab, start: &Config<'a>, fuel: u64) -> Run<Config<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let _indexing = Indexing::if_large(lab, start.term);
        let mut cycle = CycleDetector::default();
        let mut state = State::of(start);
        meter.show_start(|f| write!(f, "{start}"));
        let outcome = loop {
            let Some(redex) = state.refocus(lab, |term| self.holes(term)) else {
                break Outcome::Value;
            };
            meter.show_redex(|f| state.show_context(lab, meter.steps() == 0, f));
            let Some((rule, reduct)) = self.contract(lab, &mut state.store, redex) else {
                lab.explain(|f| stuck::explain(f, &state.store, redex));
                state.focus = redex.term(lab);
                break Outcome::Stuck;
            };
            state.focus = reduct;
            if let Err(limit) = lab.fits(reduct.size()) {
                break limit;
            }
            if let Err(limit) = meter.fire(rule, |f| state.show(lab, f)) {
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
