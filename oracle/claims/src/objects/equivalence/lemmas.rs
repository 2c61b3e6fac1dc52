//! Sections 4.1, 4.2 and 4.5: experimental equivalence, and its two characterisations.

use semoracle_generators::Choices;
use semoracle_generators::objects::{Probes, config};
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::{Config, Dialect, Kind, Loc, Store, Term, Test};
use semoracle_machines::{Lab, List, Name, Outcome};

use super::decomposition::{lemma_23, lemma_25, lemma_30};
use super::experiment::{Experiment, FUEL, Tests};
use crate::objects::Objects;
use crate::objects::cases::Configs;
use crate::objects::claims::cite;
use crate::{Claim, Failure, Pass, Verdict};

const CASES: u64 = 10_000;

/// The reductions that Lemmas 23 and 24 follow.
pub(super) const WATCHED_STEPS: usize = 8;

/// What a lemma speaks of, besides a test.
#[derive(Clone, Copy)]
enum About {
    /// `A`
    Term,
    /// `A` in the reduction contexts `R` and `Q`. Without a `Q`, both are `R`.
    TermInContexts,
    /// `A` and `B`
    TwoTerms,
    /// `A` and `B`. Without a `B`, both are `A`.
    OneOrTwoTerms,
}

impl About {
    /// The parts that a case must have.
    fn metavariables(self) -> &'static [char] {
        match self {
            About::Term | About::OneOrTwoTerms => &['A'],
            About::TermInContexts => &['A', 'R'],
            About::TwoTerms => &['A', 'B'],
        }
    }
}

/// The check of a lemma. It gives `None` if the case does not meet a hypothesis.
type Check = for<'a> fn(&Objects, &'a Lab, &Experiment<'a>) -> Option<Verdict>;

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        lemma("objects/lemma-23", About::Term, Tests::Ciu, lemma_23)
            .states(
                cite("Lemma 23"),
                "In a reduction context, a term takes the same steps (we follow 8), and the whole \
                 has the result that it has with the term's result in the hole.",
            )
            .kills("small-step-let-does-not-wait")
            .cases(5_000),
        lemma("objects/lemma-24", About::Term, Tests::Ciu, lemma_24)
            .states(
                cite("Lemma 24"),
                "A configuration and its reducts (we follow 8) pass the same tests.",
            )
            .kills("small-step-let-does-not-wait"),
        lemma("objects/lemma-25", About::OneOrTwoTerms, Tests::Ciu, lemma_25)
            .states(
                cite("Lemma 25"),
                "A test tells two configurations apart just when it tells their results apart, \
                 where one with no result passes no test. Ours start from one store.",
            )
            .kills("big-step-update-copies"),
        Claim::new::<Configs>("objects/lemma-26", config, lemma_26)
            .states(
                cite("Lemma 26"),
                "Garbage changes neither the steps nor the result, and is not changed.",
            )
            .kills("small-step-object-reuses-newest"),
        lemma("objects/lemma-27", About::Term, Tests::Ciu, lemma_27)
            .states(cite("Lemma 27"), "A configuration passes the same tests without its garbage.")
            .kills("small-step-object-reuses-newest"),
        lemma("objects/lemma-28", About::Term, Tests::Ciu, lemma_28)
            .states(
                cite("Lemma 28"),
                "A test with locations is a closed instance of a static one, which is the step of \
                 the proof.",
            )
            .kills("substitution-ignores-shadowing"),
        lemma("objects/lemma-30", About::TermInContexts, Tests::Ciu, lemma_30)
            .states(
                cite("Lemma 30"),
                "A test that tells R[a] from Q[a] gives one that tells R[x] from Q[x], with the \
                 result of a for x. We test the lemma in this form.",
            )
            .kills("big-step-update-copies"),
        lemma("objects/proposition-14", About::Term, Tests::Ciu, proposition_14)
            .states(
                cite("Proposition 14"),
                "A term passes a CIU test just when it converges in the context built from that \
                 test. This is the step of the proof; that ≈ is largest is not tested.",
            )
            .kills("witness-skips-first-method"),
        lemma("objects/theorem-4", About::TwoTerms, Tests::Either, theorem_4)
            .states(
                cite("Theorem 4"),
                "A CIU test that tells two terms apart gives a context that does, and the other \
                 way round.",
            )
            .kills("witness-takes-first-activation"),
    ]
}

fn lemma(id: &str, about: About, tests: Tests, check: Check) -> Claim<Objects> {
    Claim::new::<Experiment>(
        id,
        move |lab, choices| experiment(lab, choices, about, tests),
        move |m, lab, case| {
            if !is_suitable(lab, case, about, tests) {
                return Ok(Pass::Discarded);
            }
            check(m, lab, case).unwrap_or(Ok(Pass::Discarded))
        },
    )
    .cases(CASES)
}

