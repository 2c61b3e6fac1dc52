//! Sections 2.3, 3.3 and 4: which equivalences the boundaries keep.

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::multi::parse::{self, LEXICON};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::{Language, Program, Signature, Term};
use semoracle_machines::{Lab, Name, Outcome, Parser, constant};

use super::{FUEL, causes};
use crate::multi::cases::{Pair, Pairs};
use crate::multi::contexts::{Aim, ContextKind, fits, kleene};
use crate::multi::rewrites::rewrites;
use crate::multi::{Multi, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// How the gold standard fails.
const TOLD_APART: &str = "a mixed context tells the terms apart";

/// How many contexts each related pair is tried in.
const CONTEXTS: u64 = 150;

/// The parameter of [`Pairs`] for each language.
const BY_NAME: bool = false;
const BY_VALUE: bool = true;

const BOTTOMS_ARE_EQUIVALENT: &str = "No context tells ↑ from λx. ↑.";
const GOLD_STANDARD: &str = "Call-by-name terms that no call-by-name context tells apart are \
                             equivalent in mixed contexts too.";

type Studied = ([Program<'static>; 2], Aim<'static>);

static BOTTOMS_IN_PURE: LazyLock<Studied> = LazyLock::new(|| bottoms(ContextKind::Pure));
static BOTTOMS_IN_MIXED: LazyLock<Studied> = LazyLock::new(|| bottoms(ContextKind::Mixed));

/// The two terms of section 2.3, for contexts of one kind.
fn bottoms(kind: ContextKind) -> Studied {
    constant(|lab| {
        let read = |text| Parser::parse(lab, &LEXICON, text, parse::program);
        let programs = ["↑", "λx:ℕ. ↑"].map(|text| read(text).expect("the term parses"));
        (programs, Aim::of(lab, &programs, None, kind).expect("the terms share a type"))
    })
}

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    if IS_SECOND {
        vec![theorem_3_8(), theorem_3_8_by_value(), proposal_3_9(), theorem_4_3_as_printed()]
    } else {
        vec![section_2_3_pure(), section_2_3(), gold_standard()]
    }
}

fn section_2_3_pure<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::equivalence_of("multi/section-2.3-pure", |_| BOTTOMS_IN_PURE.clone())
        .states(cite("section 2.3"), "No call-by-name context tells ↑ from λx. ↑.")
        .kills("reduction-name-is-strict")
        .cases(10_000)
}

fn section_2_3<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::equivalence_of("multi/section-2.3", |_| BOTTOMS_IN_MIXED.clone())
        .states(cite("section 2.3"), BOTTOMS_ARE_EQUIVALENT)
        .fails_with("the context tells the terms apart")
}

fn gold_standard<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    preserved::<IS_SECOND, BY_NAME>("multi/gold-standard-1", Relation::Pure)
        .states(cite("section 2.3"), GOLD_STANDARD)
        .fails_with(TOLD_APART)
}

fn theorem_3_8<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    preserved::<IS_SECOND, BY_NAME>("multi/theorem-3.8", Relation::Logical)
        .states(
            cite("Theorem 3.8, part 1, without the third rule of Figure 4"),
            "Logically related call-by-name terms are equivalent. We try closed terms of order 2 \
             or less.",
        )
        .kills("reduction-boundary-forces")
}

fn theorem_3_8_by_value<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    preserved::<IS_SECOND, BY_VALUE>("multi/theorem-3.8-by-value", Relation::Logical)
        .states(
            cite("Theorem 3.8, part 2, without the third rule of Figure 4"),
            "Logically related call-by-value terms are equivalent. We try closed terms of order 2 \
             or less.",
        )
        .kills("reduction-ignores-shadowing")
}

fn proposal_3_9<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::equivalence_of("multi/proposal-3.9", |_| BOTTOMS_IN_MIXED.clone())
        .states(cite("Proposal 3.9, without the third rule of Figure 4"), BOTTOMS_ARE_EQUIVALENT)
        .kills("reduction-boundary-forces")
        .cases(10_000)
}

