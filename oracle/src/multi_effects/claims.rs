//! Each equation of section 6, across a naive boundary and across a repaired one.

use semoracle_generators::multi_effects::program;
use semoracle_machines::multi_effects::Program;
use semoracle_machines::{Lab, Outcome};

use super::{MultiEffects, Programs};
use crate::multi::cite;
use crate::{Claim, Failure, Pass, Verdict};

/// For all schedules together.
const FUEL: u64 = 2_000;

/// The section, its two terms, its contexts without and with the repair, the repair, and a bug in that.
type Equation = (&'static str, [&'static str; 2], [&'static str; 2], &'static str, &'static str);

const EQUATIONS: [Equation; 3] = [
    (
        "6.1",
        [
            "λf:int → int. λg:int → int → int. g (f 1) (f 1)",
            "λf:int → int. λg:int → int → int. let y = f 1 in g y y",
        ],
        ["state", "state-repaired"],
        "a function that enters L returns an action",
        "effects-monad-calls-at-once",
    ),
    (
        "6.2",
        [
            "λf:((unit → unit) → unit) → unit. let x = ref 0 in f (λg:unit → unit. x := 1; g (); x := 0); !x",
            "λf:((unit → unit) → unit) → unit. let x = ref 0 in f (λg:unit → unit. x := 1; g (); x := 0); 0",
        ],
        ["exceptions", "exceptions-repaired"],
        "an exception at a boundary aborts",
        "effects-never-aborts",
    ),
    (
        "6.3",
        ["λx:ref. x := 1; !x", "λx:ref. x := 1; 1"],
        ["threads", "threads-repaired"],
        "L runs single-threaded",
        "effects-only-reads-exclude",
    ),
];

pub fn all() -> Vec<Claim<MultiEffects>> {
    let claims = EQUATIONS.into_iter().flat_map(
        |(section, terms @ [left, right], [naive, repaired], repair, mutant)| {
            let source = cite(&format!("section {section}"));
            [
                Claim::equivalence(format!("multi/section-{section}-naive"), terms, naive)
                    .states(&source, format!("{left} ≅ {right}, where K has {naive}."))
                    .expect_refuted(),
                Claim::equivalence(format!("multi/section-{section}"), terms, repaired)
                    .states(&source, format!("{left} ≅ {right}, where K has {naive} and {repair}."))
                    .kills(mutant)
                    .cases(10_000),
            ]
        },
    );
    let soundness = Claim::new::<Programs>("multi/effects-soundness", program, never_stuck)
        .states(
            cite("section 6, as modelled here"),
            "No schedule of a well-typed program gets stuck.",
        )
        .kills("effects-defers-both-ways")
        .cases(10_000);
    claims.chain([soundness]).collect()
}

/// Two terms that both get stuck look alike, so the equations mean little without this.
fn never_stuck<'a>(m: &MultiEffects, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let run = m.cek.run(lab, program, FUEL);
    match run.outcome {
        Outcome::Stuck => {
            Err(Failure::new("a well-typed program gets stuck").with("cek", run.outcome))
        }
        outcome => Ok(Pass::when(outcome.ended() && run.steps >= 3)),
    }
}
