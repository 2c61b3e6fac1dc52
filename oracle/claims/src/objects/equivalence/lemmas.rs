//! Sections 4.1, 4.2 and 4.5: experimental equivalence, and its two characterisations.

use semoracle_generators::Choices;
use semoracle_generators::objects::{Probes, config};
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::{Abs, Config, Dialect, Kind, Loc, Store, Term, Test};
use semoracle_machines::{Lab, List, Name, Outcome};

use super::experiment::{Experiment, FUEL, Tests};
use crate::objects::Objects;
use crate::objects::cases::Configs;
use crate::objects::claims::cite;
use crate::{Claim, Failure, Pass, Verdict};

const CASES: u64 = 10_000;

pub fn claims() -> Vec<Claim<Objects>> {
    let lemma =
        |id: &str,
         names: &'static str,
         tests,
         check: for<'a> fn(&Objects, &'a Lab, &Experiment<'a>) -> Option<Verdict>| {
            Claim::new::<Experiment>(
                format!("objects/{id}"),
                move |lab, choices| experiment(lab, choices, names, tests),
                move |m, lab, case| {
                    let sides = names
                        .chars()
                        .map(|name| Some(case.part(name)?.plug(lab, Kind::Object(&[]).term(lab))));
                    let is_ciu = !matches!(tests, Tests::Ciu) || case.test.is_ciu();
                    let suits = |sides: &Vec<_>| is_ciu && case.suits(lab, Dialect::FULL, sides);
                    sides
                        .collect::<Option<_>>()
                        .filter(suits)
                        .and_then(|_| check(m, lab, case))
                        .unwrap_or(Ok(Pass::Discarded))
                },
            )
            .cases(CASES)
        };
    vec![
        lemma("lemma-24", "A", Tests::Ciu, lemma_24)
            .states(cite("Lemma 24"), "A configuration and its reduct pass the same tests.")
            .kills("small-step-let-does-not-wait"),
        lemma("lemma-25", "A", Tests::Ciu, lemma_25)
            .states(cite("Lemma 25"), "A configuration passes the tests that its result passes, and none if it has no result.")
            .kills("big-step-update-copies"),
        Claim::new::<Configs>("objects/lemma-26", config, lemma_26)
            .states(cite("Lemma 26"), "Garbage changes neither the steps nor the result, and is not changed.")
            .kills("small-step-object-reuses-newest"),
        lemma("lemma-27", "A", Tests::Ciu, lemma_27)
            .states(cite("Lemma 27"), "A configuration passes the same tests without its garbage.")
            .kills("small-step-object-reuses-newest"),
        lemma("lemma-28", "A", Tests::Ciu, lemma_28)
            .states(cite("Lemma 28"), "A test with locations is a closed instance of a static one.")
            .kills("substitution-ignores-shadowing"),
        lemma("lemma-30", "AR", Tests::Ciu, lemma_30)
            .states(cite("Lemma 30"), "R[a] passes a test just when R[x] does, once x is the result of a.")
            .kills("big-step-update-copies"),
        lemma("proposition-14", "A", Tests::Ciu, proposition_14)
            .states(cite("Proposition 14"), "A term passes a CIU test just when it converges in the context built from that test.")
            .kills("witness-skips-first-method"),
        lemma("theorem-4", "AB", Tests::Either, theorem_4)
            .states(cite("Theorem 4"), "A CIU test that tells two terms apart gives a context that does, and the other way round.")
            .kills("witness-takes-first-activation"),
    ]
}

fn experiment<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    names: &str,
    tests: Tests,
) -> Experiment<'a> {
    let dialect = choices.pick(&[Dialect::CORE, Dialect::FULL, Dialect::FULL]);
    let mut probes = Probes::new(lab, choices, dialect);
    let atoms = probes.variables(&[]);
    let part = |name| match name {
        'R' => (name, probes.reduction_context(atoms, 2)),
        _ => {
            let depth = probes.choices.between(1, 3);
            (name, probes.term(atoms, depth))
        }
    };
    let parts: Vec<_> = names.chars().map(part).collect();
    let (a, last) = (parts[0].1, parts[parts.len() - 1].1);
    Experiment::aimed(
        lab,
        choices,
        parts,
        [last.plug(lab, a), if names == "AB" { a } else { last.plug(lab, a) }],
        dialect,
        tests,
    )
}

/// `(aρ, σ)`, and `Rρ`.
fn closed<'a>(lab: &'a Lab, case: &Experiment<'a>) -> Option<(Config<'a>, Term<'a>)> {
    let Experiment { test, .. } = case;
    let c = Config { term: test.close(lab, case.part('A')?), store: test.0.store.clone() };
    Some((c, test.close(lab, test.split().1)))
}

fn inside<'a>(lab: &'a Lab, context: Term<'a>, c: &Config<'a>) -> Config<'a> {
    Config { term: context.plug(lab, c.term), store: c.store.clone() }
}

fn lemma_24<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (mut c, context) = closed(lab, case)?;
    let (start, mut pass) = (inside(lab, context, &c), Pass::Trivial);
    for _ in 0..8 {
        let mut reducts = m.small_step.successors(lab, &c);
        for (_, d) in &reducts {
            match m.alike(lab, &start, &inside(lab, context, d)) {
                Ok(passed) => pass = passed,
                failure => return Some(failure),
            }
        }
        let Some((_, next)) = reducts.pop() else { break };
        c = next;
    }
    Some(Ok(pass))
}

