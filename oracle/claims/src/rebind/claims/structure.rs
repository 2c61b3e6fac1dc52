//! How the translations and the normal forms treat values and contexts.

use semoracle_generators::rebind::annotated::Range;
use semoracle_machines::rebind::annotated::contexts::{
    self, as_term, decompositions, is_reduction_context,
};
use semoracle_machines::rebind::annotated::environment::Environment;
use semoracle_machines::rebind::annotated::translations::{Rules, printed::Definition12};
use semoracle_machines::rebind::context::{State, head};
use semoracle_machines::rebind::{Kind, Term, Values, alpha_equal};

use super::place::{Place, Tested, at_each_place};
use super::{Rebind, cite};
use crate::{Claim, Discovery, Grade};

const NO_LETREC: &str = "Definition 12 of zero normal form speaks of let₁ and leaves out letrec₁, \
                         which the zero reductions include.";

const HOLE_IN_A_VALUE: &str = "Lemma 39 lets the hole be in the value of a let, where λr has a context and λr′, once that \
     let has a zero, has none.";

pub fn claims() -> Vec<Claim<Rebind>> {
    vec![
        lemma_16(),
        lemma_17(),
        lemma_19(),
        lemma_20(),
        lemma_21(),
        lemma_22(),
        lemma_23(),
        lemma_24(),
        lemma_25(),
        lemma_27(),
        lemma_30(),
        lemma_37(),
        lemma_38_as_printed(),
        lemma_38(),
        lemma_39_as_printed(),
        lemma_39(),
    ]
}

fn lemma_16() -> Claim<Rebind> {
    at_each_place("lemma-16", Range::Any, image_is_value)
        .states(
            cite("Lemma 16"),
            "The image of a well-formed value of λr′ under a compatible Φ is a value of λc.",
        )
        .kills("image-keeps-zeros")
}

fn lemma_17() -> Claim<Rebind> {
    at_each_place("lemma-17", Range::Any, well_formedness_splits)
        .states(
            cite("Lemma 17"),
            "E₃.a is well formed exactly when E₃ and a are. The paper describes wf, and we \
             define it.",
        )
        .kills("wf-overlooks-arguments")
}

fn lemma_19() -> Claim<Rebind> {
    at_each_place("lemma-19", Range::Open, image_shows_head)
        .states(
            cite("Lemma 19"),
            "A value whose image is a λ or a pair is one, under some bindings. We assume for the \
             pair too that Φ is compatible, and that tagged functions match their letrecs.",
        )
        .kills("image-gives-bound-value")
}

fn lemma_20() -> Claim<Rebind> {
    at_each_place("lemma-20", Range::Any, image_distributes)
        .states(cite("Lemma 20"), "⟦E₃.a⟧ is ⟦E₃⟧ around the image of a under the bindings of E₃.")
        .kills("image-keeps-zeros")
}

fn lemma_21() -> Claim<Rebind> {
    at_each_place("lemma-21", Range::Any, image_is_context)
        .states(
            cite("Lemma 21"),
            "The image of a well-formed context under a compatible Φ is a context of λc.",
        )
        .kills("image-keeps-zeros")
}

fn lemma_22() -> Claim<Rebind> {
    at_each_place("lemma-22", Range::Any, erasure_is_value)
        .states(cite("Lemma 22"), "A well-formed value of λr′ erases to a value of λr.")
        .kills("erasure-gives-tag")
}

fn lemma_23() -> Claim<Rebind> {
    at_each_place("lemma-23", Range::Any, erasure_distributes)
        .states(cite("Lemma 23"), "ε[E₃.a] is ε[E₃] around ε[a].")
        .kills("erasure-swaps-parts")
}

fn lemma_24() -> Claim<Rebind> {
    at_each_place("lemma-24", Range::Any, erasure_is_context)
        .states(cite("Lemma 24"), "A well-formed context of λr′ erases to a context of λr.")
        .kills("erasure-gives-tag")
}

fn lemma_25() -> Claim<Rebind> {
    at_each_place("lemma-25", Range::Any, erasure_shows_head)
        .states(
            cite("Lemma 25"),
            "A value that erases to a λ or a pair under some bindings is one, under some \
             bindings.",
        )
        .kills("erasure-swaps-parts")
}

fn lemma_27() -> Claim<Rebind> {
    at_each_place("lemma-27", Range::Any, stays_instantiation_normal)
        .states(cite("Lemma 27"), "If E₃.a is in open instantiation normal form, so is a.")
        .kills("normal-forms-stop-at-bindings")
}

