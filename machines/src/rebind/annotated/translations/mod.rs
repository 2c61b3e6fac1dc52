//! How the appendix reads a term of λr′: `⟦a⟧Φ`, `ε[a]`, `wf[a]` and the normal forms.
//!
//! `ι[e]` is `e` itself.

pub mod mutants;
pub mod printed;

use super::contexts::atomic_contexts;
use super::environment::{Environment, look_up};
use super::relations::is_plain;
use crate::rebind::context::Hole;
use crate::rebind::{Binder, Kind, Term, Values, collapse};
use crate::{Lab, Outcome, deep};

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `⟦λx.a⟧Φ` is `λx.⟦a⟧` under `Φ, x ↦ x`.
    fn image_of_function<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        image_under_binder(self, lab, a, phi)
    }

    /// `⟦let₀ z = u in a⟧Φ` is `⟦a⟧` under `Φ, z ↦ ⟦u⟧Φ`. A `letrec₀` has `μ(z, x, a)` for `u`.
    fn image_of_zero<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        let (z, u, body) = parts_of_binding(lab, a);
        self.image(lab, body, phi.push(lab, (z.var, self.image(lab, u, phi))))
    }

    /// A `let₁` or a `letrec₁` stays, with its variable mapped to itself.
    fn image_of_one<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        image_under_binder(self, lab, a, phi)
    }

    /// `⟦a⟧Φ` (Figure A3). A variable and a tagged function are looked up.
    fn image<'a>(&self, lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        deep(|| match a.kind {
            Kind::Int(_) | Kind::Unit => a,
            Kind::Var(z) => look_up(phi, z).unwrap_or(a),
            Kind::Unrolled(z, _) => self.image(lab, z, phi),
            Kind::Lambda(..) => self.image_of_function(lab, a, phi),
            Kind::Let(z, ..) | Kind::Letrec(z, ..) if z.is_zero => self.image_of_zero(lab, a, phi),
            Kind::Let(..) | Kind::Letrec(..) => self.image_of_one(lab, a, phi),
            kind => kind.map(|_, part| self.image(lab, part, phi)).term(lab),
        })
    }

    /// One node without its annotation. Its parts are erased already.
    fn erase_node<'a>(&self, lab: &'a Lab, kind: Kind<'a>) -> Term<'a> {
        match (kind, kind.binder()) {
            (Kind::Unrolled(_, function), _) => function,
            (_, Some(z)) => kind.with_binder(unannotated(lab, z)).term(lab),
            _ => kind.term(lab),
        }
    }

    /// `ε[a]`.
    fn erase<'a>(&self, lab: &'a Lab, a: Term<'a>) -> Term<'a> {
        a.transform(&mut |kind| self.erase_node(lab, kind))
    }

    /// `⟦u⟧` of section 3.2, for a value of λr or λd.
    fn collapse<'a>(&self, lab: &'a Lab, u: Term<'a>) -> Result<Term<'a>, Outcome> {
        collapse(lab, u)
    }

    /// `wf[a a′]`.
    fn is_well_formed_application(&self, function: Term<'_>, argument: Term<'_>) -> bool {
        self.is_well_formed(function) && self.is_well_formed(argument)
    }

    /// `wf[a]`, which the paper describes but omits: a `let₀` binds a value, and nothing is
    /// annotated under a `λ`, a `let₁` or a `letrec₁`.
    fn is_well_formed(&self, a: Term<'_>) -> bool {
        deep(|| match a.kind {
            Kind::Let(z, u, body) if z.is_zero => {
                u.is_value(Values::Annotated) && self.is_well_formed(u) && self.is_well_formed(body)
            }
            Kind::Letrec(z, function, body) if z.is_zero => {
                is_plain(function) && self.is_well_formed(body)
            }
            Kind::Let(_, bound, body) => self.is_well_formed(bound) && is_plain(body),
            Kind::Unrolled(_, function) => is_plain(function),
            Kind::Project(_, part) => self.is_well_formed(part),
            Kind::Pair(first, second) => self.is_well_formed(first) && self.is_well_formed(second),
            Kind::Apply(function, argument) => self.is_well_formed_application(function, argument),
            _ => is_plain(a),
        })
    }

    /// Where Definitions 10 and 12 look next: each way to see `a` as `A₁.a′` or `A₂.a′`.
    fn positions<'a>(&self, a: Term<'a>) -> [Option<Hole<'a>>; 2] {
        atomic_contexts(Values::Annotated, a)
    }

    /// Definition 10: `a` is no `E₃.z`.
    fn is_instantiation_normal(&self, a: Term<'_>) -> bool {
        let mut inside = self.positions(a).into_iter().flatten();
        !matches!(a.kind, Kind::Var(_))
            && deep(|| inside.all(|(_, part)| self.is_instantiation_normal(part)))
    }

    /// What Definition 12 rules out: a `let₁` of a value, and here also a `letrec₁`.
    fn is_zero_redex(&self, a: Term<'_>) -> bool {
        let (Kind::Let(z, u, _) | Kind::Letrec(z, u, _)) = a.kind else { return false };
        !z.is_zero && u.is_value(Values::Annotated)
    }

    /// Definition 12: `a` is no `E₃` around a redex of a zero reduction.
    fn is_zero_normal(&self, a: Term<'_>) -> bool {
        let mut inside = self.positions(a).into_iter().flatten();
        !self.is_zero_redex(a) && deep(|| inside.all(|(_, part)| self.is_zero_normal(part)))
    }
}

pub fn unannotated<'a>(lab: &'a Lab, z: &Binder<'a>) -> &'a Binder<'a> {
    lab.alloc(Binder { is_zero: false, ..*z })
}

/// The binder of a `let` or a `letrec`, the value that it stands for, and the body.
fn parts_of_binding<'a>(lab: &'a Lab, a: Term<'a>) -> (&'a Binder<'a>, Term<'a>, Term<'a>) {
    match a.kind {
        Kind::Let(z, u, body) => (z, u, body),
        Kind::Letrec(z, function, body) => (z, function.unrolling(lab, unannotated(lab, z)), body),
        _ => unreachable!("only a let or a letrec has an annotation"),
    }
}

/// The image of a term whose binder stays. The binder is α-converted if it would capture.
fn image_under_binder<'a, R: Rules + ?Sized>(
    rules: &R,
    lab: &'a Lab,
    a: Term<'a>,
    phi: Environment<'a>,
) -> Term<'a> {
    let Some(x) = a.kind.binder() else { return a };
    let incoming = a.free().iter().filter_map(|&z| look_up(phi, z)).flat_map(|v| v.free()).copied();
    let captures = incoming.clone().any(|z| z == x.var);
    let var = if captures { x.var.fresh(incoming.chain(a.free().iter().copied())) } else { x.var };
    let inner = phi.push(lab, (x.var, var.term(lab)));
    let kind =
        a.kind.map(|is_under, part| rules.image(lab, part, if is_under { inner } else { phi }));
    kind.with_binder(lab.alloc(Binder { var, ty: x.ty, is_zero: false })).term(lab)
}
