//! The lemmas about the reductions of λr′ alone.

use semoracle_generators::rebind::annotated::Range;
use semoracle_machines::rebind::annotated::Rule;
use semoracle_machines::rebind::annotated::environment::has_true_tags;
use semoracle_machines::rebind::annotated::relations::{instvar, is_annotated_in_order, ones};
use semoracle_machines::rebind::annotated::translations::{Rules as _, printed::Definition12};
use semoracle_machines::rebind::{Values, alpha_equal};

use super::Rebind;
use super::point::{Checked, Point, lemma};
use crate::Claim;

pub fn claims() -> Vec<Claim<Rebind>> {
    vec![lemma_13(), lemma_18(), lemma_26(), lemma_28(), lemma_29(), lemma_35(), lemma_40()]
}

fn lemma_13() -> Claim<Rebind> {
    lemma(
        13,
        Range::Any,
        compatibility,
        "Reduction in λr′ keeps a term compatible with its environment. We add that tagged \
         functions stay copies of their letrec's function.",
    )
    .kills("annotated-tags-with-parameter")
}

fn lemma_18() -> Claim<Rebind> {
    lemma(
        18,
        Range::Any,
        well_formedness,
        "Reduction in λr′ preserves wf, which the paper describes and we define.",
    )
    .kills("annotated-inst-zeroes-bodies")
}

fn lemma_26() -> Claim<Rebind> {
    lemma(
        26,
        Range::Open,
        image_is_invariant,
        "An instantiation does not change ⟦a⟧Φ, for a well-formed a that is compatible with Φ.",
    )
    .kills("annotated-instrec-untagged")
}

fn lemma_28() -> Claim<Rebind> {
    lemma(
        28,
        Range::Any,
        counting,
        "A value has instvar 0, and an instantiation lowers instvar by one.",
    )
    .kills("annotated-inst-copies-binding")
}

fn lemma_29() -> Claim<Rebind> {
    lemma(
        29,
        Range::Closed,
        instantiations_end,
        "Instantiations lead a closed, well-formed term to instantiation normal form. The bound \
         instvar[a] on their number is from the proof.",
    )
    .kills("annotated-inst-copies-binding")
}

fn lemma_35() -> Claim<Rebind> {
    lemma(
        35,
        Range::Open,
        erasure_is_invariant,
        "A zero reduction of a well-formed term does not change ε[a].",
    )
    .kills("erasure-swaps-parts")
    .cases(3_000)
}

fn lemma_40() -> Claim<Rebind> {
    lemma(
        40,
        Range::Closed,
        zeros_end,
        "Zero reductions lead a closed, well-formed term to zero normal form, whether both count \
         letrec or neither does. The bound ones(a) is from the proof.",
    )
    .kills("annotated-zerorec-idles")
}

fn compatibility(_: &Rebind, at: Point<'_>) -> Checked {
    at.require(
        at.preserves(|a| at.is_compatible(a) && has_true_tags(at.lab, a))
            && at.preserves(|a| at.is_compatible(a)),
        "the reduct is not compatible with the environment",
    )
}

fn well_formedness(m: &Rebind, at: Point<'_>) -> Checked {
    let is_well_formed = |a| m.translations.is_well_formed(a);
    at.require(at.preserves(is_well_formed), "the reduct is not well formed")?;
    at.require(
        at.preserves(|a| is_well_formed(a) && is_annotated_in_order(a)),
        "the reduct has an annotation where evaluation has not been",
    )
}

fn image_is_invariant(_: &Rebind, at: Point<'_>) -> Checked {
    at.require(
        at.reduct_by(Rule::is_inst).is_none_or(|a| alpha_equal(at.image(at.a), at.image(a))),
        "an instantiation changes ⟦a⟧",
    )
}

fn erasure_is_invariant(_: &Rebind, at: Point<'_>) -> Checked {
    at.require(
        at.reduct_by(Rule::is_zero).is_none_or(|a| alpha_equal(at.erase(at.a), at.erase(a))),
        "a zero reduction changes ε[a]",
    )
}

fn counting(_: &Rebind, at: Point<'_>) -> Checked {
    at.require(
        !at.a.is_value(Values::Annotated) || instvar(at.a) == 0,
        "a value has a variable to instantiate",
    )?;
    at.require(
        at.reduct_by(Rule::is_inst).is_none_or(|a| instvar(a) + 1 == instvar(at.a)),
        "an instantiation does not lower instvar by one",
    )
}

fn instantiations_end(m: &Rebind, at: Point<'_>) -> Checked {
    let end = at.skip(Rule::is_inst, instvar(at.a));
    at.require(
        m.translations.is_instantiation_normal(end.a),
        "instvar[a] instantiations do not reach a normal form",
    )
}

fn zeros_end(m: &Rebind, at: Point<'_>) -> Checked {
    let after_lets = at.skip(|rule| rule == Rule::Zero, ones(at.a));
    let end = after_lets.skip(Rule::is_zero, ones(after_lets.a));
    at.require(
        Definition12.is_zero_normal(after_lets.a) && m.translations.is_zero_normal(end.a),
        "ones(a) zero reductions do not reach a normal form",
    )
}
