//! λr, which instantiates a variable when it is in redex position (Figures 2 and 4).

pub mod mutants;

use super::context::{Frame, State};
use super::step::{Action, Attempt, Step};
use super::{Answer, Kind, Side, Term, Values, driver};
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

/// In a rule that instantiates, the focus is on `z`, and `inside` is the length of `E₃`.
pub trait Rules: Sync {
    /// (proj): `πr (E₂.(u₁, u₂)) → E₂.uᵣ`.
    #[inline]
    fn proj<'a>(&self, lab: &'a Lab, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Step<'a> {
        s.enter(lab, pair, &[]);
        let Kind::Pair(u1, u2) = s.focus.kind else {
            return Step::err(Rule::ProjErr).projecting(lab, side, s.focus);
        };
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

    /// (inst): `let z = u in E₃.z → let z = u in E₃.u`, where `fv(u) ∉ z, hb(E₃)`.
    #[inline]
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, inside: usize, u: Term<'a>) -> Attempt<'a> {
        if s.rename_captor(lab, inside + 1, u.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Inst, u))
    }

    /// (instrec): the same for `letrec z = λx.e`, where `fv(λx.e) ∉ hb(E₃)`. It may mention `z`.
    #[inline]
    fn instrec<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        function: Term<'a>,
    ) -> Attempt<'a> {
        if s.rename_captor(lab, inside, function.free()) {
            return Attempt::Renamed;
        }
        Attempt::Done(s.reduce_to(Rule::Instrec, function))
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        while s.refocus(lab, Values::Redex) {
            let attempt = match s.focus.kind {
                Kind::Project(side, pair) => return self.proj(lab, s, side, pair),
                Kind::Apply(function, u) => return self.app(lab, s, function, u),
                Kind::Var(z) => match s.binding_of(lab, z) {
                    Some((inside, Frame::Let(_, u))) => self.inst(lab, s, inside, u),
                    Some((inside, Frame::Letrec(_, function))) => {
                        self.instrec(lab, s, inside, function)
                    }
                    _ => return Step::Foreign(s.focus),
                },
                _ => return Step::Foreign(s.focus),
            };
            if let Attempt::Done(step) = attempt {
                return step;
            }
        }
        Step::value(s.focus)
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        driver::reduce::<Rule>(lab, Values::Redex, term, fuel, |s| Ok(self.step(lab, s)))
    }
}
