//! Sections 2.3, 3.3 and 4: which equivalences the boundaries keep.

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::typing::Signature;
use semoracle_machines::multi::{Language, Term};
use semoracle_machines::{Lab, Name, Outcome};

use super::FUEL;
use crate::multi::cases::{Pair, Pairs, rewrites};
use crate::multi::contexts::{fits, kleene};
use crate::multi::{Multi, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// How many contexts each related pair is tried in.
const CONTEXTS: u64 = 150;

const BOTTOMS: [&str; 2] = ["↑", "λx:ℕ. ↑"];

const GOLD_STANDARD: &str = "Call-by-name terms that no call-by-name context tells apart are equivalent in mixed contexts too.";

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let bottoms = "No context tells ↑ from λx. ↑.";
    if !IS_SECOND {
        return vec![
            Claim::equivalence("multi/section-2.3-pure", BOTTOMS, "pure")
                .states(cite("section 2.3"), "No call-by-name context tells ↑ from λx. ↑.")
                .kills("reduction-name-is-strict")
                .cases(10_000),
            Claim::equivalence("multi/section-2.3", BOTTOMS, "mixed")
                .states(cite("section 2.3"), bottoms)
                .expect_refuted(),
            preserved::<IS_SECOND, false>("gold-standard-1", Relation::Pure)
                .states(cite("section 2.3"), GOLD_STANDARD)
                .expect_refuted(),
        ];
    }
    vec![
        preserved::<IS_SECOND, false>("theorem-3.8", Relation::Logical)
            .states(
                cite("Theorem 3.8, part 1"),
                "Logically related call-by-name terms, of order 2 or less, are equivalent.",
            )
            .kills("reduction-boundary-forces"),
        preserved::<IS_SECOND, true>("theorem-3.8-by-value", Relation::Logical)
            .states(
                cite("Theorem 3.8, part 2"),
                "Logically related call-by-value terms, of order 2 or less, are equivalent.",
            )
            .kills("reduction-ignores-shadowing"),
        Claim::equivalence("multi/proposal-3.9", BOTTOMS, "mixed")
            .states(cite("Proposal 3.9"), bottoms)
            .kills("reduction-boundary-forces")
            .cases(10_000),
        preserved::<IS_SECOND, false>("theorem-4.3-as-printed", Relation::Pure)
            .states(cite("Theorem 4.3"), GOLD_STANDARD)
            .cases(5_000),
    ]
}

/// The claim that no mixed context tells apart what `relation` relates.
fn preserved<const IS_SECOND: bool, const BY_VALUE: bool>(
    id: &str,
    relation: Relation,
) -> Claim<Multi<IS_SECOND>> {
    let language = Pairs::<BY_VALUE>::LANGUAGE;
    Claim::new::<Pairs<BY_VALUE>>(
        format!("multi/{id}"),
        move |lab, choices| Pair {
            terms: generate::related(lab, choices, language, relation),
            context: None,
        },
        move |m, lab, pair| check(m, lab, pair.terms, language, relation),
    )
    .cases(1_000)
}

/// The contexts depend on the type alone, so a stored pair always gets the same verdict.
fn check<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    terms: [Term<'a>; 2],
    language: Language,
    relation: Relation,
) -> Verdict {
    let signature = Signature::of(lab, language, &terms, None)
        .ok()
        .filter(|signature| signature.variables.is_empty());
    let is_related = |signature: &_| {
        terms[0] != terms[1] && relates(lab, relation, signature, terms) == Some(true)
    };
    let Some(signature) = signature.filter(is_related) else { return Ok(Pass::Discarded) };
    let mut contexts = (0..CONTEXTS).map(|index| {
        generate::context(lab, &mut Choices::random(0, index), &signature, Features::BOUNDARIES)
    });
    let witness = |context| Some((context, m.tells_apart(lab, context, terms)?));
    let Some(found) = contexts.find_map(witness) else { return Ok(Pass::Nontrivial) };
    let simpler = |&(context, _): &(Term<'a>, _)| {
        let smaller = rewrites(lab, context).into_iter().filter(|new| new.size() < context.size());
        smaller
            .filter(|new| new.free() == [Name::HOLE])
            .filter_map(witness)
            .find(|(new, _)| fits(lab, &signature, new))
    };
    let (context, [left, right]) =
        std::iter::successors(Some(found.clone()), simpler).last().unwrap_or(found);
    let failure = Failure::new("a mixed context tells the terms apart")
        .with("type", signature.ty)
        .with("context", context);
    Err(failure.with("first term", left).with("second term", right))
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
        let is_certain = [left.outcome, right.outcome]
            .iter()
            .all(|outcome| !matches!(outcome, Outcome::Unknown(_)));
        (is_certain && (left.outcome, left.answer) != (right.outcome, right.answer))
            .then(|| [kleene(&left), kleene(&right)])
    }
}
