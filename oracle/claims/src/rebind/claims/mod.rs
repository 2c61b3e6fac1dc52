//! The theorems of section 3.

mod appendix;
mod correspondence;

use semoracle_generators::rebind::{integer, neighbours, open, program};
use semoracle_machines::rebind::typing::{Checker, Scope, type_of};
use semoracle_machines::rebind::{Kind, Program, Term, Type, Values, alpha_equal};
use semoracle_machines::{Lab, separated};

use super::cases::{Neighbours, RebindPrograms as Cases};
use super::walk::{Transition, walk};
use super::{FUEL, Rebind, cite};
use crate::{Claim, Failure, Pass, Verdict, compare_machines};

const STRATEGIES: [(Values, &str); 3] = [
    (Values::Construct, "construct-time"),
    (Values::Redex, "redex-time"),
    (Values::Destruct, "destruct-time"),
];

pub fn all() -> Vec<Claim<Rebind>> {
    let theorems =
        vec![machines_agree(), theorem_1(), theorem_2(), theorem_3(), theorem_4(), theorem_5()];
    [theorems, appendix::claims(), correspondence::claims()].into_iter().flatten().collect()
}

fn machines_agree() -> Claim<Rebind> {
    Claim::machines_agree("rebind/machines-agree", FUEL)
        .states(
            cite("Figures 2 and 4"),
            "λc, λr, λd and the environment machine give the same value, up to functions, or \
             all reach err.",
        )
        .kills("environment-letrec-forgets-itself")
}

fn theorem_1() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/theorem-1", program, unique_decomposition)
        .states(
            cite("Theorem 1"),
            "In λr and λd, a closed expression is a value, an error or one redex in one \
             context.",
        )
        .kills("grammar-ignores-shadowing")
        .cases(10_000)
}

fn theorem_2() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/theorem-2", open, preservation)
        .states(cite("Theorem 2"), "In all three calculi, reduction preserves the type.")
        .kills("redex-app-captures")
        .cases(10_000)
}

fn theorem_3() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/theorem-3", integer, safety)
        .states(cite("Theorem 3"), "In all three calculi, a well-typed program never reaches err.")
        .kills("construct-projects-first")
        .cases(20_000)
}

fn theorem_4() -> Claim<Rebind> {
    Claim::new::<Cases>("rebind/theorem-4", integer, same_number)
        .states(
            cite("Theorem 4"),
            "A program of type int gives the same number under λc, λr and λd.",
        )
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
        "A context tells two expressions apart under λc exactly when it does under λr and \
             under λd.",
    )
    .kills("redex-inst-captures")
    .cases(20_000)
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

/// A leading `λ` stands for `Γ`.
fn preservation<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let (scope, term) = match program.term.kind {
        Kind::Lambda(x, body) => (Scope::EMPTY.push(lab, *x), body),
        _ => (Scope::EMPTY, program.term),
    };
    let Ok((ty, _)) = Checker::new(lab).infer(scope, term) else { return Ok(Pass::Discarded) };
    under_each(m, lab, &STRATEGIES, term, |_, at| at.preserves(lab, scope, ty))
}

fn safety<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    if type_of(lab, program.term).is_err() {
        return Ok(Pass::Discarded);
    }
    under_each(m, lab, &STRATEGIES, program.term, |_, at| at.is_safe())
}

fn same_number<'a>(m: &Rebind, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    if !is_integer(lab, program) {
        return Ok(Pass::Discarded);
    }
    compare_machines(m, lab, program, FUEL, &STRATEGIES.map(|(_, name)| name))
}

fn coincidence<'a>(m: &Rebind, lab: &'a Lab, Neighbours(programs): &Neighbours<'a>) -> Verdict {
    if !programs.iter().all(|program| is_integer(lab, program)) {
        return Ok(Pass::Discarded);
    }
    let machines = [Rebind::run_construct, Rebind::run_redex, Rebind::run_destruct];
    let runs = machines.map(|run| programs.each_ref().map(|program| run(m, lab, program, FUEL)));
    let mut verdicts = Vec::new();
    for [left, right] in &runs {
        let (Some(left), Some(right)) = (&left.answer, &right.answer) else {
            return Ok(Pass::Trivial);
        };
        verdicts.push(left.is_like(right, alpha_equal));
    }
    if verdicts.iter().all(|&are_alike| are_alike == verdicts[0]) {
        return Ok(Pass::when(runs[0][0].steps >= 3 && programs[0].term != programs[1].term));
    }
    let mut failure = Failure::new("only some calculi tell the two apart");
    for ((_, name), pair) in STRATEGIES.iter().zip(&runs) {
        failure = failure.with(name, separated(pair.iter().flat_map(|run| &run.answer), " | "));
    }
    Err(failure)
}
