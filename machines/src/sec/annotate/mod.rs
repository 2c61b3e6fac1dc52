//! The annotators 𝒜 (section 4.2) and 𝒜ₒ, and the predicate ℬ (appendix B.1).

pub mod mutants;

use super::{Function, Kind, Permissions, Program, Term};
use crate::{Lab, deep};

/// 𝒜.
pub struct Paper;

impl Rules for Paper {}

/// 𝒜ₒ, which leaves grants to the dynamic check.
pub struct Original;

impl Rules for Original {
    fn grant<'a>(&self, lab: &'a Lab, r: Permissions, s: Permissions, m: Term<'a>) -> Kind<'a> {
        Kind::Grant(s, self.annotate(lab, r, m))
    }
}

pub trait Rules: Sync {
    /// The term that a program stands for: the first annotated component, applied to the others.
    fn link<'a>(&self, lab: &'a Lab, program: Program<'a>) -> Term<'a> {
        match program {
            Program::Term(term) => term,
            Program::Components(all) => all
                .iter()
                .map(|component| self.annotate(lab, component.permissions, component.source))
                .reduce(|m, n| Kind::Apply(m, n).term(lab))
                .unwrap_or_else(|| Kind::Fail.term(lab)),
        }
    }

    /// `𝒜⟨R, M⟩`.
    fn annotate<'a>(&self, lab: &'a Lab, r: Permissions, m: Term<'a>) -> Term<'a> {
        let kind = deep(|| match m.kind {
            Kind::Lambda(f) => self.function(lab, r, f),
            Kind::Grant(s, body) => self.grant(lab, r, s, body),
            kind => kind.map(|part| self.annotate(lab, r, part)),
        });
        kind.term(lab)
    }

    /// Every function's body runs in a frame of its component.
    fn function<'a>(&self, lab: &'a Lab, r: Permissions, f: Function<'a>) -> Kind<'a> {
        let body = Kind::Frame(r, self.annotate(lab, r, f.body)).term(lab);
        Kind::Lambda(Function { body, ..f })
    }

    /// A component grants only what it has.
    fn grant<'a>(&self, lab: &'a Lab, r: Permissions, s: Permissions, m: Term<'a>) -> Kind<'a> {
        Kind::Grant(s & r, self.annotate(lab, r, m))
    }
}

/// `ℬ⟨R, M⟩`: each grant stays within the nearest frame around it in its own function.
pub fn grants_are_legal(r: Permissions, m: Term<'_>) -> bool {
    deep(|| match m.kind {
        Kind::Var(_) | Kind::Fail => true,
        Kind::Lambda(f) => grants_are_legal(Permissions::NONE, f.body),
        Kind::Apply(m, n) | Kind::Test(_, m, n) => grants_are_legal(r, m) && grants_are_legal(r, n),
        Kind::Frame(s, m) => grants_are_legal(s, m),
        Kind::Grant(s, m) => s.is_subset(r) && grants_are_legal(r, m),
    })
}

/// Cuts each grant down to the nearest frame, so that the result satisfies `ℬ⟨R, ·⟩`.
/// On what 𝒜ₒ gives, that is the equation (Frame Grant), and the result is what 𝒜 gives.
pub fn restrict_grants<'a>(lab: &'a Lab, r: Permissions, m: Term<'a>) -> Term<'a> {
    let (kind, inner) = match m.kind {
        Kind::Lambda(_) => (m.kind, Permissions::NONE),
        Kind::Frame(s, _) => (m.kind, s),
        Kind::Grant(s, body) => (Kind::Grant(s & r, body), r),
        kind => (kind, r),
    };
    deep(|| kind.map(|part| restrict_grants(lab, inner, part))).term(lab)
}
