//! Lemmas 3.4 to 3.7: the relations of Figure 7 are consistent, reflexive and congruent.
//!
//! A hypothesis is decided on the environment machine, and a conclusion by the reduction rules.
//! Neither has the third rule of Figure 4.

use semoracle_generators::{Choices, multi as generate};
use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::relation::{Relation, relates, relates_by};
use semoracle_machines::multi::typing::has_type;
use semoracle_machines::multi::{Kind, Language, Signature, Term, Type};
use semoracle_machines::{Lab, Name};

use super::compiler::in_both_languages;
use super::{FUEL, causes};
use crate::multi::cases::{Pair, PairIn, Pairs, PairsOfEither};
use crate::multi::{Multi, cite, run_pure};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

const IS_CONSISTENT: &str = "Logically related terms of type ℕ have the same result.";

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    vec![lemma_3_4_as_printed(), lemma_3_4(), lemma_3_5(), lemma_3_6(), lemma_3_7()]
}

fn lemma_3_4_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Pairs<false>>("multi/lemma-3.4-as-printed", two_numbers, |m, lab, pair| {
        is_consistent(m, lab, pair.terms, agree_on_some_numeral)
    })
    .states(cite("Lemma 3.4, with Figure 7 as our copy has it"), IS_CONSISTENT)
    .graded(Grade::Reading, Discovery::Search, causes::SOME_VALUE)
    .fails_with("related terms have different results")
    .repaired_by("multi/lemma-3.4")
}

fn lemma_3_4<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Pairs<false>>("multi/lemma-3.4", two_numbers, |m, lab, pair| {
        is_consistent(m, lab, pair.terms, agree_on_every_numeral)
    })
    .states(cite("Lemma 3.4, where related terms agree on every numeral"), IS_CONSISTENT)
    .kills("reduction-boundary-forces")
    .cases(5_000)
}

fn lemma_3_5<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-3.5", as_arguments, is_reflexive)
        .states(
            cite("Lemma 3.5, without the third rule of Figure 4"),
            "A term is related to itself, so it takes related arguments to related results. We \
             try arguments and results of order 2 or less.",
        )
        .kills("reduction-boundary-forces")
        .cases(1_500)
}

fn lemma_3_6<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-3.6", related, crosses_related)
        .states(
            cite("Lemma 3.6, without the third rule of Figure 4"),
            "Related terms of either language stay related inside a boundary. We try terms of \
             order 2 or less.",
        )
        .kills("reduction-boundary-forces")
        .cases(1_000)
}

fn lemma_3_7<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-3.7", in_any_context, is_congruent)
        .states(
            cite("Lemma 3.7, without the third rule of Figure 4"),
            "Related terms of either language stay related in a context of either language. We \
             try terms and contexts of order 2 or less.",
        )
        .kills("reduction-boundary-forces")
        .cases(1_500)
}

fn two_numbers<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Pair<'a> {
    Pair { terms: generate::two_numbers(lab, choices), context: None }
}

fn related<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> PairIn<'a> {
    let language = choices.pick(&[ByName, ByValue]);
    PairIn::new(language, generate::related_and_open(lab, choices, language), None)
}

fn as_arguments<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> PairIn<'a> {
    let language = choices.pick(&[ByName, ByValue]);
    let terms = generate::related(lab, choices, language, Relation::Logical);
    let signature = Signature::of(lab, language, &terms, None).ok();
    let context = signature.map(|signature| generate::calling_context(lab, choices, &signature));
    PairIn::new(language, terms, context)
}

fn in_any_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> PairIn<'a> {
    let PairIn { language, pair } = related(lab, choices);
    let signature = Signature::of(lab, language, &pair.terms, None).ok();
    let context = signature.map(|signature| generate::function_context(lab, choices, &signature));
    PairIn::new(language, pair.terms, context)
}

/// The numeral that each of two terms reaches, if any.
type Numerals = [Option<u64>; 2];

/// `∃v. e1 ↦* v ⇔ e2 ↦* v`. Two terms reach at most two numerals, so three candidates are enough.
fn agree_on_some_numeral([left, right]: Numerals) -> bool {
    (0..3).any(|v| (left == Some(v)) == (right == Some(v)))
}

/// `∀v. e1 ↦* v ⇔ e2 ↦* v`.
fn agree_on_every_numeral([left, right]: Numerals) -> bool {
    left == right
}

