//! The theorems of section 3.

mod correspondence;
mod environments;
mod equivalence;
mod place;
mod point;
mod reductions;
mod structure;

use semoracle_generators::rebind::{Reach, integer, neighbours, open, program};
use semoracle_machines::rebind::typing::{Checker, Scope, type_of};
use semoracle_machines::rebind::{Answer, Kind, Program, Term, Type, Values, alpha_equal};
use semoracle_machines::{Lab, Limit, Outcome, Run};

use super::cases::{Neighbours, RebindPrograms as Cases};
use super::fuel::{FUEL, fuel_of};
use super::walk::{Transition, bounded, walk};
use super::{Rebind, cite, step_bound};
use crate::{Calculus, Claim, Failure, Pass, Verdict, compare_machines};

const STRATEGIES: [(Values, &str); 3] = [
    (Values::Construct, "construct-time"),
    (Values::Redex, "redex-time"),
    (Values::Destruct, "destruct-time"),
];

pub fn all() -> Vec<Claim<Rebind>> {
    let theorems = vec![
        machines_agree(),
        theorem_1(),
        theorem_2(),
        theorem_3(),
        theorem_4(),
        theorem_5(),
        theorem_7(),
    ];
    let appendix = [
        environments::claims(),
        structure::claims(),
        reductions::claims(),
        correspondence::claims(),
        equivalence::claims(),
    ];
    theorems.into_iter().chain(appendix.into_iter().flatten()).collect()
}

fn machines_agree() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/machines-agree", Rebind::generate, |m, lab, program| {
        compare_machines(m, lab, program, fuel_of(program.term), &[])
    })
    .states(
        cite("Figures 2 and 4"),
        "λc, λr, λd and the environment machine give the same value, up to functions, or \
             all reach err.",
    )
    .kills("environment-letrec-forgets-itself")
}

fn theorem_1() -> Claim<Rebind> {
    Claim::new::<Cases>(
        "rebind/theorem-1",
        |lab, choices| program(lab, choices, Reach::Short),
        unique_decomposition,
    )
    .states(
        cite("Theorem 1"),
        bounded(
            "In λr and λd, a closed expression is a value, an error or one redex in one \
             context.",
        ),
    )
    .kills("grammar-ignores-shadowing")
    .cases(10_000)
}

fn theorem_2() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/theorem-2", open, preservation)
        .states(cite("Theorem 2"), bounded("In all three calculi, reduction preserves the type."))
        .kills("redex-app-captures")
        .cases(10_000)
}

fn theorem_3() -> Claim<Rebind> {
    Claim::new::<Cases>(
        "rebind/theorem-3",
        |lab, choices| integer(lab, choices, Reach::Short),
        safety,
    )
    .states(
        cite("Theorem 3"),
        bounded("In all three calculi, a well-typed program never reaches err."),
    )
    .kills("construct-projects-first")
    .cases(20_000)
}

fn theorem_4() -> Claim<Rebind> {
    Claim::new::<Cases>(
        "rebind/theorem-4",
        |lab, choices| integer(lab, choices, Reach::Full),
        |m, lab, program| same_number(m, lab, program, &STRATEGIES.map(|(_, name)| name)),
    )
    .states(cite("Theorem 4"), "A program of type int gives the same number under λc, λr and λd.")
    .kills("destruct-takes-outermost")
}

fn theorem_5() -> Claim<Rebind> {
    Claim::new::<Neighbours>(
        "rebind/theorem-5",
        |lab, choices| Neighbours(neighbours(lab, choices)),
        coincidence,
    )
    .states(
        cite("Theorem 5"),
        "A context tells two expressions apart, by a number or by not ending, under λc exactly \
         when it does under λr and under λd. The paper derives this from Theorem 4.",
    )
    .kills("redex-inst-captures")
    .cases(20_000)
}

fn theorem_7() -> Claim<Rebind> {
    Claim::new::<Cases>(
        "rebind/theorem-7",
        |lab, choices| integer(lab, choices, Reach::Full),
        |m, lab, program| same_number(m, lab, program, &["construct-time", "redex-time"]),
    )
    .states(cite("Theorem 7"), "A program of type int gives the same number under λc and λr.")
    .kills("redex-inst-captures")
    .cases(10_000)
}

