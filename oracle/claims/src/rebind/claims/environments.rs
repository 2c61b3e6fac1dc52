//! The propositions about environments.

use semoracle_generators::rebind::annotated::Range;
use semoracle_machines::Name;
use semoracle_machines::rebind::annotated::contexts;
use semoracle_machines::rebind::annotated::environment::{
    Entry, Environment, environment_of, has_true_tags, is_well_formed,
};
use semoracle_machines::rebind::annotated::{self, Rules as _};
use semoracle_machines::rebind::context::Context;
use semoracle_machines::rebind::{Term, Var, alpha_equal};

use super::place::{Place, Tested, at_each_place};
use super::{Rebind, cite};
use crate::{Claim, Discovery, Grade};

const UNCHECKED_TAGS: &str = "Definition 5 checks a tagged function against its letrec only once that letrec is in the \
     environment, and not while it is in the term.";

pub fn claims() -> Vec<Claim<Rebind>> {
    vec![
        proposition_1_as_printed(),
        proposition_1(),
        corollary_15_as_printed(),
        corollary_15(),
        proposition_2(),
    ]
}

fn proposition_1_as_printed() -> Claim<Rebind> {
    at_each_place("proposition-1-as-printed", Range::Any, enters_context)
        .states(
            cite("Proposition 1, part iii"),
            "If Φ is compatible with E₃.a, then Φ with the bindings of E₃ is compatible with a.",
        )
        .graded(Grade::Error, Discovery::Aimed, UNCHECKED_TAGS)
        .fails_with("a is not compatible with the bindings of its context")
        .repaired_by("rebind/proposition-1")
}

fn proposition_1() -> Claim<Rebind> {
    at_each_place("proposition-1", Range::Any, environment_properties)
        .states(
            cite("Proposition 1"),
            "The image of a value extends an environment well, and compatibility survives a \
             longer Φ, a step, and a move into E₃. For the last, we assume that each tagged \
             function is a copy of its letrec's function.",
        )
        .kills("image-skips-function-bodies")
}

fn corollary_15_as_printed() -> Claim<Rebind> {
    at_each_place("corollary-15-as-printed", Range::Any, splits_context)
        .states(
            cite("Corollary 15, part ii"),
            "If Φ is compatible with E₃.E₃′, then Φ with the bindings of E₃ is compatible with \
             E₃′.",
        )
        .graded(Grade::Error, Discovery::Aimed, UNCHECKED_TAGS)
        .fails_with("an inner context is not compatible with the bindings of the outer")
        .repaired_by("rebind/corollary-15")
}

fn corollary_15() -> Claim<Rebind> {
    at_each_place("corollary-15", Range::Any, context_properties)
        .states(
            cite("Corollary 15"),
            "A context stays compatible with a longer Φ, and its inner part with the bindings of \
             its outer part. For the last, we assume that each tagged function is a copy of its \
             letrec's function.",
        )
        .kills("image-keeps-zeros")
        .cases(2_000)
}

fn proposition_2() -> Claim<Rebind> {
    at_each_place("proposition-2", Range::Any, image_properties)
        .states(
            cite("Proposition 2"),
            "Substituting v for x in ⟦a⟧ is mapping x to v, and ⟦a⟧ does not depend on unused \
             entries of Φ or on their order. We take Φ compatible with a.",
        )
        .kills("image-skips-function-bodies")
        .cases(3_000)
}

fn environment_properties(at: Place<'_>) -> Tested {
    let is_sound = has_true_tags(at.lab, at.whole);
    Ok(extends_by_value(at)?
        | survives_extension(at, at.a)?
        | survives_step(at)?
        | (is_sound && enters_context(at)?))
}

/// Proposition 1, part i.
fn extends_by_value(at: Place<'_>) -> Tested {
    if !at.is_value() {
        return Ok(false);
    }
    let phi = at.inner();
    // No environment has the hole's name.
    let extended = || phi.push(at.lab, (Var::of(Name::HOLE), at.image(at.a, phi)));
    at.implies(
        at.is_compatible(phi, at.a),
        || is_well_formed(extended()),
        "the image of a value does not extend the environment well",
    )
}

/// Proposition 1, part ii, and Corollary 15, part i, for each split of the environment.
fn survives_extension<'a>(at: Place<'a>, a: Term<'a>) -> Tested {
    let fits_a_prefix = prefixes(at.phi).any(|phi| at.is_compatible(phi, a));
    at.implies(
        fits_a_prefix,
        || at.is_compatible(at.phi, a),
        "a longer environment is not compatible",
    )
}

