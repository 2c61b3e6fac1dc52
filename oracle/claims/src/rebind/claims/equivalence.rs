//! The two ends of the proof of Theorem 7: the terms that `R` starts with, and the values.

use semoracle_generators::rebind::annotated::Range;
use semoracle_generators::rebind::{Reach, open_value, program, substitution};
use semoracle_machines::Lab;
use semoracle_machines::rebind::annotated::environment::Environment;
use semoracle_machines::rebind::annotated::translations::unannotated;
use semoracle_machines::rebind::context::Frame;
use semoracle_machines::rebind::typing::Checker;
use semoracle_machines::rebind::{Kind, Program, Values, alpha_equal, equal_up_to_functions};

use super::place::{Place, Tested, at_each_place};
use super::{Cases, Rebind, cite, under_assumptions};
use crate::{Claim, Failure, Pass, Verdict};

pub fn claims() -> Vec<Claim<Rebind>> {
    vec![lemma_14(), lemma_46(), lemma_47(), lemma_48()]
}

fn lemma_14() -> Claim<Rebind> {
    Claim::new::<Cases>(
        "rebind/lemma-14",
        |lab, choices| program(lab, choices, Reach::Short),
        relates_to_itself,
    )
    .states(cite("Lemma 14"), "R relates each closed term to itself, by way of ι[e].")
    .kills("image-substitutes-ones")
    .cases(5_000)
}

fn lemma_46() -> Claim<Rebind> {
    at_each_place("lemma-46", Range::Closed, values_correspond)
        .states(
            cite("Lemma 46"),
            "Collapsing an erased value and substituting for its variables gives its image, up \
             to functions. We take Φ from the bindings around the value.",
        )
        .kills("collapse-drops-bindings")
}

fn lemma_47() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/lemma-47", substitution, is_substitutive)
        .states(
            cite("Lemma 47"),
            "Substituting a value of a variable's type preserves the type, under any Γ.",
        )
        .kills("construct-let-captures")
        .aimed()
        .cases(10_000)
}

fn lemma_48() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/lemma-48", open_value, collapse_preserves_type)
        .states(cite("Lemma 48"), "Collapsing a value preserves its type, under any Γ.")
        .kills("collapse-drops-bindings")
        .aimed()
        .cases(10_000)
}

fn relates_to_itself<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let e = program.term;
    let image = m.translations.image(lab, e, Environment::EMPTY);
    let erased = m.translations.erase(lab, e);
    if m.translations.is_well_formed(e) && alpha_equal(image, e) && alpha_equal(erased, e) {
        return Ok(Pass::when(e.size() >= 3));
    }
    Err(Failure::new("ι[e] does not relate e to itself")
        .with("image", image)
        .with("erasure", erased))
}

fn values_correspond(at: Place<'_>) -> Tested {
    let lab = at.lab;
    // `S[Φ]⟦ε[u]⟧` (Definition 13), which substitutes for the nearest binding first.
    let substituted = || {
        let collapsed = |u| at.translations.collapse(lab, at.erase(u)).ok();
        let mut v = collapsed(at.a)?;
        for frame in at.e3.iter() {
            let (z, u) = match frame {
                Frame::Let(z, u) => (z, u),
                Frame::Letrec(z, function) => (z, function.unrolling(lab, unannotated(lab, z))),
                _ => continue,
            };
            v = v.substitute(lab, &[(z.var, collapsed(u)?)]);
        }
        Some(v)
    };
    at.implies(
        at.is_value() && at.a.size() > 1,
        || {
            substituted().is_some_and(|v| {
                v.free().is_empty() && equal_up_to_functions(v, at.image(at.a, at.inner()))
            })
        },
        "the collapsed value differs from the image",
    )
}

/// The case is `let z = v in e`, whose type is that of `e` under `Γ, z:T`.
fn is_substitutive<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let (gamma, term) = under_assumptions(lab, program.term);
    let checker = Checker::new(lab);
    let Kind::Let(z, v, e) = term.kind else { return Ok(Pass::Discarded) };
    let Ok((ty, _)) = checker.infer(gamma, term) else { return Ok(Pass::Discarded) };
    if !v.is_value(Values::Construct) {
        return Ok(Pass::Discarded);
    }
    let substituted = m.construct.let_in(lab, z, v, e);
    match checker.check(gamma, substituted, ty) {
        Ok(_) => Ok(Pass::when(e.free().contains(&z.var))),
        Err(error) => Err(Failure::new("substitution does not preserve the type")
            .with("{v/z}e", substituted)
            .with("problem", error.message())),
    }
}

fn collapse_preserves_type<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let (gamma, u) = under_assumptions(lab, program.term);
    let checker = Checker::new(lab);
    let Ok((ty, _)) = checker.infer(gamma, u) else { return Ok(Pass::Discarded) };
    if !u.is_value(Values::Destruct) {
        return Ok(Pass::Discarded);
    }
    let Ok(collapsed) = m.translations.collapse(lab, u) else { return Ok(Pass::Trivial) };
    match checker.check(gamma, collapsed, ty) {
        Ok(_) => Ok(Pass::when(collapsed != u)),
        Err(error) => Err(Failure::new("collapsing does not preserve the type")
            .with("⟦u⟧", collapsed)
            .with("problem", error.message())),
    }
}
