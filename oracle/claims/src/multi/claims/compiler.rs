//! Sections 2.2 and 3.2: the CPS translations are correct.

use semoracle_generators::{Choices, multi as generate};
use semoracle_machines::Lab;
use semoracle_machines::multi::cps::{Builder, computation_type, value_type};
use semoracle_machines::multi::typing::has_type;
use semoracle_machines::multi::{Kind, Language, Program, Signature, Term, Type};

use super::{FUEL, TRANSLATED_FUEL, causes, modest_program, open_term};
use crate::multi::cases::{OpenTerms, Programs};
use crate::multi::contexts::kleene;
use crate::multi::{Multi, cite, run_pure};
use crate::{Calculus, Claim, Discovery, Failure, Grade, Pass, Runs, Verdict};

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let mut claims = vec![typing(), correctness()];
    if IS_SECOND {
        claims.push(correctness_as_printed());
    }
    claims
}

fn typing<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::new::<OpenTerms>(either("multi/theorem-2.4", "multi/cps-typing-2"), any_term, keeps_type)
        .states(
            cite(either("Theorem 2.4", "Theorem 2.4, carried over to Figure 5")),
            "The translation of a term has the translation of its type, for any answer type. \
             We give a free call-by-value variable the type of a CPS value.",
        )
        .kills(either("cps-wrapper-is-identity", "cps-delayed-wrapper-is-identity"))
        .cases(10_000)
}

fn correctness<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::new::<Programs>(
        either("multi/theorem-2.8", "multi/theorem-3.3"),
        modest_program,
        keeps_result,
    )
    .states(
        cite(either("Theorem 2.8", "Theorem 3.3, without the third rule of Figure 4")),
        "A program of type ℕ and its translation reduce to the same result.",
    )
    .kills(either("cps-first-delays", "cps-second-forces"))
    .cases(20_000)
}

fn correctness_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Programs>("multi/theorem-3.3-as-printed", generate::with_overlap, keeps_results)
        .states(
            cite("Theorem 3.3"),
            "A program of type ℕ and its translation reduce to the same results.",
        )
        .graded(Grade::Error, Discovery::Aimed, causes::THIRD_RULE)
        .fails_with("the translation lacks a result of the program")
        .repaired_by("multi/theorem-3.3")
}

fn any_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if choices.chance(40) { open_term(lab, choices) } else { modest_program(lab, choices) }
}

fn keeps_type<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let Ok(signature) = Signature::of(lab, Language::ByName, &[program.term], None) else {
        return Ok(Pass::Discarded);
    };
    for (language, e) in in_both_languages(program.term) {
        // `⟦Γ⟧ ⊢ ⟦e⟧ : ⟦τ⟧`, with a binder for each variable.
        let mut translated = m.computation(lab, language, e);
        let mut expected = computation_type(lab, language, signature.ty, Type::Answer);
        for x in &signature.variables {
            let ty = match x.language {
                Language::ByName => computation_type(lab, x.language, x.ty, Type::Answer),
                Language::ByValue => value_type(lab, x.language, x.ty, Type::Answer),
            };
            translated = Kind::Lambda(x.name, Some(ty), translated).term(lab);
            expected = ty.to(lab, expected);
        }
        if translated.has_boundary() || !has_type(lab, Language::ByName, translated, expected) {
            return Err(Failure::new("the translation does not have its type")
                .with("translation", translated)
                .with("type", expected));
        }
    }
    Ok(Pass::when(program.term.has_boundary()))
}

/// A call-by-name term, and before it the call-by-value term `e` if it is `NV[τ] e`.
pub(super) fn in_both_languages(term: Term<'_>) -> impl Iterator<Item = (Language, Term<'_>)> {
    let inner = match term.kind {
        Kind::Boundary(_, _, e) => Some((Language::ByValue, e)),
        _ => None,
    };
    inner.into_iter().chain([(Language::ByName, term)])
}

/// The translation runs by the reduction rules, as the theorem has it.
fn keeps_result<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    if !program.is_ground {
        return Ok(Pass::Discarded);
    }
    let translated = m.in_cps(lab, program);
    let source = |fuel| m.reduce(lab, program.term, fuel);
    let target = |fuel| lab.quietly(|| m.reduce(lab, translated, fuel));
    let step_bound = |run: &_| Multi::<IS_SECOND>::step_bound(program, run);
    Runs::of(FUEL, step_bound, &[("reduction", &source), ("cps", &target)]).agree(|a, b| a == b)
}

/// Every path of the program, by all the rules as printed, ends as the translation does.
fn keeps_results<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let translated = run_pure(lab, m.in_cps(lab, program), TRANSLATED_FUEL);
    if !program.is_ground || !translated.outcome.ended() {
        return Ok(Pass::Discarded);
    }
    let expected = kleene(&translated);
    for end in m.results(lab, program.term).unwrap_or_default() {
        if end.to_string() != expected {
            return Err(Failure::new("the translation lacks a result of the program")
                .with("reduction", end)
                .with("cps", expected));
        }
    }
    Ok(Pass::Nontrivial)
}

impl<const IS_SECOND: bool> Multi<IS_SECOND> {
    /// `⟦e⟧`.
    pub(super) fn computation<'a>(
        &self,
        lab: &'a Lab,
        language: Language,
        e: Term<'a>,
    ) -> Term<'a> {
        self.cps.translate(&Builder::new(lab, e), Self::EMBEDDING, language, e)
    }
}
