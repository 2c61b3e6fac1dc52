//! λd, which instantiates a variable only when its value is taken apart (Figures 2 and 4).
//!
//! The destruct contexts of Figures 6 and 10 are here too, because they share these rules.

pub mod mutants;

use super::context::{Frame, Hole, State, evaluated_parts, head};
use super::step::{self, Step};
use super::{Answer, Kind, Term, Values, Var};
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

/// What came of trying to instantiate a destructed value.
pub enum Instantiation {
    By(Rule),
    /// A side condition first took an α-conversion.
    Renamed,
    /// The value is no variable, or a variable with no binding.
    Manifest,
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        step::run::<_, Rule>(lab, State::of(term), fuel, |s| Ok(self.step(lab, s)))
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        'search: while s.refocus(lab, Values::Destruct) {
            for hole in destructed_parts(s.focus) {
                match self.instantiate(lab, s, hole) {
                    Instantiation::By(rule) => return Step::by(rule),
                    Instantiation::Renamed => continue 'search,
                    Instantiation::Manifest => {}
                }
            }
            return self.destruct(lab, s);
        }
        Step::value(s.focus)
    }

    /// (proj) and (app), as in λr.
    #[inline]
    fn destruct<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        match s.focus.kind {
            Kind::Project(side, pair) => {
                let Kind::Pair(u1, u2) = head(pair).kind else { return Step::err(Rule::ProjErr) };
                s.enter(lab, pair, &[]);
                s.focus = side.of(u1, u2);
                Step::by(Rule::Proj)
            }
            // A variable with no binding is a call of the library.
            Kind::Apply(function, _) if matches!(head(function).kind, Kind::Var(_)) => {
                Step::Foreign(s.focus)
            }
            Kind::Apply(function, u) => {
                s.enter(lab, function, self.app_avoids(u));
                let Kind::Lambda(z, e) = s.focus.kind else { return Step::err(Rule::AppErr) };
                s.focus = Kind::Let(z, u, e).term(lab);
                Step::by(Rule::App)
            }
            _ => Step::Foreign(s.focus),
        }
    }

    /// The side condition of (app): `fv(u) ∉ hb(E₂)`.
    #[inline]
    fn app_avoids<'a>(&self, u: Term<'a>) -> &'a [Var] {
        u.free()
    }

    /// The four rules for `R.E₂.z`: the binding is outside `R` in rules 1, and in `E₂` in rules 2.
    #[inline]
    fn instantiate<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        (r, value): Hole<'a>,
    ) -> Instantiation {
        let Kind::Var(z) = head(value).kind else { return Instantiation::Manifest };
        let mut at = *s;
        at.descend(lab, (r, value));
        let e2 = at.enter(lab, value, &[]);
        let (rule, u, reach) = match self.binding(&at, z) {
            Some((inside, Frame::Let(_, u))) => {
                (if inside < e2 { Rule::Inst2 } else { Rule::Inst1 }, u, self.let_reach(inside))
            }
            Some((inside, Frame::Letrec(_, u))) => (
                if inside < e2 { Rule::Instrec2 } else { Rule::Instrec1 },
                u,
                self.letrec_reach(inside),
            ),
            _ => return Instantiation::Manifest,
        };
        *s = at;
        if s.rename_captor(lab, reach, u.free()) {
            return Instantiation::Renamed;
        }
        s.focus = u;
        Instantiation::By(rule)
    }

    /// `z ∉ hb(…)`: the binding is the nearest one.
    #[inline]
    fn binding<'a>(&self, s: &State<'a>, z: Var) -> Option<(usize, Frame<'a>)> {
        s.binding_of(z)
    }

    /// `fv(u) ∉ z, hb(…)`: how many frames must not capture a variable of `u`.
    #[inline]
    fn let_reach(&self, frames_inside: usize) -> usize {
        frames_inside + 1
    }

    /// `fv(λx.e) ∉ hb(…)`: a recursive function may mention `z`.
    #[inline]
    fn letrec_reach(&self, frames_inside: usize) -> usize {
        frames_inside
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