fn is_consistent<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    terms: [Term<'a>; 2],
    are_related: fn(Numerals) -> bool,
) -> Verdict {
    if !terms.iter().all(|e| has_type(lab, ByName, e, Type::Nat)) {
        return Ok(Pass::Discarded);
    }
    let runs = terms.map(|e| run_pure(lab, e, FUEL));
    let numerals = runs.each_ref().map(|run| match run.answer?.kind {
        Kind::Number(n) => Some(n),
        _ => None,
    });
    if !runs.iter().all(|run| run.outcome.ended()) || !are_related(numerals) {
        return Ok(Pass::Discarded);
    }
    match m.tells_apart(lab, Kind::Var(Name::HOLE).term(lab), terms) {
        Some([left, right]) => Err(Failure::new("related terms have different results")
            .with("first term", left)
            .with("second term", right)),
        None => Ok(Pass::when(terms[0] != terms[1])),
    }
}

fn is_reflexive<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    case: &PairIn<'a>,
) -> Verdict {
    if !is_call(case) {
        return Ok(Pass::Discarded);
    }
    is_congruent(m, lab, case)
}

/// Whether the context is `e •` in the language of the terms, with `e` closed.
pub(super) fn is_call(case: &PairIn<'_>) -> bool {
    let Some(context) = case.pair.context else { return false };
    in_both_languages(context).any(|(language, call)| {
        let Kind::Apply(e, hole) = call.kind else { return false };
        language == case.language && e.free().is_empty() && hole.kind == Kind::Var(Name::HOLE)
    })
}

fn crosses_related<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    case: &PairIn<'a>,
) -> Verdict {
    let Some(signature) = signature_if_related(lab, case) else { return Ok(Pass::Discarded) };
    let outer = case.language.other();
    // Only variables of the terms' own language can be decided, so binders for these cross too.
    let crossed = case.pair.terms.map(|e| {
        let (closed, ty) = signature.lift(lab, e)?;
        Some(Kind::Boundary(outer, ty, closed).term(lab))
    });
    let [Some(left), Some(right)] = crossed else { return Ok(Pass::Discarded) };
    let Ok(signature) = Signature::of(lab, outer, &[left, right], None) else {
        return Ok(Pass::Discarded);
    };
    must_be_related(m, lab, &signature, [left, right])
}

fn is_congruent<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    case: &PairIn<'a>,
) -> Verdict {
    let Some(whole) = case.pair.context else { return Ok(Pass::Discarded) };
    let Some(of_hole) = signature_if_related(lab, case) else { return Ok(Pass::Discarded) };
    let mut pass = Pass::Discarded;
    for (language, context) in in_both_languages(whole) {
        let Some(signature) = signature_around(lab, language, context, &of_hole) else { continue };
        let terms = case.pair.terms.map(|e| context.plug(lab, e));
        pass = must_be_related(m, lab, &signature, terms)?;
    }
    Ok(pass)
}

/// `Γ′ ⊢ τ′`, if `C : (Γ ⊢ τ) ⇝ (Γ′ ⊢ τ′)`.
fn signature_around<'a>(
    lab: &'a Lab,
    language: Language,
    context: Term<'a>,
    of_hole: &Signature<'a>,
) -> Option<Signature<'a>> {
    Signature::of(lab, language, &[context.plug(lab, of_hole.stand_in(lab))], None).ok()
}

fn signature_if_related<'a>(lab: &'a Lab, case: &PairIn<'a>) -> Option<Signature<'a>> {
    let signature = Signature::of(lab, case.language, &case.pair.terms, None).ok()?;
    relates(lab, Relation::Logical, &signature, case.pair.terms)?.then_some(signature)
}

fn must_be_related<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    signature: &Signature<'a>,
    terms: [Term<'a>; 2],
) -> Verdict {
    if terms[0] == terms[1] {
        return Ok(Pass::Trivial);
    }
    let reduce = |program| m.reduce(lab, program, FUEL);
    match relates_by(lab, &reduce, Relation::Logical, signature, terms) {
        Some(false) => Err(Failure::new("the terms are no longer related")
            .with("type", signature.ty)
            .with("first term", terms[0])
            .with("second term", terms[1])),
        decided => Ok(Pass::when(decided.is_some())),
    }
}