/// `Γ` and the rest of a term whose leading `λ`s stand for it.
fn under_assumptions<'a>(lab: &'a Lab, mut term: Term<'a>) -> (Scope<'a>, Term<'a>) {
    let mut gamma = Scope::EMPTY;
    while let Kind::Lambda(x, body) = term.kind {
        gamma = gamma.push(lab, *x);
        term = body;
    }
    (gamma, term)
}

fn is_integer<'a>(lab: &'a Lab, program: &Program<'a>) -> bool {
    type_of(lab, program.term).is_ok_and(|ty| ty == Type::INT)
}

/// Walks under each strategy in turn. The case is worth what it is under the last, λd.
fn under_each<'a>(
    m: &Rebind,
    lab: &'a Lab,
    strategies: &[(Values, &str)],
    term: Term<'a>,
    check: impl Fn(Values, Transition<'a>) -> Result<(), Failure>,
) -> Verdict {
    let mut pass = Pass::Trivial;
    for &(strategy, name) in strategies {
        let verdict = walk(lab, term, |s| m.step(lab, strategy, s), |at| check(strategy, at));
        pass = verdict.map_err(|failure| failure.with("calculus", name))?;
    }
    Ok(pass)
}

fn unique_decomposition<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    under_each(m, lab, &STRATEGIES[1..], program.term, |values, at| {
        at.is_unique(&m.grammar.classify(lab, values, at.before))
    })
}

fn preservation<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let (scope, term) = under_assumptions(lab, program.term);
    let Ok((ty, _)) = Checker::new(lab).infer(scope, term) else { return Ok(Pass::Discarded) };
    under_each(m, lab, &STRATEGIES, term, |_, at| at.preserves(lab, scope, ty))
}

fn safety<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    if type_of(lab, program.term).is_err() {
        return Ok(Pass::Discarded);
    }
    under_each(m, lab, &STRATEGIES, program.term, |_, at| at.is_safe())
}

fn same_number<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>, machines: &[&str]) -> Verdict {
    if !is_integer(lab, program) {
        return Ok(Pass::Discarded);
    }
    compare_machines(m, lab, program, fuel_of(program.term), machines)
}

fn coincidence<'a>(m: &Rebind, lab: &'a Lab, Neighbours(programs): &Neighbours<'a>) -> Verdict {
    if !programs.iter().all(|program| is_integer(lab, program)) {
        return Ok(Pass::Discarded);
    }
    // λc goes first, because only it can tell that a program does not end.
    let known =
        programs.each_ref().map(|program| m.run_construct(lab, program, fuel_of(program.term)));
    let Some(expected) = are_told_apart(&known, false) else { return Ok(Pass::Trivial) };
    for (name, run) in
        [("redex-time", Rebind::run_redex as Runner), ("destruct-time", Rebind::run_destruct)]
    {
        let runs = [0, 1].map(|side| {
            let size = programs[side].term.size();
            let has_ended = known[side].outcome.ended();
            run(
                m,
                lab,
                &programs[side],
                if has_ended { step_bound(size, known[side].steps) } else { FUEL },
            )
        });
        let Some(found) = are_told_apart(&runs, true) else { return Ok(Pass::Trivial) };
        if found != expected {
            return Err(Failure::new("only some calculi tell the two apart")
                .with("construct-time", observations(&known))
                .with(name, observations(&runs)));
        }
    }
    Ok(Pass::when(known[0].steps >= 3 && programs[0].term != programs[1].term))
}

type Runner = for<'a> fn(&Rebind, &'a Lab, &Program<'a>, u64) -> Run<Answer<'a>>;

/// `None` if a run was cut short. With `is_bounded`, each had all the fuel that it could need.
fn are_told_apart<'a>([left, right]: &[Run<Answer<'a>>; 2], is_bounded: bool) -> Option<bool> {
    let is_cut = |run: &Run<Answer<'a>>| match run.outcome {
        Outcome::Unknown(Limit::Fuel) => !is_bounded,
        outcome => matches!(outcome, Outcome::Unknown(_)),
    };
    if is_cut(left) || is_cut(right) {
        return None;
    }
    Some(match (&left.answer, &right.answer) {
        (Some(left), Some(right)) => !left.is_like(right, alpha_equal),
        (left, right) => left.is_some() != right.is_some(),
    })
}

fn observations(runs: &[Run<Answer<'_>>; 2]) -> String {
    let show =
        |run: &Run<Answer<'_>>| run.answer.map_or("no end".to_owned(), |end| end.to_string());
    runs.each_ref().map(show).join(" | ")
}
