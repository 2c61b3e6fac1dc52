//! Sections 2.2 and 3.2: the CPS translations are correct.

use semoracle_generators::multi as generate;
use semoracle_machines::multi::cps::{Builder, computation_type};
use semoracle_machines::multi::typing::{Signature, has_type};
use semoracle_machines::multi::{Kind, Language, Program, Term, Type};
use semoracle_machines::{Lab, Name, Outcome, Run};

use super::{FUEL, program};
use crate::multi::cases::Programs;
use crate::multi::contexts::kleene;
use crate::multi::{Multi, cite, run_pure};
use crate::{Calculus, Claim, Failure, Pass, Runs, Verdict};

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let either = Multi::<IS_SECOND>::either::<&str>;
    let mut claims = vec![
        Claim::new::<Programs>(either("multi/theorem-2.4", "multi/cps-typing-2"), program, typing)
            .states(cite(either("Theorem 2.4", "Figure 5")), "The translation of a term has the translation of its type, for any answer type.")
            .kills(either("cps-wrapper-is-identity", "cps-delayed-wrapper-is-identity"))
            .cases(10_000),
        Claim::new::<Programs>(either("multi/lemma-2.6", "multi/lemma-3.1"), program, |m: &Multi<IS_SECOND>, lab, program| {
            let translated = m.cps.translate(&Builder::new(lab, program.term), Multi::<IS_SECOND>::EMBEDDING, Language::ByName, program.term);
            m.computes(lab, program, translated)
        })
        .states(cite(either("Lemma 2.6", "Lemma 3.1")), "The translation of a program gives any continuation its number, or fails without calling it.")
        .kills(either("cps-bottom-is-lazy", "cps-second-forces"))
        .cases(20_000),
        Claim::new::<Programs>(either("multi/theorem-2.8", "multi/theorem-3.3"), program, correctness)
            .states(cite(either("Theorem 2.8", "Theorem 3.3, without the third rule of Figure 4")), "A program of type ℕ and its translation reduce to the same result.")
            .kills(either("cps-first-delays", "cps-second-forces"))
            .cases(20_000),
    ];
    claims.extend(IS_SECOND.then(|| {
        Claim::new::<Programs>(
            "multi/theorem-3.3-as-printed",
            generate::with_overlap,
            on_every_path,
        )
        .states(
            cite("Theorem 3.3"),
            "A program of type ℕ and its translation reduce to the same results.",
        )
    }));
    claims
}

/// Both parts: a program that is a boundary is also checked as a call-by-value term.
fn typing<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let Ok(Signature { ty, .. }) = Signature::of(lab, Language::ByName, &[program.term], None)
    else {
        return Ok(Pass::Discarded);
    };
    let inner = if let Kind::Boundary(_, _, e) = program.term.kind {
        Some((Language::ByValue, e))
    } else {
        None
    };
    for (language, e) in inner.into_iter().chain([(Language::ByName, program.term)]) {
        let translated =
            m.cps.translate(&Builder::new(lab, e), Multi::<IS_SECOND>::EMBEDDING, language, e);
        let expected = computation_type(lab, language, ty, Type::Answer);
        if translated.has_boundary() || !has_type(lab, Language::ByName, translated, expected) {
            return Err(Failure::new("the translation does not have its type")
                .with("translation", translated)
                .with("type", expected));
        }
    }
    Ok(Pass::when(program.term.has_boundary()))
}

/// The translation runs by the reduction rules, as the theorem has it.
fn correctness<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    if !program.is_ground {
        return Ok(Pass::Discarded);
    }
    let translated = m.cps.program(lab, Multi::<IS_SECOND>::EMBEDDING, program.term);
    let (source, target) = (
        |fuel| m.reduce(lab, program.term, fuel),
        |fuel| lab.quietly(|| m.reduce(lab, translated, fuel)),
    );
    Runs::of(
        FUEL,
        |run| Multi::<IS_SECOND>::step_bound(program, run),
        &[("reduction", &source), ("cps", &target)],
    )
    .agree(|a, b| a == b)
}

fn on_every_path<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let translated =
        run_pure(lab, m.cps.program(lab, Multi::<IS_SECOND>::EMBEDDING, program.term), 100 * FUEL);
    if !program.is_ground || !translated.outcome.ended() {
        return Ok(Pass::Discarded);
    }
    match m
        .results(lab, program.term)
        .into_iter()
        .find(|end| end.to_string() != kleene(&translated))
    {
        Some(end) => Err(Failure::new("the translation lacks a result of the program")
            .with("reduction", end)
            .with("cps", kleene(&translated))),
        None => Ok(Pass::Nontrivial),
    }
}

impl<const IS_SECOND: bool> Multi<IS_SECOND> {
    /// Figures 3 and 6 at `ℕ`, for two continuations: one that returns its argument, and one that drops it.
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
        let (n, mut pass) = (Name::letter('n'), Pass::when(source.steps >= 3));
        for body in [Kind::Var(n), Kind::Number(0)] {
            let k = Kind::Lambda(n, None, body.term(lab)).term(lab);
            let expected =
                source.clone().unload(|value| Ok(body.term(lab).substitute(lab, n, value)));
            match run_pure(lab, computation.apply(lab, k), 1_000 * FUEL) {
                Run { outcome: Outcome::Unknown(_), .. } => pass = Pass::Trivial,
                found if kleene(&found) == kleene(&expected) => {}
                found => {
                    let failure = Failure::new("the computation is not related to the program");
                    return Err(failure
                        .with("program", kleene(&source))
                        .with(&format!("with k = {k}"), kleene(&found)));
                }
            }
        }
        Ok(pass)
    }
}
