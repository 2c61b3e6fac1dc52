//! λc, which substitutes a value as soon as it is constructed (Figures 2 and 4).

pub mod mutants;

use super::context::State;
use super::cycles::Cycles;
use super::step::{Action, Step};
use super::{Answer, Binder, Kind, Side, Term, Values, driver};
use crate::{Lab, Outcome, Run, rules};

rules! {
    pub enum Rule in "construct-time" {
        Proj = "proj",
        App = "app",
        Let = "let",
        Letrec = "letrec",
        ProjErr = "proj-err",
        AppErr = "app-err",
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// (proj): `πr (v₁, v₂) → vᵣ`.
    #[inline]
    fn proj<'a>(&self, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Step<'a> {
        let Kind::Pair(v1, v2) = pair.kind else { return Step::err(Rule::ProjErr) };
        s.focus = side.of(v1, v2);
        Step::doing(Action::Projection, Rule::Proj)
    }

    /// (app): `(λz.e) v → {v/z}e`.
    #[inline]
    fn app<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        function: Term<'a>,
        v: Term<'a>,
    ) -> Step<'a> {
        let Kind::Lambda(z, e) = function.kind else { return Step::err(Rule::AppErr) };
        s.focus = e.substitute(lab, &[(z.var, v)]);
        Step::doing(Action::Application, Rule::App)
    }

    /// (let): the reduct of `let z = v in e` is `{v/z}e`.
    #[inline]
    fn let_in<'a>(&self, lab: &'a Lab, z: &'a Binder<'a>, v: Term<'a>, e: Term<'a>) -> Term<'a> {
        e.substitute(lab, &[(z.var, v)])
    }

    /// (letrec): the reduct of `letrec z = λx.e′ in e` has `λx. letrec z = λx.e′ in e′` for `z`
    /// in `e`, where `z ≠ x`.
    #[inline]
    fn letrec<'a>(
        &self,
        lab: &'a Lab,
        z: &'a Binder<'a>,
        function: Term<'a>,
        e: Term<'a>,
    ) -> Term<'a> {
        e.substitute(lab, &[(z.var, function.unrolling(lab, z))])
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        if !s.refocus(lab, Values::Construct) {
            return Step::value(s.focus);
        }
        match s.focus.kind {
            Kind::Project(side, pair) => self.proj(s, side, pair).projecting(lab, side, pair),
            Kind::Apply(function, v) => self.app(lab, s, function, v).applying(lab, function),
            Kind::Let(z, v, e) => s.reduce_to(Rule::Let, self.let_in(lab, z, v, e)),
            Kind::Letrec(z, function, e) => {
                s.reduce_to(Rule::Letrec, self.letrec(lab, z, function, e))
            }
            _ => Step::Foreign(s.focus),
        }
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut cycle = Cycles::default();
        driver::reduce::<Rule>(lab, Values::Construct, term, fuel, |s| {
            if cycle.repeats(0, *s) {
                return Err(Outcome::Diverges);
            }
            Ok(self.step(lab, s))
        })
    }
}
