//! Appendix B.1: checking grants at annotation is as good as checking them at run time.

use semoracle_generators::sec::{components, legal_term};
use semoracle_machines::sec::annotate::{self, Rules, grants_are_legal, restrict_grants};
use semoracle_machines::sec::reduction::{Layer, plug};
use semoracle_machines::sec::{Answer, Kind, Permissions, Program, Term};
use semoracle_machines::{Lab, Name};

use super::{cite, fuel};
use crate::sec::Sec;
use crate::sec::cases::Programs;
use crate::{Calculus, Claim, Failure, Pass, Runs, Verdict, compare_machines};

/// For how many steps every reduct is inspected.
const INSPECTED_STEPS: u64 = 50;

/// Up to this size, a part of a component is annotated on its own.
const SMALL_PART: usize = 40;

pub fn claims() -> Vec<Claim<Sec>> {
    vec![
        Claim::new::<Programs>("sec/proposition-1", components, |m, lab, program| match program {
            Program::Components(_) => {
                compare_machines(m, lab, program, fuel(program.size()), &["reduction", "original"])
            }
            Program::Term(_) => Ok(Pass::Discarded),
        })
        .aimed()
        .states(
            cite("Proposition 1"),
            "On any components, Eval and Evalₒ give the same value once each grant is cut down to \
             its frame. That is our stand-in for contextual equivalence.",
        )
        .kills("annotator-trusts-grants"),
        Claim::new::<Programs>("sec/proposition-1.1", components, lemma_1)
            .aimed()
            .states(
                cite("Proposition 1, lemma 1"),
                "Under the dynamic check, the programs that 𝒜 and 𝒜ₒ give have the same value \
                 once grants are cut down. This leaves out contexts.",
            )
            .kills("original-trusts-grants"),
        Claim::new::<Programs>("sec/proposition-1.2", components, lemma_2)
            .aimed()
            .states(
                cite("Proposition 1, lemma 2"),
                "What 𝒜 gives satisfies ℬ; and ℬ⟨R, 𝒜⟨R, M⟩⟩ for any part M, as its proof says.",
            )
            .kills("annotator-omits-frames"),
        Claim::new::<Programs>("sec/proposition-1.3", legal_term, lemma_3)
            .states(
                cite("Proposition 1, lemma 3"),
                "Both reductions preserve ℬ, and they agree on closed terms that satisfy it.",
            )
            .kills("original-asks-outermost-frame"),
        Claim::new::<Programs>("sec/proposition-1.3-contexts", legal_term, checks_agree)
            .states(
                cite("the proof of Proposition 1, lemma 3"),
                "If E[N] satisfies ℬ, then OK and OKₒ agree on E, for any set of permissions.",
            )
            .kills("original-asks-outermost-frame")
            .cases(10_000),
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
    Runs::of(
        fuel(program.size()),
        |run| Sec::step_bound(program, run),
        &[("by 𝒜", &restricted), ("by 𝒜ₒ", &whole)],
    )
    .agree(is_same)
}

fn lemma_2<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Program::Components(all) = program else { return Ok(Pass::Discarded) };
    for component in *all {
        let mut parts = vec![component.source];
        while let Some(part) = parts.pop() {
            part.kind.for_each_child(|child| parts.push(child));
            let r = component.permissions;
            if part.size() <= SMALL_PART && !grants_are_legal(r, m.annotator.annotate(lab, r, part))
            {
                return Err(
                    Failure::new("an annotated part has an illegal grant").with("part", part)
                );
            }
        }
    }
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
    let mut inspect = |e, focus: Kind<'a>| {
        let whole = plug(lab, e, focus.term(lab));
        if illegal.is_none() && !is_legal(whole) {
            illegal = Some(whole);
        }
    };
    lab.quietly(|| {
        m.reduction.run_watched(lab, term, INSPECTED_STEPS, &mut inspect);
        m.original.run_watched(lab, term, INSPECTED_STEPS, &mut inspect);
    });
    match illegal {
        Some(reduct) => Err(Failure::new("a reduct has an illegal grant").with("reduct", reduct)),
        None => compare_machines(
            m,
            lab,
            &Program::Term(term),
            fuel(term.size()),
            &["reduction", "original"],
        ),
    }
}

/// Tries the context of each redex, with all permissions, each one, and each pair of neighbours.
fn checks_agree<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let term = m.link(lab, program);
    if !is_legal(term) {
        return Ok(Pass::Discarded);
    }
    let all = term.permissions();
    let pairs = all.each().zip(all.each().cycle().skip(1)).map(|(one, next)| one | next);
    let sets: Vec<_> = all.each().chain(pairs).chain([all, Permissions::NONE]).collect();
    let mut verdict = Ok(Pass::Trivial);
    m.reduction.run_watched(lab, term, INSPECTED_STEPS, &mut |e, _| {
        if verdict.is_err() {
            return;
        }
        if let Some(&r) = sets.iter().find(|&&r| m.reduction.ok(r, e) != m.original.ok(r, e)) {
            let context = plug(lab, e, Kind::Var(Name::HOLE).term(lab));
            verdict = Err(Failure::new("OK and OKₒ differ").with("R", r).with("E", context));
        } else if e.iter().any(|layer| matches!(layer, Layer::Grant(s) if !s.is_empty())) {
            verdict = Ok(Pass::Nontrivial);
        }
    });
    verdict
}
