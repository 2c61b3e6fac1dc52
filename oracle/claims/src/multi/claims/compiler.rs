//! Sections 2.2 and 3.2: the CPS translations are correct.

use semoracle_generators::multi as generate;
use semoracle_machines::multi::cps::{Builder, computation_type};
use semoracle_machines::multi::typing::has_type;
use semoracle_machines::multi::{Kind, Language, Program, Signature, Term, Type};
use semoracle_machines::{Lab, Name, Outcome};

use super::{FUEL, TRANSLATED_FUEL, program};
use crate::multi::cases::Programs;
use crate::multi::contexts::kleene;
use crate::multi::{Multi, cite, run_pure};
use crate::{Calculus, Claim, Failure, Pass, Runs, Verdict};

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let mut claims = vec![typing(), relatedness(), correctness()];
    if IS_SECOND {
        claims.push(correctness_as_printed());
    }
    claims
}

fn typing<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::new::<Programs>(either("multi/theorem-2.4", "multi/cps-typing-2"), program, keeps_type)
        .states(
            cite(either("Theorem 2.4", "Figure 5")),
            "The translation of a term has the translation of its type, for any answer type.",
        )
        .kills(either("cps-wrapper-is-identity", "cps-delayed-wrapper-is-identity"))
        .cases(10_000)
}

fn relatedness<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::new::<Programs>(either("multi/lemma-2.6", "multi/lemma-3.1"), program, is_related)
        .states(
            cite(either("Lemma 2.6", "Lemma 3.1")),
            "The translation of a program gives any continuation its number, or fails without \
             calling it.",
        )
        .kills(either("cps-bottom-is-lazy", "cps-second-forces"))
        .cases(20_000)
}

fn correctness<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::new::<Programs>(either("multi/theorem-2.8", "multi/theorem-3.3"), program, keeps_result)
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
        .as_printed()
        .repaired_by("multi/theorem-3.3")
}

/// Both parts: a program that is a boundary is also checked as a call-by-value term.
fn keeps_type<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let Ok(Signature { ty, .. }) = Signature::of(lab, Language::ByName, &[program.term], None)
    else {
        return Ok(Pass::Discarded);
    };
    let inner = match program.term.kind {
        Kind::Boundary(_, _, e) => Some((Language::ByValue, e)),
        _ => None,
    };
    for (language, e) in inner.into_iter().chain([(Language::ByName, program.term)]) {
        let translated = m.computation(lab, language, e);
        let expected = computation_type(lab, language, ty, Type::Answer);
        if translated.has_boundary() || !has_type(lab, Language::ByName, translated, expected) {
            return Err(Failure::new("the translation does not have its type")
                .with("translation", translated)
                .with("type", expected));
        }
    }
    Ok(Pass::when(program.term.has_boundary()))
}

fn is_related<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    m.computes(lab, program, m.computation(lab, Language::ByName, program.term))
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
    let translated = run_pure(lab, m.in_cps(lab, program), 100 * FUEL);
    if !program.is_ground || !translated.outcome.ended() {
        return Ok(Pass::Discarded);
    }
    let expected = kleene(&translated);
    for end in m.results(lab, program.term) {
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
    fn computation<'a>(&self, lab: &'a Lab, language: Language, e: Term<'a>) -> Term<'a> {
        self.cps.translate(&Builder::new(lab, e), Self::EMBEDDING, language, e)
    }

    /// Whether `computation` is related to the program, by Figures 3 and 6 at `ℕ`. Two
    /// continuations are tried: one that returns its argument, and one that drops it.
    pub(super) fn computes<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        computation: Term<'a>,
    ) -> Verdict {
        let source = self.reduce(lab, program.term, FUEL);
        if !program.is_ground || !source.outcome.ended() {
            return Ok(Pass::Discarded);
        }
        let n = Name::letter('n');
        let mut pass = Pass::when(source.steps >= 3);
        for body in [Kind::Var(n), Kind::Number(0)] {
            let k = Kind::Lambda(n, None, body.term(lab)).term(lab);
            let expected =
                source.clone().unload(|value| Ok(body.term(lab).substitute(lab, n, value)));
            let found = run_pure(lab, computation.apply(lab, k), TRANSLATED_FUEL);
            if let Outcome::Unknown(_) = found.outcome {
                pass = Pass::Trivial;
            } else if kleene(&found) != kleene(&expected) {
                return Err(Failure::new("the computation is not related to the program")
                    .with("program", kleene(&source))
                    .with(&format!("with k = {k}"), kleene(&found)));
            }
        }
        Ok(pass)
    }
}
