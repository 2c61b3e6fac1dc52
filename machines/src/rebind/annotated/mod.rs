//! λr′ (Figure A2): λr, with the `let`s that λc would have substituted marked by a zero.

pub mod contexts;
pub mod environment;
pub mod mutants;
pub mod printed;
pub mod relations;
mod scoped;
pub mod translations;

pub use scoped::Scoped;

use super::context::{Frame, State};
use super::{Binder, Kind, Side, Term, Values, Var};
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

/// What came of trying a rule on the focus.
pub enum Contraction {
    By(Rule),
    /// A binder was α-converted to meet a side condition, so the redex must be found again.
    Renamed,
    Stuck,
}

/// Figure A2 with the argument context of Figure 2, `u _`.
pub struct Paper;

impl Rules for Paper {}

/// In a rule that instantiates, the focus is on `z`, and `inside` is the length of `E₃`.
pub trait Rules: Sync {
    /// Finds the `E₃` around the next redex. False if there is none.
    fn decompose<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> bool {
        s.refocus(lab, Values::Annotated)
    }

    /// (proj): `πr (E₂.(u₁, u₂)) → E₂.uᵣ`.
    fn proj<'a>(&self, lab: &'a Lab, s: &mut State<'a>, side: Side, pair: Term<'a>) -> Contraction {
        s.enter(lab, pair, &[]);
        let Kind::Pair(u1, u2) = s.focus.kind else { return Contraction::Stuck };
        s.focus = side.of(u1, u2);
        Contraction::By(Rule::Proj)
    }

    /// (app): `(E₂.λx.a) u → E₂.let₀ x = u in a`, where `fv(u) ∉ hb(E₂)`. The `λ` may have a tag.
    fn app<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        function: Term<'a>,
        u: Term<'a>,
    ) -> Contraction {
        s.enter(lab, function, u.free());
        let Kind::Lambda(x, body) = untagged(s.focus).kind else { return Contraction::Stuck };
        s.focus = Kind::Let(zeroed(lab, x), u, body).term(lab);
        Contraction::By(Rule::App)
    }

    /// (inst): `let₀ z = u in E₃.z → let₀ z = u in E₃.u`, where `fv(u) ∉ z, hb(E₃)`.
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, inside: usize, u: Term<'a>) -> Contraction {
        if s.rename_captor(lab, inside + 1, u.free()) {
            return Contraction::Renamed;
        }
        s.focus = u;
        Contraction::By(Rule::Inst)
    }

    /// (instrec): the same for a `letrec₀`. The copy is tagged with `z`, and `E₃` must capture
    /// neither that tag nor a variable of the function.
    fn instrec<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        z: Var,
        function: Term<'a>,
    ) -> Contraction {
        let tagged = Kind::Unrolled(z.term(lab), function).term(lab);
        if s.rename_captor(lab, inside, tagged.free()) {
            return Contraction::Renamed;
        }
        s.focus = tagged;
        Contraction::By(Rule::Instrec)
    }

    /// (zero): `let₁ z = u in a → let₀ z = u in a`.
    fn zero<'a>(&self, lab: &'a Lab, s: &mut State<'a>, z: &Binder<'a>) -> Contraction {
        s.focus = s.focus.kind.with_binder(zeroed(lab, z)).term(lab);
        Contraction::By(Rule::Zero)
    }

    /// (zerorec): the same for a `letrec₁`.
    fn zerorec<'a>(&self, lab: &'a Lab, s: &mut State<'a>, z: &Binder<'a>) -> Contraction {
        s.focus = s.focus.kind.with_binder(zeroed(lab, z)).term(lab);
        Contraction::By(Rule::Zerorec)
    }

    /// Tries the rule that has the focus as its left-hand side.
    fn contract<'a>(&self, lab: &'a Lab, s: &mut State<'a>) -> Contraction {
        match s.focus.kind {
            Kind::Project(side, pair) => self.proj(lab, s, side, pair),
            Kind::Apply(function, u) => self.app(lab, s, function, u),
            Kind::Var(z) => match s.binding_of(lab, z) {
                Some((inside, Frame::Let(_, u))) => self.inst(lab, s, inside, u),
                Some((inside, frame)) if let Some((_, function)) = frame.binding() => {
                    self.instrec(lab, s, inside, z, function)
                }
                _ => Contraction::Stuck,
            },
            Kind::Let(z, ..) => self.zero(lab, s, z),
            Kind::Letrec(z, ..) => self.zerorec(lab, s, z),
            _ => Contraction::Stuck,
        }
    }

    /// The rule that applies to `a`, and the reduct.
    fn reduce<'a>(&self, lab: &'a Lab, a: Term<'a>) -> Option<(Rule, Term<'a>)> {
        let mut s = State::of(a);
        while self.decompose(lab, &mut s) {
            match self.contract(lab, &mut s) {
                Contraction::By(rule) => return Some((rule, s.term(lab))),
                Contraction::Renamed => {}
                Contraction::Stuck => break,
            }
        }
        None
    }
}

fn untagged(u: Term<'_>) -> Term<'_> {
    if let Kind::Unrolled(_, function) = u.kind { function } else { u }
}

fn zeroed<'a>(lab: &'a Lab, z: &Binder<'a>) -> &'a Binder<'a> {
    lab.alloc(Binder { is_zero: true, ..*z })
}