fn lemma_30() -> Claim<Rebind> {
    at_each_place("lemma-30", Range::Any, image_has_source_value)
        .states(
            cite("Lemma 30"),
            "A well-formed term in open instantiation normal form is a value if its image is \
             one.",
        )
        .kills("image-substitutes-ones")
}

fn lemma_37() -> Claim<Rebind> {
    at_each_place("lemma-37", Range::Any, stays_zero_normal)
        .states(
            cite("Lemma 37"),
            "If E₃.a is in zero normal form, so is a, whether or not that form rules out a \
             letrec₁.",
        )
        .kills("normal-forms-stop-at-bindings")
}

fn lemma_38_as_printed() -> Claim<Rebind> {
    at_each_place("lemma-38-as-printed", Range::Closed, |at| {
        erasure_has_source_value(at, &Definition12)
    })
    .states(
        cite("Lemma 38, with Definition 12"),
        "A well-formed term with no let₁ to reduce is a value if it erases to one.",
    )
    .graded(Grade::Slip, Discovery::Search, NO_LETREC)
    .fails_with("a normal form is no value, though its erasure is")
    .repaired_by("rebind/lemma-38")
}

fn lemma_38() -> Claim<Rebind> {
    at_each_place("lemma-38", Range::Any, |at| erasure_has_source_value(at, at.translations))
        .states(
            cite("Lemma 38"),
            "A well-formed term with no let₁ or letrec₁ to reduce is a value if it erases to \
             one.",
        )
        .kills("normal-forms-stop-at-bindings")
}

fn lemma_39_as_printed() -> Claim<Rebind> {
    at_each_place("lemma-39-as-printed", Range::Closed, |at| {
        erasure_has_source_contexts(at, |_| true)
    })
    .states(
        cite("Lemma 39"),
        "If a is in zero normal form and ε[a] is E₃.e, then E₃ is the erasure of a context in \
             a. We assume wf[a], and let the normal form rule out a letrec₁.",
    )
    .graded(Grade::Error, Discovery::Search, HOLE_IN_A_VALUE)
    .fails_with("a context of the erasure is the erasure of no context")
    .repaired_by("rebind/lemma-39")
}

fn lemma_39() -> Claim<Rebind> {
    at_each_place("lemma-39", Range::Any, |at| {
        erasure_has_source_contexts(at, |e| !e.is_value(Values::Redex))
    })
    .states(
        cite("Lemma 39"),
        "If a is in zero normal form and ε[a] is E₃.e for an e that is no value, then E₃ is \
             the erasure of a context in a. We assume wf[a], and let the normal form rule out a \
             letrec₁.",
    )
    .kills("normal-forms-stop-at-bindings")
}

/// `wf[a]` and `Φ ◀ a`.
fn is_translatable<'a>(at: Place<'a>, phi: Environment<'a>, a: Term<'a>) -> bool {
    at.translations.is_well_formed(a) && at.is_compatible(phi, a)
}

fn image_is_value(at: Place<'_>) -> Tested {
    at.implies(
        at.is_value() && is_translatable(at, at.inner(), at.a),
        || at.image(at.a, at.inner()).is_value(Values::Construct),
        "the image of a value is no value",
    )
}

fn well_formedness_splits(at: Place<'_>) -> Tested {
    let rules = at.translations;
    let of_parts = || contexts::is_well_formed(rules, at.e3) && rules.is_well_formed(at.a);
    at.implies(
        !at.e3.is_empty(),
        || rules.is_well_formed(at.whole) == of_parts(),
        "wf of the whole differs from wf of the parts",
    )
}

fn image_shows_head(at: Place<'_>) -> Tested {
    at.implies(
        at.is_value(),
        || has_head_of(at.a, at.image(at.a, at.inner())),
        "a value is not of the form of its image",
    )
}

/// Whether `u` is a function of the same parameter type, or a pair, if `w` is.
fn has_head_of<'a>(u: Term<'a>, w: Term<'a>) -> bool {
    let untagged = if let Kind::Unrolled(_, function) = head(u).kind { function } else { head(u) };
    match w.kind {
        Kind::Lambda(x, _) => matches!(untagged.kind, Kind::Lambda(y, _) if y.ty == x.ty),
        Kind::Pair(..) => matches!(untagged.kind, Kind::Pair(..)),
        _ => true,
    }
}

