//! The reduction rules of Figure 1, section 2.1 and Figure 4, which define the calculi.

mod context;
pub mod mutants;

use context::{Decomposition, Holes};

use super::Language::{ByName, ByValue};
use super::{Embedding, Kind, Language, Term, Type};
use crate::{AnyRule, Lab, Limit, Meter, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "reduction" {
        BetaName = "β by name",
        BetaValue = "β by value",
        Bottom = "↑",
        Add = "+",
        NvNum = "NVNum",
        NvFun = "NVFun",
        VnNum = "VNNum",
        VnFun = "VNFun",
    }
}

rules! {
    /// The third rule of Figure 4, which [`Rules::run`] leaves out because it changes results.
    pub enum Overlap in "Figure 4" { Cancel = "NVVN" }
}

/// The right side of a rule, or [`Outcome::Stuck`] if a side condition fails.
type Contractum<'a> = Result<Term<'a>, Outcome>;

/// `τ1` and `τ2` of `τ1 → τ2`.
type Arrow<'a> = (Type<'a>, Type<'a>);

/// The rules as the paper gives them.
pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// The grammar of `E`: which children of `e` an evaluation context may enter.
    fn holes(&self, embedding: Embedding, language: Language, e: Kind<'_>) -> Holes {
        match e {
            // Only Λv has `(v E)`.
            Kind::Apply(function, _) if language == ByValue && function.is_value() => Holes::BOTH,
            Kind::Add(left, _) if left.is_value() => Holes::BOTH,
            Kind::Apply(..) | Kind::Add(..) => Holes::FIRST,
            // Only the first embedding has `VN[τ1 → τ2] E`.
            Kind::Boundary(ByValue, Type::Arrow(_), _) if embedding == Embedding::Second => {
                Holes::NONE
            }
            Kind::Boundary(..) => Holes::FIRST,
            Kind::Var(_) | Kind::Number(_) | Kind::Bottom | Kind::Lambda(..) => Holes::NONE,
        }
    }

    /// `body{x := e}`.
    fn substitute<'a>(&self, lab: &'a Lab, body: Term<'a>, x: Name, e: Term<'a>) -> Term<'a> {
        body.substitute(lab, x, e)
    }

    /// (β by name): `(λx. body) e ↦ body{x := e}`.
    fn beta_name<'a>(&self, lab: &'a Lab, function: Term<'a>, e: Term<'a>) -> Contractum<'a> {
        let Kind::Lambda(x, _, body) = function.kind else { return Err(Outcome::Stuck) };
        Ok(self.substitute(lab, body, x, e))
    }

    /// (β by value): `(λx. body) v ↦ body{x := v}`.
    fn beta_value<'a>(&self, lab: &'a Lab, function: Term<'a>, v: Term<'a>) -> Contractum<'a> {
        let Kind::Lambda(x, _, body) = function.kind else { return Err(Outcome::Stuck) };
        require(v.is_value())?;
        Ok(self.substitute(lab, body, x, v))
    }

    /// (↑): `E[↑] ↦ ↑`, which is no step when `E` is empty.
    fn bottom<'a>(&self, at: Decomposition<'a>) -> Contractum<'a> {
        require(at.focus.kind == Kind::Bottom)?;
        require(!at.is_whole())?;
        Ok(at.focus)
    }

    /// (+): two numerals give their sum.
    fn add<'a>(&self, lab: &'a Lab, left: Term<'a>, right: Term<'a>) -> Contractum<'a> {
        let Kind::Number(m) = left.kind else { return Err(Outcome::Stuck) };
        let Kind::Number(n) = right.kind else { return Err(Outcome::Stuck) };
        let Some(sum) = m.checked_add(n) else {
            lab.explain(|f| write!(f, "+: the sum of {m} and {n} does not fit in 64 bits"));
            return Err(Outcome::Unknown(Limit::Number));
        };
        Ok(Kind::Number(sum).term(lab))
    }

    /// (NVNum): `NV[ℕ] n ↦ n`.
    fn nv_num<'a>(&self, n: Term<'a>) -> Contractum<'a> {
        require(matches!(n.kind, Kind::Number(_)))?;
        Ok(n)
    }

    /// (NVFun): `NV[τ1 → τ2] v ↦ λx. NV[τ2] (v (VN[τ1] x))`.
    fn nv_fun<'a>(&self, lab: &'a Lab, ty: Arrow<'a>, v: Term<'a>) -> Contractum<'a> {
        require(v.is_value())?;
        Ok(wrapper(lab, ByName, ty, v))
    }

    /// (VNNum): `VN[ℕ] n ↦ n`.
    fn vn_num<'a>(&self, n: Term<'a>) -> Contractum<'a> {
        require(matches!(n.kind, Kind::Number(_)))?;
        Ok(n)
    }

    /// (VNFun): `VN[τ1 → τ2] e ↦ λx. VN[τ2] (e (NV[τ1] x))`. The first embedding needs a value.
    fn vn_fun<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        ty: Arrow<'a>,
        e: Term<'a>,
    ) -> Contractum<'a> {
        require(embedding == Embedding::Second || e.is_value())?;
        Ok(wrapper(lab, ByValue, ty, e))
    }

    /// (NVVN), the third rule of Figure 4: `NV[τ] (VN[τ] e) ↦ e`, at a function type.
    fn cancel<'a>(&self, redex: Term<'a>) -> Contractum<'a> {
        let Kind::Boundary(ByName, Type::Arrow(_), inner) = redex.kind else {
            return Err(Outcome::Stuck);
        };
        let Kind::Boundary(ByValue, _, e) = inner.kind else { return Err(Outcome::Stuck) };
        Ok(e)
    }

    /// Applies the rule for the form of the focus. (↑) and (NVVN) are left to the caller.
    fn contract<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        at: Decomposition<'a>,
    ) -> Result<(Rule, Term<'a>), Outcome> {
        Ok(match (at.language, at.focus.kind) {
            (ByName, Kind::Apply(f, e)) => (Rule::BetaName, self.beta_name(lab, f, e)?),
            (ByValue, Kind::Apply(f, v)) => (Rule::BetaValue, self.beta_value(lab, f, v)?),
            (_, Kind::Add(left, right)) => (Rule::Add, self.add(lab, left, right)?),
            (ByName, Kind::Boundary(_, Type::Nat, n)) => (Rule::NvNum, self.nv_num(n)?),
            (ByName, Kind::Boundary(_, Type::Arrow(&ty), v)) => {
                (Rule::NvFun, self.nv_fun(lab, ty, v)?)
            }
            (ByValue, Kind::Boundary(_, Type::Nat, n)) => (Rule::VnNum, self.vn_num(n)?),
            (ByValue, Kind::Boundary(_, Type::Arrow(&ty), e)) => {
                (Rule::VnFun, self.vn_fun(lab, embedding, ty, e)?)
            }
            _ => return Err(Outcome::Stuck),
        })
    }

    /// Reduces a call-by-name term. A step resumes its search at the last hole.
    fn run<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        term: Term<'a>,
        fuel: u64,
    ) -> Run<Term<'a>> {
        Meter::run(lab, fuel, |meter| {
            meter.show_start(|f| write!(f, "{term}"));
            let mut at = Decomposition::whole(term);
            loop {
                let holes = self.holes(embedding, at.language, at.focus.kind);
                if let Some((index, child)) = at.children_in(holes).find(|(_, e)| !e.is_value()) {
                    at = at.enter(lab, index, child);
                } else if at.focus.is_value() {
                    let Some(outer) = at.leave(lab) else { return Ok(at.focus) };
                    at = outer;
                } else if at.focus.kind == Kind::Bottom {
                    if let Ok(bottom) = self.bottom(at) {
                        meter.show_redex(|f| write!(f, "{}", at.context(lab)));
                        meter.fire(Rule::Bottom, |f| write!(f, "{bottom}"))?;
                    }
                    let place = if at.language == ByName { "name" } else { "value" };
                    lab.explain(|f| write!(f, "↑ is evaluated, in call-by-{place} code"));
                    return Err(Outcome::Error);
                } else {
                    let (rule, contractum) = self.contract(lab, embedding, at)?;
                    lab.fits(contractum.size())?;
                    meter.show_redex(|f| write!(f, "{}", at.context(lab)));
                    meter.fire(rule, |f| write!(f, "{}", at.plug(lab, contractum)))?;
                    at.focus = contractum;
                }
            }
        })
    }

    /// Every reduct of a call-by-name term: each decomposition, with each rule. If `cancels`, that
    /// includes (NVVN).
    fn successors<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        cancels: bool,
        term: Term<'a>,
    ) -> Vec<(AnyRule, Term<'a>)> {
        let mut successors = Vec::<(AnyRule, _)>::new();
        let mut pending = vec![Decomposition::whole(term)];
        while let Some(at) = pending.pop() {
            if let Ok(bottom) = self.bottom(at) {
                successors.push((Rule::Bottom.into(), bottom));
            }
            if cancels && let Ok(e) = self.cancel(at.focus) {
                successors.push((Overlap::Cancel.into(), at.plug(lab, e)));
            }
            if let Ok((rule, contractum)) = self.contract(lab, embedding, at) {
                successors.push((rule.into(), at.plug(lab, contractum)));
            }
            let holes = self.holes(embedding, at.language, at.focus.kind);
            for (index, child) in at.children_in(holes) {
                pending.push(at.enter(lab, index, child));
            }
        }
        // No run takes these steps, but their rules count as covered.
        let meter = lab.quietly(|| Meter::<Rule>::start(lab, 0));
        for &(rule, _) in &successors {
            meter.note_any(rule);
        }
        successors
    }
}

/// A side condition.
#[inline]
fn require(holds: bool) -> Result<(), Outcome> {
    if holds { Ok(()) } else { Err(Outcome::Stuck) }
}

/// `λx. NV[τ2] (e (VN[τ1] x))`, or its mirror image if `outer` is call by value.
fn wrapper<'a>(lab: &'a Lab, outer: Language, (takes, gives): Arrow<'a>, e: Term<'a>) -> Term<'a> {
    let x = Name::letter('x');
    let argument = Kind::Boundary(outer.other(), takes, Kind::Var(x).term(lab)).term(lab);
    let result = Kind::Boundary(outer, gives, e.apply(lab, argument)).term(lab);
    Kind::Lambda(x, Some(takes), result).term(lab)
}
