//! Appendix B.1: checking grants at annotation is as good as checking them at run time.

use semoracle_generators::sec::{components, legal_term};
use semoracle_machines::Lab;
use semoracle_machines::sec::annotate::{self, Rules, grants_are_legal, restrict_grants};
use semoracle_machines::sec::reduction::plug;
use semoracle_machines::sec::{Answer, Permissions, Program, Term};

use super::{FUEL, cite};
use crate::sec::Sec;
use crate::sec::cases::Programs;
use crate::{Calculus, Claim, Failure, Pass, Runs, Verdict, compare_machines};

pub fn claims() -> Vec<Claim<Sec>> {
    vec![
        Claim::new::<Programs>("sec/proposition-1", components, |m, lab, program| match program {
            Program::Components(_) => {
                compare_machines(m, lab, program, FUEL, &["reduction", "original"])
            }
            Program::Term(_) => Ok(Pass::Discarded),
        })
        .aimed()
        .states(cite("Proposition 1"), "Eval and Evalₒ give equivalent values on any components.")
        .kills("annotator-trusts-grants"),
        Claim::new::<Programs>("sec/proposition-1.1", components, lemma_1)
            .aimed()
            .states(
                cite("Proposition 1, lemma 1"),
                "Under the dynamic check, 𝒜 and 𝒜ₒ give equivalent programs.",
            )
            .kills("original-trusts-grants"),
        Claim::new::<Programs>("sec/proposition-1.2", components, lemma_2)
            .aimed()
            .states(cite("Proposition 1, lemma 2"), "What 𝒜 gives satisfies ℬ.")
            .kills("annotator-omits-frames"),
        Claim::new::<Programs>("sec/proposition-1.3", legal_term, lemma_3)
            .states(
                cite("Proposition 1, lemma 3"),
                "Reduction preserves ℬ, and on such terms the two checks agree.",
            )
            .kills("original-asks-outermost-frame"),
    ]
}

fn is_legal(term: Term<'_>) -> bool {
    grants_are_legal(Permissions::NONE, term)
}

fn lemma_1<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Program::Components(_) = program else { return Ok(Pass::Discarded) };
    let restricted = |fuel| m.original.run(lab, m.link(lab, program), fuel);
    let whole = |fuel| m.original.run(lab, annotate::Original.link(lab, *program), fuel);
    let is_same = |left: &Answer<'a>, right: &Answer<'a>| {
        *left == Answer { result: restrict_grants(lab, Permissions::NONE, right.result), ..*right }
    };
    Runs::of(FUEL, |run| Sec::step_bound(program, run), &[("by 𝒜", &restricted), ("by 𝒜ₒ", &whole)])
        .agree(is_same)
}

fn lemma_2<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Program::Components(_) = program else { return Ok(Pass::Discarded) };
    match m.link(lab, program) {
        term if is_legal(term) => Ok(Pass::when(!is_legal(annotate::Original.link(lab, *program)))),
        term => {
            Err(Failure::new("the annotated program has an illegal grant").with("annotated", term))
        }
    }
}

fn lemma_3<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let term = m.link(lab, program);
    if !is_legal(term) {
        return Ok(Pass::Discarded);
    }
    let mut illegal = None;
    m.reduction.run_watched(lab, term, FUEL / 3, &mut |e, redex| {
        let whole = plug(lab, e, redex.term(lab));
        if illegal.is_none() && !is_legal(whole) {
            illegal = Some(whole);
        }
    });
    match illegal {
        Some(reduct) => Err(Failure::new("a reduct has an illegal grant").with("reduct", reduct)),
        None => compare_machines(m, lab, &Program::Term(term), FUEL, &["reduction", "original"]),
    }
}
