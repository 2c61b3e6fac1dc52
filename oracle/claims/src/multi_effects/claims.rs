//! Each equation of section 6, across a naive boundary and a repaired one, and the model's soundness.

use semoracle_generators::multi_effects::program;
use semoracle_machines::multi_effects::machine::Ending;
use semoracle_machines::multi_effects::typing::Checker;
use semoracle_machines::multi_effects::{Language, Program, Type};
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
    let soundness = Claim::new::<Programs>("multi/effects-soundness", program, is_sound)
        .states(
            cite("section 6, as modelled here"),
            "No schedule of a well-typed program gets stuck, or gives a value of another type.",
        )
        .kills("effects-defers-both-ways")
        .cases(10_000);
    claims.chain([soundness]).collect()
}

/// Two terms that both get stuck look alike, so the equations mean little without this.
fn is_sound<'a>(m: &MultiEffects, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let ty = Checker::new(lab, program.setting, Language::K)
        .infer(program.term)
        .map_err(|(_, problem)| Failure::new("the program has no type").with("typing", problem))?;
    let fits = |ending: &Ending| match ending {
        Ending::Int(_) => ty == Type::Int,
        Ending::Unit => ty == Type::Unit,
        Ending::Opaque => !matches!(ty, Type::Int | Type::Unit),
        Ending::Uncaught | Ending::Aborted => true,
    };
    let run = m.cek.run(lab, program, FUEL);
    match (run.outcome, run.answer) {
        (Outcome::Stuck, _) => {
            Err(Failure::new("a well-typed program gets stuck").with("cek", run.outcome))
        }
        (_, Some(endings)) if !endings.0.iter().all(fits) => {
            Err(Failure::new("a result has another type").with("typing", ty).with("cek", endings))
        }
        (outcome, _) => Ok(Pass::when(outcome.ended() && run.steps >= 3)),
    }
}
