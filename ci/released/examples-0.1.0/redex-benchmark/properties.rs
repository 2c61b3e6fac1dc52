//! The benchmark's two properties.

use semoracle::{Failure, Lab, Meter, Outcome, Pass, Run, Verdict, deep};

use crate::model::{Reduction, Rules};
use crate::syntax::Constant::Cons;
use crate::syntax::Kind::*;
use crate::syntax::Term;

const FUEL: u64 = 200;

/// A property is one bit in the benchmark, so all its failures are of one kind.
fn violation(how: &str) -> Failure {
    Failure::new("the property fails").with("how", how)
}

/// A well-typed term that is no value has one successor, which is the error or has the same type.
pub fn one_step<'a>(rules: &dyn Rules, lab: &'a Lab, term: Term<'a>) -> Verdict {
    let Some(ty) = rules.type_of(lab, term) else { return Ok(Pass::Discarded) };
    if rules.is_value(term) {
        return Ok(Pass::Trivial);
    }
    let [(rule, reduct)] = rules.successors(lab, term)[..] else {
        return Err(violation("the term has no one successor").with("type", ty));
    };
    Meter::start(lab, 0).note(rule);
    match reduct.filter(|reduct| rules.type_of(lab, reduct) != Some(ty)) {
        Some(reduct) => {
            Err(violation("a step loses the type").with("type", ty).with("reduct", reduct))
        }
        None => Ok(Pass::Nontrivial),
    }
}

/// Contracting every redex whose argument is a value or a variable keeps the type and the answer.
pub fn contraction<'a>(rules: &dyn Rules, lab: &'a Lab, term: Term<'a>) -> Verdict {
    let Some(ty) = rules.type_of(lab, term) else { return Ok(Pass::Discarded) };
    let contracted = contract_all(rules, lab, term);
    let failure = |how| Err(violation(how).with("type", ty).with("contracted", contracted));
    if rules.type_of(lab, contracted) != Some(ty) {
        return failure("contraction loses the type");
    }
    let runs = [term, contracted].map(|term| evaluate(rules, lab, term, FUEL));
    for run in &runs {
        match (run.outcome, run.answer) {
            (Outcome::Unknown(_), _) => return Ok(Pass::Trivial),
            (Outcome::Error, _) => {}
            (_, Some(value)) if rules.type_of(lab, value) == Some(ty) => {}
            _ => return failure("evaluation loses the type"),
        }
    }
    let [before, after] = runs.map(|run| run.answer.map(observe));
    if before == after { Ok(Pass::when(contracted != term)) } else { failure("the answers differ") }
}

pub fn evaluate<'a>(
    rules: &dyn Rules,
    lab: &'a Lab,
    mut term: Term<'a>,
    fuel: u64,
) -> Run<Term<'a>> {
    Meter::<Reduction>::run(lab, fuel, |meter| {
        while let Some((rule, reduct)) = rules.successors(lab, term).pop() {
            meter.fire(rule, |f| reduct.map_or(Ok(()), |reduct| write!(f, "{reduct}")))?;
            term = reduct.ok_or(Outcome::Error)?;
        }
        if rules.is_value(term) { Ok(term) } else { Err(Outcome::Stuck) }
    })
}

/// A constant is seen as itself and a pair as `cons`. All other values look alike.
fn observe(value: Term<'_>) -> Option<Term<'_>> {
    match value {
        Const(_) => Some(value),
        App(App(..), _) => Some(&Const(Cons)),
        _ => None,
    }
}

fn contract_all<'a>(rules: &dyn Rules, lab: &'a Lab, term: Term<'a>) -> Term<'a> {
    let inside = |part| deep(|| contract_all(rules, lab, part));
    match *term {
        App(&Lambda(x, _, body), n) if rules.is_value(n) || matches!(n, Var(_)) => {
            rules.substitute(lab, inside(body), x, inside(n))
        }
        App(m, n) => lab.alloc(App(inside(m), inside(n))),
        Lambda(x, ty, body) => lab.alloc(Lambda(x, ty, inside(body))),
        Const(_) | Var(_) => term,
    }
}