fn image_distributes(at: Place<'_>) -> Tested {
    let (context, inner) = contexts::image(at.translations, at.lab, at.e3, at.phi);
    let of_parts = State::within(context, at.image(at.a, inner)).term(at.lab);
    at.implies(
        !at.e3.is_empty() && is_translatable(at, at.phi, at.whole),
        || alpha_equal(at.image(at.whole, at.phi), of_parts),
        "the image of the whole differs from that of the parts",
    )
}

fn image_is_context(at: Place<'_>) -> Tested {
    let (context, _) = contexts::image(at.translations, at.lab, at.e3, at.phi);
    at.implies(
        !context.is_empty()
            && contexts::is_well_formed(at.translations, at.e3)
            && at.is_compatible(at.phi, at.filled(at.e3)),
        || is_reduction_context(Values::Construct, context),
        "the image of a context is no context",
    )
}

fn erasure_is_value(at: Place<'_>) -> Tested {
    at.implies(
        at.is_value() && at.translations.is_well_formed(at.a),
        || at.erase(at.a).is_value(Values::Redex),
        "the erasure of a value is no value",
    )
}

fn erasure_distributes(at: Place<'_>) -> Tested {
    let context = contexts::erase(at.translations, at.lab, at.e3);
    let of_parts = State::within(context, at.erase(at.a)).term(at.lab);
    at.implies(
        !at.e3.is_empty(),
        || at.erase(at.whole) == of_parts,
        "the erasure of the whole differs from that of the parts",
    )
}

fn erasure_is_context(at: Place<'_>) -> Tested {
    at.implies(
        !at.e3.is_empty() && contexts::is_well_formed(at.translations, at.e3),
        || is_reduction_context(Values::Redex, contexts::erase(at.translations, at.lab, at.e3)),
        "the erasure of a context is no context",
    )
}

fn erasure_shows_head(at: Place<'_>) -> Tested {
    at.implies(
        at.is_value(),
        || has_head_of(at.a, head(at.erase(at.a))),
        "a value is not of the form of its erasure",
    )
}

fn stays_instantiation_normal(at: Place<'_>) -> Tested {
    at.implies(
        !at.e3.is_empty() && at.translations.is_instantiation_normal(at.whole),
        || at.translations.is_instantiation_normal(at.a),
        "a part of a normal form is not in normal form",
    )
}

fn image_has_source_value(at: Place<'_>) -> Tested {
    let is_normal = at.translations.is_instantiation_normal(at.a);
    at.implies(
        is_normal
            && is_translatable(at, at.inner(), at.a)
            && at.image(at.a, at.inner()).is_value(Values::Construct),
        || at.is_value(),
        "a normal form is no value, though its image is",
    )
}

fn stays_zero_normal(at: Place<'_>) -> Tested {
    let mut is_tested = false;
    for definition in [at.translations, &Definition12] {
        is_tested |= at.implies(
            !at.e3.is_empty() && definition.is_zero_normal(at.whole),
            || definition.is_zero_normal(at.a),
            "a part of a normal form is not in normal form",
        )?;
    }
    Ok(is_tested)
}

fn erasure_has_source_value(at: Place<'_>, definition: &dyn Rules) -> Tested {
    let is_normal = definition.is_well_formed(at.a) && definition.is_zero_normal(at.a);
    at.implies(
        is_normal && at.erase(at.a).is_value(Values::Redex),
        || at.is_value(),
        "a normal form is no value, though its erasure is",
    )
}

/// Looks at each `E₃.e` in `ε[a]` whose `e` `counts`.
fn erasure_has_source_contexts(at: Place<'_>, counts: fn(Term<'_>) -> bool) -> Tested {
    let rules = at.translations;
    let lab = at.lab;
    let all_have_sources = || {
        let sources = decompositions(lab, Values::Annotated, at.a);
        let erased = Vec::from_iter(
            sources.iter().map(|s| as_term(lab, contexts::erase(at.translations, lab, s.context))),
        );
        let wanted = decompositions(lab, Values::Redex, at.erase(at.a));
        wanted.iter().filter(|s| counts(s.focus)).all(|s| erased.contains(&as_term(lab, s.context)))
    };
    at.implies(
        at.a.size() > 1 && rules.is_well_formed(at.a) && rules.is_zero_normal(at.a),
        all_have_sources,
        "a context of the erasure is the erasure of no context",
    )
}
