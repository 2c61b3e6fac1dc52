//! λc, which substitutes a value as soon as it is constructed (Figures 2 and 4).

pub mod mutants;

use super::context::State;
use super::step::{self, Step};
use super::{Answer, Binder, Kind, Side, Term, Values};
use crate::{CycleDetector, Lab, Outcome, Run, rules};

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
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let (mut cycle, mut steps) = (CycleDetector::default(), 0);
        step::run::<_, Rule>(lab, State::of(term), fuel, |s| {
            steps += 1;
            if cycle.repeats(steps, |saved| saved == s, || *s) {
                Err(Outcome::Diverges)
            } else {
                Ok(self.step(lab, s))
            }
        })
    }

    #[inline]
    fn step<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Step<'a> {
        if !s.refocus(lab, Values::Construct) {
            return Step::value(s.focus);
        }
        let (rule, reduct) = match s.focus.kind {
            Kind::Project(side, v) => match v.kind {
                Kind::Pair(v1, v2) => (Rule::Proj, self.project(side, v1, v2)),
                _ => return Step::err(Rule::ProjErr),
            },
            Kind::Apply(function, v) => match function.kind {
                Kind::Lambda(z, e) => (Rule::App, e.substitute(lab, &[(z.var, v)])),
                _ => return Step::err(Rule::AppErr),
            },
            Kind::Let(z, v, e) => (Rule::Let, e.substitute(lab, &[(z.var, v)])),
            Kind::Letrec(z, function, e) => {
                (Rule::Letrec, e.substitute(lab, &[(z.var, self.unroll(lab, z, function))]))
            }
            _ => return Step::Foreign(s.focus),
        };
        s.focus = reduct;
        Step::by(rule)
    }

    /// (proj).
    #[inline]
    fn project<'a>(&self, side: Side, v1: Term<'a>, v2: Term<'a>) -> Term<'a> {
        side.of(v1, v2)
    }

    /// (letrec): `λx. letrec z = λx.e in e`, where `z ≠ x`.
    #[inline]
    fn unroll<'a>(&self, lab: &'a Lab, z: &'a Binder<'a>, function: Term<'a>) -> Term<'a> {
        function.unrolling(lab, z)
    }
}
