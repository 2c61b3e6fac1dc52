//! λr, which instantiates a variable when it is in redex position (Figures 2 and 4).

pub mod mutants;

use super::context::{Frame, State};
use super::step::{self, Step};
use super::{Answer, Kind, Side, Term, Values, Var};
use crate::{Lab, Run, rules};

rules! {
    pub enum Rule in "redex-time" {
        Proj = "proj",
        App = "app",
        Inst = "inst",
        Instrec = "instrec",
        ProjErr = "proj-err",
        AppErr = "app-err",
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        step::run::<_, Rule>(lab, State::of(term), fuel, |s| Ok(self.step(lab, s)))
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        while s.refocus(lab, Values::Redex) {
            match s.focus.kind {
                Kind::Project(side, u) => return self.proj(lab, s, side, u),
                Kind::Apply(function, u) => return self.app(lab, s, function, u),
                Kind::Var(z) => match self.inst(lab, s, z) {
                    Some(step) => return step,
                    None => continue,
                },
                _ => return Step::Foreign(s.focus),
            }
        }
        Step::value(s.focus)
    }

    /// (proj): `πr (E₂.(u₁, u₂)) → E₂.uᵣ`.
    #[inline]
    fn proj<'a>(&self, lab: &'a Lab, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Step<'a> {
        s.enter(lab, pair, &[]);
        let Kind::Pair(u1, u2) = s.focus.kind else { return Step::err(Rule::ProjErr) };
        s.focus = side.of(u1, u2);
        Step::by(Rule::Proj)
    }

    /// (app): `(E₂.λz.e) u → E₂.let z = u in e`.
    #[inline]
    fn app<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        function: Term<'a>,
        u: Term<'a>,
    ) -> Step<'a> {
        s.enter(lab, function, self.app_avoids(u));
        let Kind::Lambda(z, e) = s.focus.kind else { return Step::err(Rule::AppErr) };
        s.focus = Kind::Let(z, u, e).term(lab);
        Step::by(Rule::App)
    }

    /// Its side condition: `fv(u) ∉ hb(E₂)`.
    #[inline]
    fn app_avoids<'a>(&self, u: Term<'a>) -> &'a [Var] {
        u.free()
    }

    /// (inst) and (instrec). `None` if a side condition first took an α-conversion.
    #[inline]
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, z: Var) -> Option<Step<'a>> {
        let (rule, u, reach) = match s.binding_of(z) {
            Some((inside, Frame::Let(_, u))) => (Rule::Inst, u, self.inst_reach(inside)),
            Some((inside, Frame::Letrec(_, function))) => (Rule::Instrec, function, inside),
            _ => return Some(Step::Foreign(s.focus)),
        };
        if s.rename_captor(lab, reach, u.free()) {
            return None;
        }
        s.focus = u;
        Some(Step::by(rule))
    }

    /// The side condition of (inst), `fv(u) ∉ z, hb(E₃)`, covers the `let` as well as `E₃`.
    #[inline]
    fn inst_reach(&self, frames_inside: usize) -> usize {
        frames_inside + 1
    }
}
