//! Each equation of section 6, across a naive boundary and a repaired one. Also that the model is
//! sound, and that its machine agrees with an interpreter.

use std::sync::OnceLock;

use semoracle_generators::multi_effects::program;
use semoracle_machines::multi_effects::direct::{self, Schedule};
use semoracle_machines::multi_effects::machine::Ending;
use semoracle_machines::multi_effects::parse::{self, LEXICON};
use semoracle_machines::multi_effects::typing::Checker;
use semoracle_machines::multi_effects::{Effect, Language, Program, Setting, Term, Type};
use semoracle_machines::{Lab, Outcome, Parser, constant};

use super::contexts::{Aim, common_type};
use super::{MultiEffects, Programs};
use crate::multi::cite;
use crate::{Claim, Failure, Pass, Verdict};

/// For all schedules together.
const FUEL: u64 = 20_000;

/// Two terms that are equivalent in L, and that an effect of K tells apart.
struct Equation {
    section: &'static str,
    sides: [&'static str; 2],
    effect: Effect,
    /// What the repaired boundary does.
    repair: &'static str,
    /// A bug in that repair.
    mutant: &'static str,
    /// The sides and their type, once a case has needed them.
    parsed: OnceLock<([Term<'static>; 2], Type<'static>)>,
}

static EQUATIONS: [Equation; 3] = [
    Equation {
        section: "6.1",
        sides: [
            "λf:int → int. λg:int → int → int. g (f 1) (f 1)",
            "λf:int → int. λg:int → int → int. let y = f 1 in g y y",
        ],
        effect: Effect::State,
        repair: "a function that enters L returns an action",
        mutant: "effects-monad-calls-at-once",
        parsed: OnceLock::new(),
    },
    Equation {
        section: "6.2",
        sides: [
            "λf:((unit → unit) → unit) → unit. let x = ref 0 in \
             f (λg:unit → unit. x := 1; g (); x := 0); !x",
            "λf:((unit → unit) → unit) → unit. let x = ref 0 in \
             f (λg:unit → unit. x := 1; g (); x := 0); 0",
        ],
        effect: Effect::Exceptions,
        repair: "an exception at a boundary aborts",
        mutant: "effects-never-aborts",
        parsed: OnceLock::new(),
    },
    Equation {
        section: "6.3",
        sides: ["λx:ref. x := 1; !x", "λx:ref. x := 1; 1"],
        effect: Effect::Threads,
        repair: "L runs single-threaded",
        mutant: "effects-only-reads-exclude",
        parsed: OnceLock::new(),
    },
];

pub fn all() -> Vec<Claim<MultiEffects>> {
    // The model comes first, as the equations rest on it.
    let mut claims = vec![soundness(), agreement()];
    for equation in &EQUATIONS {
        claims.push(equation.across_naive_boundary());
        claims.push(equation.across_repaired_boundary());
    }
    claims
}

impl Equation {
    fn across_naive_boundary(&'static self) -> Claim<MultiEffects> {
        let Equation { section, sides: [left, right], effect, .. } = *self;
        let setting = Setting { effect, is_repaired: false };
        self.holds_in(setting, format!("multi/section-{section}-naive"))
            .states(self.citation(), format!("{left} ≅ {right}, where K has {effect}."))
            .fails_with("the context tells the terms apart")
            .repaired_by(self.repaired_id())
    }

    fn across_repaired_boundary(&'static self) -> Claim<MultiEffects> {
        let Equation { sides: [left, right], effect, repair, .. } = *self;
        let setting = Setting { effect, is_repaired: true };
        self.holds_in(setting, self.repaired_id())
            .states(
                self.citation(),
                format!("{left} ≅ {right}, where K has {effect} and {repair}."),
            )
            .kills(self.mutant)
            .cases(10_000)
    }

    fn repaired_id(&self) -> String {
        format!("multi/section-{}", self.section)
    }

    fn citation(&self) -> String {
        cite(&format!("section {}, in our typed model of its sketch", self.section))
    }

    fn holds_in(&'static self, setting: Setting, id: String) -> Claim<MultiEffects> {
        Claim::equivalence_of(id, move |_| {
            let (terms, ty) = *self.parsed.get_or_init(|| self.parse());
            (terms, Aim { setting, ty })
        })
    }

    fn parse(&self) -> ([Term<'static>; 2], Type<'static>) {
        constant(|lab| {
            let read = |text| Parser::parse(lab, &LEXICON, text, parse::term_or_context);
            let terms = self.sides.map(|text| read(text).expect("the term parses"));
            // A repair changes only the boundary, so a term of L has one type with and without it.
            let setting = Setting { effect: self.effect, is_repaired: false };
            (terms, common_type(lab, setting, &terms, None).expect("the terms share a type"))
        })
    }
}

fn soundness() -> Claim<MultiEffects> {
    Claim::new::<Programs>("multi/effects-soundness", program, is_sound)
        .states(
            cite("section 6, as modelled here"),
            "No schedule of a well-typed program gets stuck, or gives a value of another type.",
        )
        .kills("effects-defers-both-ways")
        .cases(10_000)
}

fn agreement() -> Claim<MultiEffects> {
    Claim::new::<Programs>("multi/effects-agree", program, agrees_with_interpreter)
        .states(
            cite("section 6, as modelled here"),
            "The machine has the results that an interpreter gets by running spawned threads first \
             and last. Where K has no threads, it has no other.",
        )
        .kills("effects-monad-calls-at-once")
}

fn agrees_with_interpreter<'a>(m: &MultiEffects, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let run = m.cek.run(lab, program, FUEL);
    if !run.outcome.ended() {
        return Ok(Pass::Trivial);
    }
    let endings = run.answer.unwrap_or_default();
    let has_threads = program.setting.effect == Effect::Threads;
    for schedule in [Schedule::ParentFirst, Schedule::ChildFirst] {
        let Some(ending) = direct::run(lab, program, schedule, FUEL) else {
            return Ok(Pass::Trivial);
        };
        if !endings.0.contains(&ending) || !has_threads && endings.0.len() > 1 {
            let failure = Failure::new("the machine and the interpreter differ");
            return Err(failure.with("cek", endings).with("interpreter", ending));
        }
    }
    Ok(Pass::when(run.steps >= 3))
}

/// Two terms that both get stuck look alike, so the equations mean little without this.
fn is_sound<'a>(m: &MultiEffects, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let ty = Checker::new(lab, program.setting, Language::K)
        .infer(program.term)
        .map_err(|error| Failure::new("the program has no type").with("typing", error.problem))?;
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