/// Whether `case` has the parts that the lemma is `about`, and a test of its kind that closes them.
fn is_suitable<'a>(lab: &'a Lab, case: &Experiment<'a>, about: About, tests: Tests) -> bool {
    if matches!(tests, Tests::Ciu) && !case.test.is_ciu() {
        return false;
    }
    let mut sides = Vec::new();
    for &(name, part) in &case.parts {
        // The hole of a context would count as a free variable.
        let is_context = matches!(name, 'R' | 'Q');
        sides.push(if is_context { part.plug(lab, Kind::Object(&[]).term(lab)) } else { part });
    }
    about.metavariables().iter().all(|&name| case.part(name).is_some())
        && case.suits(lab, Dialect::FULL, &sides)
}

fn experiment<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    about: About,
    tests: Tests,
) -> Experiment<'a> {
    let dialect = choices.pick(&[Dialect::CORE, Dialect::FULL, Dialect::FULL]);
    let mut probes = Probes::new(lab, choices, dialect);
    let atoms = probes.variables(&[]);
    let mut term = || {
        let depth = probes.choices.between(1, 3);
        probes.term(atoms, depth)
    };
    let a = term();
    let (parts, sides) = match about {
        About::Term => (vec![('A', a)], [a, a]),
        About::TermInContexts => {
            let contexts = [(); 2].map(|()| probes.reduction_context(atoms, 2));
            let parts = vec![('A', a), ('R', contexts[0]), ('Q', contexts[1])];
            (parts, contexts.map(|context| context.plug(lab, a)))
        }
        About::TwoTerms | About::OneOrTwoTerms => {
            let b = term();
            (vec![('A', a), ('B', b)], [b, a])
        }
    };
    Experiment::aimed(lab, choices, parts, sides, dialect, tests)
}

/// `(aρ, σ)`, and `Rρ`.
pub(super) fn closed<'a>(lab: &'a Lab, case: &Experiment<'a>) -> Option<(Config<'a>, Term<'a>)> {
    let Experiment { test, .. } = case;
    let c = Config { term: test.close(lab, case.part('A')?), store: test.0.store.clone() };
    Some((c, test.close(lab, test.split().1)))
}

pub(super) fn inside<'a>(lab: &'a Lab, context: Term<'a>, c: &Config<'a>) -> Config<'a> {
    Config { term: context.plug(lab, c.term), store: c.store.clone() }
}

fn lemma_24<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (mut c, context) = closed(lab, case)?;
    let start = inside(lab, context, &c);
    let mut pass = Pass::Trivial;
    for _ in 0..WATCHED_STEPS {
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

/// `c` with objects that nothing mentions: an empty one, and a copy of its first.
fn with_garbage<'a>(c: &Config<'a>) -> Config<'a> {
    let mut store = c.store.clone();
    store.alloc(&[]);
    if let Some((_, first)) = c.store.iter().next() {
        store.alloc(first);
    }
    Config { term: c.term, store }
}

fn lemma_26<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>) -> Verdict {
    let littered = with_garbage(c);
    let plain = m.small_step.run(lab, c, FUEL);
    let with = m.small_step.run(lab, &littered, FUEL);
    let (Some(mut expected), Some(found)) = (plain.answer, with.answer) else {
        return match plain.outcome.ended() == with.outcome.ended() {
            true => Ok(Pass::Trivial),
            false => Err(Failure::new("only one run ends")
                .with("without garbage", plain.outcome)
                .with("with it", with.outcome)),
        };
    };
    for (loc, o) in littered.store.iter() {
        if !c.store.has(loc) {
            expected.store.alloc(o);
        }
    }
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
    let (c, with_locations) = closed(lab, case)?;
    let (substitution, context) = case.test.split();
    let a = case.part('A')?;
    // The locations get consecutive variables, from the first block of which the case uses none.
    let test_text = case.test.0.to_string();
    let is_taken = |number| {
        let z = Name::letter('z').numbered(number);
        test_text.contains(&z.to_string()) || a.mentions(z)
    };
    let extent = c.store.extent();
    let mut blocks = (0..).step_by(extent.max(1));
    let first = blocks.find(|&first| !(first..first + extent as u32).any(is_taken))?;
    let name = |loc: Loc| Name::letter('z').numbered(first + loc.0);
    let context = context.replace(lab, &|a| Some(Kind::Var(name(a.loc()?)).term(lab)));
    let locations = c.store.iter().map(|(loc, _)| (name(loc), Kind::Loc(loc).term(lab)));
    let bindings = substitution.into_iter().rev().chain(locations);
    let term =
        bindings.fold(context.plug(lab, a), |a, (x, v)| m.substitution.substitute(lab, a, x, v));
    Some(m.alike(lab, &inside(lab, with_locations, &c), &Config { term, store: c.store.clone() }))
}

fn proposition_14<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let a = case.part('A')?;
    let context = m.witness.context(lab, &case.test);
    Some(m.alike(lab, &case.test.of(lab, a), &Config::of(lab, context.plug(lab, a))))
}

fn theorem_4<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let a = case.part('A')?;
    let b = case.part('B')?;
    let given = &case.test;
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