/// Proposition 1, part iii.
fn enters_context(at: Place<'_>) -> Tested {
    at.implies(
        !at.e3.is_empty() && at.is_compatible(at.phi, at.whole),
        || at.is_compatible(at.inner(), at.a),
        "a is not compatible with the bindings of its context",
    )
}

/// Proposition 1, part iv. Lemma 13 follows it along whole runs.
fn survives_step(at: Place<'_>) -> Tested {
    let Some((_, reduct)) = annotated::Paper.reduce(at.lab, at.a) else { return Ok(false) };
    at.implies(
        at.translations.is_well_formed(at.a) && at.is_compatible(at.phi, at.a),
        || at.is_compatible(at.phi, reduct),
        "the reduct is not compatible with the environment",
    )
}

fn context_properties(at: Place<'_>) -> Tested {
    let is_sound = has_true_tags(at.lab, at.whole);
    Ok(survives_extension(at, at.filled(at.e3))? | (is_sound && splits_context(at)?))
}

/// Corollary 15, part ii, for each way to see the context as `E₃.E₃′`.
fn splits_context(at: Place<'_>) -> Tested {
    let frames = Vec::from_iter(at.e3.iter());
    let fits = |split: usize| {
        let (inside, outside) = frames.split_at(split);
        let (_, phi) =
            contexts::image(at.translations, at.lab, Context::of(at.lab, outside), at.phi);
        at.is_compatible(phi, at.filled(Context::of(at.lab, inside)))
    };
    at.implies(
        frames.len() > 1 && at.is_compatible(at.phi, at.filled(at.e3)),
        || (1..frames.len()).all(fits),
        "an inner context is not compatible with the bindings of the outer",
    )
}

/// The environment without one or more of its last entries.
fn prefixes(phi: Environment<'_>) -> impl Iterator<Item = Environment<'_>> {
    std::iter::successors(Some(phi), |phi| Some(phi.pop()?.1)).skip(1)
}

/// Proposition 2 speaks of no context, so it is checked once for each case.
fn image_properties(at: Place<'_>) -> Tested {
    if !at.e3.is_empty() || !at.is_compatible(at.phi, at.a) {
        return Ok(false);
    }
    let entries = at.phi.reversed(at.lab);
    Ok(substitutes(at, entries)? | ignores_unused(at, entries)? | ignores_order(at, entries)?)
}

/// Part i, for each way to see the environment as `Φ, x ↦ v, Φ′`.
fn substitutes<'a>(at: Place<'a>, entries: &[Entry<'a>]) -> Tested {
    let lab = at.lab;
    let mut is_tested = false;
    for (index, &(x, v)) in entries.iter().enumerate() {
        let mut open = entries.to_vec();
        open[index] = (x, x.term(lab));
        let substituted = || at.image(at.a, environment_of(lab, &open)).substitute(lab, &[(x, v)]);
        is_tested |= at.implies(
            at.is_compatible(environment_of(lab, &open[..=index]), at.a),
            || alpha_equal(substituted(), at.image(at.a, at.phi)),
            "substituting for a variable differs from mapping it",
        )?;
    }
    Ok(is_tested)
}

/// Part ii. Each step from a prefix to the next adds one variable that is not free.
fn ignores_unused<'a>(at: Place<'a>, entries: &[Entry<'a>]) -> Tested {
    let mut is_tested = false;
    for length in 0..entries.len() {
        is_tested |= has_same_image(at, &entries[..length], "an unused entry changes ⟦a⟧")?;
    }
    Ok(is_tested)
}

/// Part iii, for each way to see the environment as `Φ₁, Φ₂, Φ₃, Φ₄`.
fn ignores_order<'a>(at: Place<'a>, entries: &[Entry<'a>]) -> Tested {
    let mut is_tested = false;
    for start in 0..entries.len() {
        for end in start + 2..=entries.len() {
            for second_length in 1..end - start {
                let mut swapped = entries.to_vec();
                swapped[start..end].rotate_left(second_length);
                is_tested |= has_same_image(at, &swapped, "the order of entries changes ⟦a⟧")?;
            }
        }
    }
    Ok(is_tested)
}

fn has_same_image<'a>(at: Place<'a>, other: &[Entry<'a>], otherwise: &str) -> Tested {
    let other = environment_of(at.lab, other);
    at.implies(
        at.is_compatible(other, at.a),
        || alpha_equal(at.image(at.a, other), at.image(at.a, at.phi)),
        otherwise,
    )
}
