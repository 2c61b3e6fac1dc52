//! Section 2.4: closures against substitution.

use semoracle_generators::objects::tail::closure_config;
use semoracle_generators::objects::{dangling_closure_config, program};
use semoracle_machines::objects::closure::{Closure, Initial, Terminal, Value, load};
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::{Abs, Config, Kind, Term};
use semoracle_machines::{Lab, Name, Outcome};

use super::{FUEL, cite, fuel, untranslated};
use crate::objects::cases::{ClosureConfigs, ClosureConfigsThatMay, Programs};
use crate::objects::{Objects, step_bound};
use crate::{Claim, Contender, Discovery, Failure, Grade, Pass, Runs, Side, Verdict};

const DANGLING: &str = "No rule for unloading closures refuses a location that the store lacks, so \
                        what a store unloads to may be ill formed.";
const NOT_INJECTIVE: &str = "Two closures can unload to one function, so Theorem 2 holds for some \
                             result that unloads to c′ and not for each.";

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<ClosureConfigsThatMay<true>>(
            "objects/proposition-4-as-printed",
            dangling_closure_config,
            proposition_4_as_printed,
        )
        .graded(Grade::Error, Discovery::Aimed, DANGLING)
        .fails_with("what it unloads to is not well formed")
        .repaired_by("objects/proposition-4")
        .aimed()
        .states(cite("Proposition 4(4)"), "Every store that unloads gives a well-formed store."),
        Claim::new::<ClosureConfigs>("objects/proposition-4", closure_config, proposition_4)
            .aimed()
            .states(
                cite("Proposition 4, repaired"),
                "A configuration with no dangling location (our restriction) unloads to a \
                 well-formed one, with the same locations.",
            )
            .kills("closure-unloader-leaves-variables"),
        Claim::new::<ClosureConfigs>("objects/proposition-5", closure_config, proposition_5)
            .states(
                cite("Proposition 5"),
                "A function with its stack is both an initial and a terminal configuration, and \
                 unloads alike as either. No other rules of unloading overlap.",
            )
            .kills("closure-unloader-function-keeps-variables")
            .cases(5_000),
        Claim::new::<ClosureConfigs>("objects/lemma-5", closure_config, lemma_5)
            .states(
                cite("Lemma 5"),
                "A result of the closure semantics unloads to the result of the substitution \
                 semantics.",
            )
            .kills("closure-update-adds-method"),
        Claim::new::<ClosureConfigs>("objects/lemma-6", closure_config, lemma_6)
            .states(
                cite("Lemma 6"),
                "A result of the substitution semantics is the unloading of one of the closure \
                 semantics.",
            )
            .kills("closure-dynamic-scope"),
        Claim::new::<Programs>("objects/theorem-2-as-printed", program, theorem_2_as_printed)
            .graded(Grade::Error, Discovery::Search, NOT_INJECTIVE)
            .fails_with("C′ unloads to c′ and c ⇓ c′, but C ⇓ C′ does not hold")
            .repaired_by("objects/theorem-2")
            .states(cite("Theorem 2"), "If C ⇝ c and C′ ⇝ c′, then C ⇓ C′ exactly when c ⇓ c′."),
        Claim::new::<ClosureConfigs>("objects/theorem-2", closure_config, theorem_2)
            .states(
                cite("Theorem 2, repaired"),
                "If C ⇝ c, then c ⇓ c′ exactly when C ⇓ C′ for some C′ with C′ ⇝ c′.",
            )
            .kills("clone-aliases")
            .cases(100_000),
    ]
}

/// Part 4, which is about the store alone. Part 5 would do too, but it rests on a rule that our
/// copy lacks.
fn proposition_4_as_printed<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    unloads_well_formed(m, lab, c, |c| Config { term: Kind::Object(&[]).term(lab), ..c })
}

fn proposition_4<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    unloads_well_formed(m, lab, c, |c| c)
}