fn theorem_4_3_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    preserved::<IS_SECOND, BY_NAME>("multi/theorem-4.3-as-printed", Relation::Pure)
        .states(
            cite("Theorem 4.3, for the grammar of Figure 1, which has no addition"),
            GOLD_STANDARD,
        )
        .graded(Grade::Reading, Discovery::Search, causes::NO_ADDITION)
        .fails_with(TOLD_APART)
        .repaired_by("multi/theorem-4.3")
        .cases(5_000)
}

/// The claim that no mixed context tells apart what `relation` relates.
fn preserved<const IS_SECOND: bool, const IS_BY_VALUE: bool>(
    id: &str,
    relation: Relation,
) -> Claim<Multi<IS_SECOND>> {
    let language = Pairs::<IS_BY_VALUE>::LANGUAGE;
    Claim::new::<Pairs<IS_BY_VALUE>>(
        id,
        move |lab, choices| Pair {
            terms: generate::related(lab, choices, language, relation),
            context: None,
        },
        move |m, lab, pair| look_alike(m, lab, pair.terms, language, relation),
    )
    .cases(1_000)
}

/// The contexts depend on the type alone, so a stored pair always gets the same verdict.
fn look_alike<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    terms: [Term<'a>; 2],
    language: Language,
    relation: Relation,
) -> Verdict {
    let Ok(signature) = Signature::of(lab, language, &terms, None) else {
        return Ok(Pass::Discarded);
    };
    if !signature.variables.is_empty() || terms[0] == terms[1] {
        return Ok(Pass::Discarded);
    }
    if relates(lab, relation, &signature, terms) != Some(true) {
        return Ok(Pass::Discarded);
    }
    for index in 0..CONTEXTS {
        let mut choices = Choices::random(0, index);
        let context = generate::context(lab, &mut choices, &signature, Features::BOUNDARIES);
        let Some(results) = m.tells_apart(lab, context, terms) else { continue };
        let mut witness = Witness { context, results };
        while let Some(smaller) = smaller_witness(m, lab, &signature, terms, witness.context) {
            witness = smaller;
        }
        let [left, right] = witness.results;
        return Err(Failure::new(TOLD_APART)
            .with("type", signature.ty)
            .with("context", witness.context)
            .with("first term", left)
            .with("second term", right));
    }
    Ok(Pass::Nontrivial)
}

/// A context that tells two terms apart, and its result with each.
struct Witness<'a> {
    context: Term<'a>,
    results: [String; 2],
}

/// A witness that is one edit smaller than `context`. The context is no part of the case, so the
/// engine does not shrink it.
fn smaller_witness<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    signature: &Signature<'a>,
    terms: [Term<'a>; 2],
    context: Term<'a>,
) -> Option<Witness<'a>> {
    for candidate in rewrites(lab, context) {
        if candidate.size() < context.size()
            && candidate.free() == [Name::HOLE]
            && let Some(results) = m.tells_apart(lab, candidate, terms)
            && fits(lab, signature, candidate)
        {
            return Some(Witness { context: candidate, results });
        }
    }
    None
}

impl<const IS_SECOND: bool> Multi<IS_SECOND> {
    /// Both results, if they are certain and differ.
    pub(super) fn tells_apart<'a>(
        &self,
        lab: &'a Lab,
        context: Term<'a>,
        terms: [Term<'a>; 2],
    ) -> Option<[String; 2]> {
        let [left, right] =
            terms.map(|e| lab.quietly(|| self.reduce(lab, context.plug(lab, e), FUEL)));
        if matches!(left.outcome, Outcome::Unknown(_))
            || matches!(right.outcome, Outcome::Unknown(_))
        {
            return None;
        }
        if left.outcome == right.outcome && left.answer == right.answer {
            return None;
        }
        Some([kleene(&left), kleene(&right)])
    }
}
