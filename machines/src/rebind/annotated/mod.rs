//! λr′ (Figure A2): λr, with the `let`s that λc would have substituted marked by a zero.

pub mod mutants;
pub mod printed;
pub mod relations;

use super::context::{Frame, State};
use super::{Binder, Kind, Term, Values, Var};
use crate::{Lab, rules};

rules! {
    pub enum Rule in "annotated" {
        Proj = "proj",
        App = "app",
        Inst = "inst",
        Instrec = "instrec",
        Zero = "zero",
        Zerorec = "zerorec",
    }
}

impl Rule {
    pub fn is_inst(self) -> bool {
        matches!(self, Rule::Inst | Rule::Instrec)
    }

    pub fn is_zero(self) -> bool {
        matches!(self, Rule::Zero | Rule::Zerorec)
    }
}

/// Figure A2 with the argument context of Figure 2, `u _`.
pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// The rule that applies to `a`, and the reduct.
    fn reduce<'a>(&self, lab: &'a Lab, a: Term<'a>) -> Option<(Rule, Term<'a>)> {
        let mut s = State::of(a);
        let rule = loop {
            if !s.refocus(lab, Values::Annotated)
                || !s.context.iter().all(|frame| self.is_context(frame))
            {
                return None;
            }
            if let Some(rule) = self.contract(lab, &mut s)? {
                break rule;
            }
        };
        Some((rule, s.term(lab)))
    }

    fn is_context(&self, _: Frame<'_>) -> bool {
        true
    }

    /// The inner `None` says that a side condition first took an α-conversion.
    fn contract<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Option<Option<Rule>> {
        let (rule, reduct) = match s.focus.kind {
            Kind::Project(side, pair) => {
                s.enter(lab, pair, &[]);
                let Kind::Pair(u1, u2) = s.focus.kind else { return None };
                (Rule::Proj, side.of(u1, u2))
            }
            Kind::Apply(function, u) => {
                s.enter(lab, function, u.free());
                let function =
                    if let Kind::Unrolled(_, function) = s.focus.kind { function } else { s.focus };
                let Kind::Lambda(x, body) = function.kind else { return None };
                (Rule::App, Kind::Let(self.parameter(lab, x), u, body).term(lab))
            }
            Kind::Var(z) => {
                let (rule, u, reach) = match s.binding_of(z)? {
                    (inside, Frame::Let(_, u)) => (Rule::Inst, self.instance(lab, u), inside + 1),
                    (inside, frame) => {
                        (Rule::Instrec, self.unrolled(lab, z, frame.binding()?.1), inside)
                    }
                };
                if s.rename_captor(lab, reach, self.avoided(u)) {
                    return Some(None);
                }
                (rule, u)
            }
            Kind::Let(z, u, body) => (Rule::Zero, Kind::Let(zero(lab, z), u, body).term(lab)),
            Kind::Letrec(z, function, body) => (
                Rule::Zerorec,
                Kind::Letrec(self.recursive_binder(lab, z), function, body).term(lab),
            ),
            _ => return None,
        };
        s.focus = reduct;
        Some(Some(rule))
    }

    /// (app) binds its parameter with a `let₀`.
    fn parameter<'a>(&self, lab: &'a Lab, x: &'a Binder<'a>) -> &'a Binder<'a> {
        zero(lab, x)
    }

    /// (inst) copies the value as it is.
    fn instance<'a>(&self, _: &'a Lab, u: Term<'a>) -> Term<'a> {
        u
    }

    /// (instrec) tags the function with the variable that it came from.
    fn unrolled<'a>(&self, lab: &'a Lab, z: Var, function: Term<'a>) -> Term<'a> {
        Kind::Unrolled(z.term(lab), function).term(lab)
    }

    /// The variables that the side conditions of both protect. They include such a tag.
    fn avoided<'a>(&self, u: Term<'a>) -> &'a [Var] {
        u.free()
    }

    /// (zerorec).
    fn recursive_binder<'a>(&self, lab: &'a Lab, z: &'a Binder<'a>) -> &'a Binder<'a> {
        zero(lab, z)
    }
}

fn zero<'a>(lab: &'a Lab, z: &Binder<'a>) -> &'a Binder<'a> {
    lab.alloc(Binder { is_zero: true, ..*z })
}