/// Whether unloading keeps the domain of the store, and `part` of its result is well formed.
fn unloads_well_formed<'a>(
    m: &Objects,
    lab: &'a Lab,
    closures: &Initial<'a>,
    part: impl Fn(Config<'a>) -> Config<'a>,
) -> Verdict {
    let Ok(c) = m.closure_unloader.initial(lab, closures) else { return Ok(Pass::Discarded) };
    let locations = closures.store.iter().map(|(loc, _)| loc);
    if !locations.eq(c.store.iter().map(|(loc, _)| loc)) {
        return Err(Failure::new("unloading changes the domain of the store").with("unloaded", c));
    }
    if !part(c.clone()).is_well_formed(lab) {
        return Err(Failure::new("what it unloads to is not well formed").with("unloaded", c));
    }
    Ok(Pass::when(!closures.stack.is_empty() || !closures.store.is_empty()))
}

/// The function is `λ(x) a`, where `a` is the term of the case. The stack may bind `x` too.
fn proposition_5<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    let abs = Abs { param: Name::letter('x'), body: c.term };
    let initial = Initial { term: Kind::Lambda(abs).term(lab), ..c.clone() };
    let value = Value::Function(Closure { stack: c.stack, abs });
    let terminal = Terminal { value, store: c.store.clone() };
    let as_initial = m.closure_unloader.initial(lab, &initial);
    let as_terminal = m.closure_unloader.terminal(lab, &terminal);
    let (Ok(one), Ok(other)) = (as_initial, as_terminal) else { return Ok(Pass::Discarded) };
    if equivalent(|_| true, &one, &other) {
        return Ok(Pass::when(!c.stack.is_empty()));
    }
    Err(Failure::new("the two rules give different results")
        .with("(Config Initial)", one)
        .with("(Config Terminal)", other))
}

fn lemma_5<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compare(m, lab, c, Direction::FromClosures)
}

fn lemma_6<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compare(m, lab, c, Direction::ToClosures)
}

fn theorem_2<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compare(m, lab, c, Direction::Both)
}

/// Which semantics must give a result before the other is asked to match it.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    FromClosures,
    ToClosures,
    Both,
}

fn compare<'a>(m: &Objects, lab: &'a Lab, closures: &Initial<'a>, direction: Direction) -> Verdict {
    let c = match lab.quietly(|| m.closure_unloader.initial(lab, closures)) {
        Ok(c) => c,
        Err(outcome) => {
            return untranslated(outcome, || Failure::new("the configuration does not unload"));
        }
    };
    let mut machines: [Contender<'_, _>; 2] = [
        ("big-step", &|fuel| m.big_step.run(lab, &c, fuel)),
        ("closure", &|fuel| m.evaluate_and_unload(lab, closures, fuel)),
    ];
    if direction == Direction::FromClosures {
        machines.reverse();
    }
    let runs = Runs::of(fuel::of(&c), |run| step_bound(c.size(), run), &machines);
    if direction != Direction::Both && runs.get(0).outcome != Outcome::Value {
        return Ok(Pass::Discarded);
    }
    runs.agree(|left, right| equivalent(|loc| c.store.has(loc), left, right))
}

/// Takes for `C′` the terminal configuration with the smallest stacks that unloads to `c′`.
fn theorem_2_as_printed<'a>(m: &Objects, lab: &'a Lab, a: &Term<'a>) -> Verdict {
    let start = Config::of(lab, a);
    let by_substitution = m.big_step.run(lab, &start, FUEL);
    let Some(result) = &by_substitution.answer else { return Ok(Pass::Discarded) };
    let unloads_to_result = |chosen: &_| {
        let unloaded = m.closure_unloader.terminal(lab, chosen);
        unloaded.is_ok_and(|unloaded| equivalent(|_| true, &unloaded, result))
    };
    let Some(chosen) = load::terminal(lab, result).filter(unloads_to_result) else {
        return Ok(Pass::Discarded);
    };
    let by_closures =
        m.closure.run(lab, &Initial::of(lab, a), step_bound(a.size(), &by_substitution));
    match by_closures.answer {
        Some(actual) if !actual.same_as(&chosen) => {
            Err(Failure::new("C′ unloads to c′ and c ⇓ c′, but C ⇓ C′ does not hold")
                .with("c ⇓ c′, where c′ is", result)
                .with("C′, which unloads to c′", &chosen)
                .with("C evaluates only to", &actual)
                .parting(
                    by_closures.steps,
                    Side::new("C′", None, &chosen),
                    Side::new("closure", None, &actual),
                ))
        }
        actual => Ok(Pass::when(actual.is_some() && by_substitution.steps >= 3)),
    }
}
