//! Section 3.3 with all the rules of Figure 4, where a program has a set of results.
//!
//! The two terms are call-by-value functions of numbers that give one result on each list of
//! arguments, whichever rules are used. If those agree, no reading of Figure 7 keeps them apart.

use std::collections::BTreeSet;

use semoracle_generators::{Choices, multi as generate};
use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::relation::{Relation, relates_by};
use semoracle_machines::multi::{Kind, Signature, Term, Type};
use semoracle_machines::{Lab, Limit, Name, Outcome, Run, separated};

use super::causes;
use super::logical::is_call;
use crate::multi::cases::{PairIn, PairsOfEither};
use crate::multi::contexts::fits;
use crate::multi::{Multi, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// How each of these claims fails.
const TOLD_APART: &str = "the context tells related terms apart";

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    vec![lemma_3_5(), lemma_3_6(), lemma_3_7(), theorem_3_8()]
}

fn lemma_3_5<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-3.5-as-printed", as_arguments, |m, lab, case| {
        let are_values = case.pair.terms.iter().all(|e| e.is_value());
        if are_values && is_call(case) { same_results(m, lab, case) } else { Ok(Pass::Discarded) }
    })
    .states(
        cite("Lemma 3.5, part 2, where related terms agree on every numeral"),
        "A call-by-value function is related to itself, so it gives related values the same \
         results.",
    )
    .graded(Grade::Reading, Discovery::Aimed, causes::RELATED_BUT_APART)
    .fails_with(TOLD_APART)
    .repaired_by("multi/lemma-3.5")
}

fn lemma_3_6<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-3.6-as-printed", across_boundary, |m, lab, case| {
        let is_test = case.pair.context.is_some_and(applies_boundary_to_constants);
        if is_test { same_results(m, lab, case) } else { Ok(Pass::Discarded) }
    })
    .states(
        cite("Lemma 3.6, part 2, where related terms agree on every numeral"),
        "Related call-by-value terms stay related inside NV, so there they give the same \
         arguments the same results.",
    )
    .graded(Grade::Reading, Discovery::Aimed, causes::RELATED_BUT_APART)
    .fails_with(TOLD_APART)
    .repaired_by("multi/lemma-3.6")
}

fn lemma_3_7<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-3.7-as-printed", across_boundary, same_results)
        .states(
            cite("Lemma 3.7, where related terms agree on every numeral"),
            "Related call-by-value terms stay related in a call-by-name context. Ours have type ℕ.",
        )
        .graded(Grade::Reading, Discovery::Aimed, causes::RELATED_BUT_APART)
        .fails_with(TOLD_APART)
        .repaired_by("multi/lemma-3.7")
}

fn theorem_3_8<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let id = "multi/theorem-3.8-by-value-as-printed";
    Claim::new::<PairsOfEither>(id, across_boundary, same_results)
        .states(
            cite("Theorem 3.8, part 2"),
            "Logically related call-by-value terms have the same results in every program.",
        )
        .graded(Grade::Reading, Discovery::Aimed, causes::RELATED_BUT_APART)
        .fails_with(TOLD_APART)
        .repaired_by("multi/theorem-3.8-by-value")
}

fn across_boundary<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> PairIn<'a> {
    let (terms, context) = generate::around_last_rule(lab, choices);
    PairIn::new(ByValue, terms, Some(context))
}

/// The context `C` of [`across_boundary`] becomes `NV[ℕ] ((λh. VN[ℕ] C[h]) •)`.
fn as_arguments<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> PairIn<'a> {
    let (terms, context) = generate::around_last_rule(lab, choices);
    let h = Name::letter('h');
    let body = Kind::Boundary(ByValue, Type::Nat, context.plug(lab, Kind::Var(h).term(lab)));
    let function = Kind::Lambda(h, None, body.term(lab)).term(lab);
    let call = function.apply(lab, Kind::Var(Name::HOLE).term(lab));
    PairIn::new(ByValue, terms, Some(Kind::Boundary(ByName, Type::Nat, call).term(lab)))
}

/// Whether `context` is `NV[τ] • a1 ... an`, where each argument is a numeral or `↑`.
fn applies_boundary_to_constants(mut context: Term<'_>) -> bool {
    while let Kind::Apply(function, argument) = context.kind {
        if !matches!(argument.kind, Kind::Number(_) | Kind::Bottom) {
            return false;
        }
        context = function;
    }
    matches!(context.kind, Kind::Boundary(_, _, hole) if hole.kind == Kind::Var(Name::HOLE))
}

fn same_results<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    case: &PairIn<'a>,
) -> Verdict {
    let terms = case.pair.terms;
    let Some(context) = case.pair.context else { return Ok(Pass::Discarded) };
    let Ok(signature) = Signature::of(lab, ByValue, &terms, None) else {
        return Ok(Pass::Discarded);
    };
    let takes_numbers = signature.ty.arguments().all(|takes| takes == Type::Nat);
    if case.language != ByValue || !takes_numbers || !signature.variables.is_empty() {
        return Ok(Pass::Discarded);
    }
    let run = |program| only_result(m, lab, program);
    let is_related = relates_by(lab, &run, Relation::Logical, &signature, terms) == Some(true);
    if !is_related || !fits(lab, &signature, context) {
        return Ok(Pass::Discarded);
    }
    let results = terms.map(|e| {
        let ends = m.results(lab, context.plug(lab, e))?;
        Some(ends.iter().map(ToString::to_string).collect::<BTreeSet<_>>())
    });
    match results {
        [Some(left), Some(right)] if left != right => Err(Failure::new(TOLD_APART)
            .with("first term", separated(&left, " or "))
            .with("second term", separated(&right, " or "))),
        [Some(_), Some(_)] => Ok(Pass::Nontrivial),
        _ => Ok(Pass::Trivial),
    }
}

/// The result of a program. It is unknown unless every path has it.
fn only_result<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: Term<'a>,
) -> Run<Term<'a>> {
    let result = match m.results(lab, program).as_deref() {
        Some(&[end]) if end.kind == Kind::Bottom => Err(Outcome::Error),
        Some(&[end]) => Ok(end),
        _ => Err(Outcome::Unknown(Limit::Size)),
    };
    Run::new(result, 0)
}