/// Compares `whole` with what `resume` makes of the result of `c`. With no result, it must not converge.
fn by_result<'a>(
    m: &Objects,
    lab: &'a Lab,
    whole: &Config<'a>,
    c: &Config<'a>,
    resume: impl Fn(Config<'a>) -> Config<'a>,
) -> Verdict {
    let run = m.big_step.run(lab, c, FUEL);
    match (run.outcome, run.answer) {
        (Outcome::Value, Some(d)) => m.alike(lab, whole, &resume(d)),
        (Outcome::Stuck, _) if m.converges(lab, whole) == Some(true) => {
            Err(Failure::new("a term with no result passes a test")
                .with("term", c)
                .with("tested", whole))
        }
        _ => Ok(Pass::Trivial),
    }
}

fn lemma_25<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (c, context) = closed(lab, case)?;
    Some(by_result(m, lab, &inside(lab, context, &c), &c, |d| inside(lab, context, &d)))
}

/// `c` with a copy of each object, which nothing mentions.
fn with_garbage<'a>(c: &Config<'a>) -> Config<'a> {
    let mut store = c.store.clone();
    store.alloc(&[]);
    c.store.iter().take(1).for_each(|(_, o)| _ = store.alloc(o));
    Config { term: c.term, store }
}

fn lemma_26<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>) -> Verdict {
    let littered = with_garbage(c);
    let (plain, with) = (m.small_step.run(lab, c, FUEL), m.small_step.run(lab, &littered, FUEL));
    let (Some(mut expected), Some(found)) = (plain.answer, with.answer) else {
        return match plain.outcome.ended() == with.outcome.ended() {
            true => Ok(Pass::Trivial),
            false => Err(Failure::new("only one run ends")
                .with("without garbage", plain.outcome)
                .with("with it", with.outcome)),
        };
    };
    littered
        .store
        .iter()
        .filter(|&(loc, _)| !c.store.has(loc))
        .for_each(|(_, o)| _ = expected.store.alloc(o));
    if plain.steps == with.steps && equivalent(|loc| c.store.has(loc), &expected, &found) {
        return Ok(Pass::when(plain.steps >= 3));
    }
    Err(Failure::new("garbage makes a difference").with("expected", expected).with("found", found))
}

fn lemma_27<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let c = case.test.of(lab, case.part('A')?);
    Some(m.alike(lab, &c, &with_garbage(&c)))
}

/// `((Rρ)[aρ], σ)` against `(R′[a]ρ′, σ)`, where `R′` has a variable for each location of `R`.
fn lemma_28<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let ((c, with_locations), (substitution, context)) = (closed(lab, case)?, case.test.split());
    let taken = |z| {
        case.test.0.to_string().contains(&format!("{z}"))
            || case.part('A').is_some_and(|a| a.mentions(z))
    };
    let first = (0..).step_by(c.store.extent().max(1)).find(|&first| {
        !(first..first + c.store.extent() as u32).any(|n| taken(Name::letter('z').numbered(n)))
    })?;
    let name = |loc: Loc| Name::letter('z').numbered(first + loc.0);
    let context = context.replace(lab, &|a| Some(Kind::Var(name(a.loc()?)).term(lab)));
    let locations = c.store.iter().map(|(loc, _)| (name(loc), Kind::Loc(loc).term(lab)));
    let bindings = substitution.into_iter().rev().chain(locations);
    let term = bindings.fold(context.plug(lab, case.part('A')?), |a, (x, v)| {
        m.substitution.substitute(lab, a, x, v)
    });
    Some(m.alike(lab, &inside(lab, with_locations, &c), &Config { term, store: c.store.clone() }))
}

fn lemma_30<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (c, context) = (closed(lab, case)?.0, case.part('R').filter(|r| r.is_reduction_context())?);
    let x = Name::letter('x').fresh(|x| case.to_string().contains(&x.to_string()));
    let open = case.test.of(lab, context.plug(lab, Kind::Var(x).term(lab))).term;
    let whole = case.test.of(lab, context.plug(lab, case.part('A')?));
    Some(by_result(m, lab, &whole, &c, |d| Config {
        term: Abs { param: x, body: open }.instantiate(lab, d.term),
        ..d
    }))
}

fn proposition_14<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (a, context) = (case.part('A')?, m.witness.context(lab, &case.test));
    Some(m.alike(lab, &case.test.of(lab, a), &Config::of(lab, context.plug(lab, a))))
}

fn theorem_4<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (a, b, given) = (case.part('A')?, case.part('B')?, &case.test);
    let results = |test: &Test<'a>, [a, b]: [Term<'a>; 2]| {
        m.converges(lab, &test.of(lab, a)).zip(m.converges(lab, &test.of(lab, b)))
    };
    let terms = match results(given, [a, b]) {
        Some((true, false)) => [a, b],
        Some((false, true)) => [b, a],
        _ => return Some(Ok(Pass::Trivial)),
    };
    let (translated, is_of_its_kind) = if given.0.store.is_empty() {
        match m.witness.test(lab, given.0.term, terms, FUEL) {
            Ok(test) => (test.clone(), test.is_ciu()),
            Err(Outcome::Unknown(_)) => return Some(Ok(Pass::Trivial)),
            Err(_) => return Some(Err(Failure::new("the context gives no test"))),
        }
    } else {
        let context = m.witness.context(lab, given);
        let is_program = context.plug(lab, a).is_scoped_by(lab, List::EMPTY);
        (Test(Config { term: context, store: Store::new(lab) }), is_program)
    };
    Some(match results(&translated, terms) {
        None => Ok(Pass::Trivial),
        Some((true, false)) if is_of_its_kind => Ok(Pass::Nontrivial),
        _ => {
            Err(Failure::new("the translated witness is no witness")
                .with("translated", translated.0))
        }
    })
}
