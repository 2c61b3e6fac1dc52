//! Sections 2.2 and 2.3: the two substitution semantics.

use semoracle_generators::objects::tail::{config, short_config};
use semoracle_machines::objects::Config;
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::{Lab, Outcome, RuleName};

use super::{WATCHED_STEPS, cite, fuel};
use crate::objects::cases::Configs;
use crate::objects::{Objects, step_bound};
use crate::{Claim, Failure, Pass, Runs, Side, Verdict};

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<Configs>("objects/lemma-1", short_config, lemma_1)
            .states(
                cite("Lemma 1"),
                "A reduction keeps a configuration well formed, and loses no location. We read ⊂ \
                 as ⊆.",
            )
            .kills("small-step-clone-dangles"),
        Claim::new::<Configs>("objects/proposition-1", short_config, proposition_1)
            .states(
                cite("Proposition 1"),
                "All reducts of a configuration are equal up to the choice of fresh locations.",
            )
            .kills("small-step-contexts-overlap"),
        Claim::new::<Configs>("objects/proposition-2", short_config, proposition_2)
            .states(
                cite("Proposition 2"),
                "A configuration does just one of converging, going wrong and diverging.",
            )
            .kills("small-step-let-does-not-wait"),
        Claim::new::<Configs>("objects/theorem-1", config, theorem_1)
            .states(
                cite("Theorem 1"),
                "Small-step and big-step evaluation give the same value and store.",
            )
            .kills("big-step-left-to-right")
            .cases(200_000),
        Claim::new::<Configs>("objects/proposition-3", config, proposition_3)
            .states(
                cite("Proposition 3"),
                "All big-step results of a configuration are equal up to the choice of fresh \
                 locations.",
            )
            .kills("big-step-objects-are-values"),
    ]
}

/// Follows the first reduct of each configuration, and has `inspect` look at all of them.
pub(super) fn along_reductions<'a>(
    m: &Objects,
    lab: &'a Lab,
    start: &Config<'a>,
    inspect: impl Fn(u64, &Config<'a>, &[Reduct<'a>]) -> Result<(), Failure>,
) -> Verdict {
    let mut c = start.clone();
    for step in 1..=fuel::watched(WATCHED_STEPS, start.size()) {
        let mut reducts = reducts(m, lab, &c);
        if reducts.iter().any(|(_, d)| lab.fits(d.size()).is_err()) {
            break;
        }
        inspect(step, &c, &reducts)?;
        if reducts.is_empty() {
            return Ok(Pass::when(step > 3));
        }
        c = reducts.swap_remove(0).1;
    }
    Ok(Pass::Trivial)
}

pub(super) type Reduct<'a> = (&'static str, Config<'a>);

pub(super) fn reducts<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>) -> Vec<Reduct<'a>> {
    m.small_step.successors(lab, c).into_iter().map(|(rule, d)| (rule.name(), d)).collect()
}

fn lemma_1<'a>(m: &Objects, lab: &'a Lab, start: &Config<'a>) -> Verdict {
    along_reductions(m, lab, start, |step, c, reducts| {
        for (rule, d) in reducts {
            let failure = |kind| {
                let before = Side::new("before", None, c);
                let after = Side::new("after", Some(rule), d);
                Failure::new(kind).parting(step, before, after)
            };
            if !d.is_well_formed(lab) {
                return Err(failure("a reduct is not well formed"));
            }
            if !c.store.iter().all(|(loc, _)| d.store.has(loc)) {
                return Err(failure("a reduction loses a location"));
            }
        }
        Ok(())
    })
}

fn proposition_1<'a>(m: &Objects, lab: &'a Lab, start: &Config<'a>) -> Verdict {
    along_reductions(m, lab, start, |step, c, usual| {
        let Some((rule, first)) = usual.first() else { return Ok(()) };
        let scattered = reducts(m, lab, &Config { term: c.term, store: c.store.scattered() });
        let mut others = usual[1..].iter().chain(&scattered);
        match others.find(|(_, d)| !equivalent(|loc| c.store.has(loc), first, d)) {
            None => Ok(()),
            Some((other_rule, other)) => {
                Err(Failure::new("two reducts differ").with("configuration", c).parting(
                    step,
                    Side::new("one reduct", Some(rule), first),
                    Side::new("another", Some(other_rule), other),
                ))
            }
        }
    })
}

/// Every path of the relation must end as the deterministic run does, which may show a cycle.
fn proposition_2<'a>(m: &Objects, lab: &'a Lab, start: &Config<'a>) -> Verdict {
    let steps = fuel::watched(WATCHED_STEPS, start.size());
    let run = m.small_step.run(lab, start, steps);
    let mut fate = Some(run.outcome).filter(|outcome| !matches!(outcome, Outcome::Unknown(_)));
    let mut pending = vec![start.clone()];
    for _ in 0..2 * steps {
        let Some(c) = pending.pop() else { return Ok(Pass::when(run.steps >= 3)) };
        if lab.fits(c.size()).is_err() {
            break;
        }
        let reducts = reducts(m, lab, &c);
        let end = match (c.term.is_value(), reducts.is_empty()) {
            (true, false) => {
                return Err(Failure::new("a terminal configuration reduces").with("terminal", c));
            }
            (true, true) => Some(Outcome::Value),
            (false, true) => Some(Outcome::Stuck),
            (false, false) => None,
        };
        if let Some(end) = end {
            // If the run was cut short, the first path to end sets the standard.
            let expected = *fate.get_or_insert(end);
            if end != expected {
                let failure = Failure::new("two reduction sequences end differently");
                return Err(failure
                    .with("one", expected)
                    .with("another", format_args!("{end} {c}")));
            }
        }
        pending.extend(reducts.into_iter().map(|(_, d)| d));
    }
    Ok(Pass::when(run.outcome == Outcome::Diverges))
}

fn theorem_1<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>) -> Verdict {
    let small = |fuel| m.small_step.run(lab, c, fuel);
    let big = |fuel| m.big_step.run(lab, c, fuel);
    let bound = |run: &_| step_bound(c.size(), run);
    fuel::runs(lab, c, |fuel| Runs::of(fuel, bound, &[("small-step", &small), ("big-step", &big)]))
        .agree(|left, right| equivalent(|loc| c.store.has(loc), left, right))
}

/// The two derivations differ wherever the rules leave a choice: of rule, and of location.
fn proposition_3<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>) -> Verdict {
    let scattered = Config { term: c.term, store: c.store.scattered() };
    let one = |fuel| m.big_step.run(lab, c, fuel);
    let another = |fuel| m.big_step.run_reversed(lab, &scattered, fuel);
    let bound = |run: &_| step_bound(c.size(), run);
    fuel::runs(lab, c, |fuel| {
        Runs::of(fuel, bound, &[("one derivation", &one), ("another", &another)])
    })
    .agree(|left, right| equivalent(|loc| c.store.has(loc), left, right))
}
