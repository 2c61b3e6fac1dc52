//! λd, which instantiates a variable only when its value is taken apart (Figures 2 and 4).
//!
//! The destruct contexts of Figures 6 and 10 are here too, because they share these rules.

pub mod mutants;

use super::context::{Frame, Hole, State, evaluated_parts, head};
use super::step::{Action, Attempt, Step};
use super::{Answer, Kind, Side, Term, Values, Var, driver};
use crate::{Lab, Run, rules};

rules! {
    pub enum Rule in "destruct-time" {
        Proj = "proj",
        App = "app",
        Inst1 = "inst-1",
        Inst2 = "inst-2",
        Instrec1 = "instrec-1",
        Instrec2 = "instrec-2",
        ProjErr = "proj-err",
        AppErr = "app-err",
    }
}

pub struct Paper;

impl Rules for Paper {}

/// In a rule that instantiates, the focus is on `z`, and `inside` frames are within its binder.
pub trait Rules: Sync {
    /// (proj): `πr (E₂.(u₁, u₂)) → E₂.uᵣ`.
    #[inline]
    fn proj<'a>(&self, lab: &'a Lab, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Step<'a> {
        let Kind::Pair(u1, u2) = head(pair).kind else {
            return Step::err(Rule::ProjErr).projecting(lab, side, head(pair));
        };
        s.enter(lab, pair, &[]);
        s.focus = side.of(u1, u2);
        Step::doing(Action::Projection, Rule::Proj)
    }

    /// (app): `(E₂.λz.e) u → E₂.let z = u in e`, where `fv(u) ∉ hb(E₂)`.
    #[inline]
    fn app<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        function: Term<'a>,
        u: Term<'a>,
    ) -> Step<'a> {
        s.enter(lab, function, u.free());
        let Kind::Lambda(z, e) = s.focus.kind else {
            return Step::err(Rule::AppErr).applying(lab, s.focus);
        };
        s.focus = Kind::Let(z, u, e).term(lab);
        Step::doing(Action::Application, Rule::App)
    }

    /// (inst-1): `let z = u in E₃.R.E₂.z` gets `u` for that `z`, where `fv(u) ∉ z, hb(E₃, E₂)`.
    #[inline]
    fn inst_1<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        u: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside + 1, u.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Inst1, u))
    }

    /// (inst-2): `R.E₂.let z = u in E₂′.z` gets `u` for that `z`, where `fv(u) ∉ z, hb(E₂′)`.
    #[inline]
    fn inst_2<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        u: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside + 1, u.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Inst2, u))
    }

    /// (instrec-1): as (inst-1), for a `letrec`, whose function may mention `z`.
    #[inline]
    fn instrec_1<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        function: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside, function.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Instrec1, function))
    }

    /// (instrec-2): as (inst-2), for a `letrec`, whose function may mention `z`.
    #[inline]
    fn instrec_2<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        function: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside, function.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Instrec2, function))
    }

    /// Instantiates a variable from its nearest binding. `None` if it has none.
    #[inline]
    fn instantiate<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        mut found: Occurrence<'a>,
    ) -> Option<Attempt<'a>> {
        let nearest = found.state.binding_of(lab, found.z)?;
        Some(instantiate_from(self, lab, s, found, nearest))
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        'search: while s.refocus(lab, Values::Destruct) {
            for hole in destructed_parts(s.focus) {
                let Some(found) = Occurrence::in_hole(lab, *s, hole) else { continue };
                match self.instantiate(lab, s, found) {
                    Some(Attempt::Done(step)) => return step,
                    Some(Attempt::Renamed) => continue 'search,
                    None => {}
                }
            }
            return match s.focus.kind {
                Kind::Project(side, pair) => self.proj(lab, s, side, pair),
                // A variable with no binding is a function of the library.
                Kind::Apply(function, _) if matches!(head(function).kind, Kind::Var(_)) => {
                    Step::Foreign(s.focus)
                }
                Kind::Apply(function, u) => self.app(lab, s, function, u),
                _ => Step::Foreign(s.focus),
            };
        }
        Step::value(s.focus)
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        driver::reduce::<Rule>(lab, Values::Destruct, term, fuel, |s| Ok(self.step(lab, s)))
    }
}

/// A variable whose value is about to be taken apart: the `z` of `R.E₂.z`.
#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub z: Var,
    /// The whole term, with its focus on the variable.
    pub state: State<'a>,
    e2_length: usize,
}

impl<'a> Occurrence<'a> {
    /// `None` unless the value in this hole of the focus is some `E₂.z`.
    #[inline]
    pub fn in_hole(lab: &'a Lab, mut state: State<'a>, (r, value): Hole<'a>) -> Option<Self> {
        let Kind::Var(z) = head(value).kind else { return None };
        state.descend(lab, (r, value));
        let e2_length = state.enter(lab, value, &[]);
        Some(Occurrence { z, state, e2_length })
    }
}

/// Picks among the four rules: the binding is outside `R` in rules 1, and within `E₂` in rules 2.
#[inline]
fn instantiate_from<'a, R: Rules + ?Sized>(
    rules: &R,
    lab: &'a Lab,
    s: &mut State<'a>,
    found: Occurrence<'a>,
    (inside, binding): (usize, Frame<'a>),
) -> Attempt<'a> {
    *s = found.state;
    let is_within_e2 = inside < found.e2_length;
    match binding {
        Frame::Let(_, u) if is_within_e2 => rules.inst_2(lab, s, inside, u),
        Frame::Let(_, u) => rules.inst_1(lab, s, inside, u),
        Frame::Letrec(_, function) if is_within_e2 => rules.instrec_2(lab, s, inside, function),
        Frame::Letrec(_, function) => rules.instrec_1(lab, s, inside, function),
        _ => unreachable!("only a let or a letrec binds a variable"),
    }
}

/// Each way to see `e` as `R.u`.
#[inline(always)]
pub fn destructed_parts(e: Term<'_>) -> impl Iterator<Item = Hole<'_>> {
    evaluated_parts(e).into_iter().flatten().filter(|(frame, _)| {
        matches!(
            frame,
            Frame::Project(_)
                | Frame::Operator(_)
                | Frame::Unmarshal(_)
                | Frame::Channel(..)
                | Frame::Message(..)
        )
    })
}
