//! All machines share δ, so their agreement says nothing of it. This is a second δ.

use semoracle_generators::marks::primitive_call;
use semoracle_machines::marks::{Atom, Expr, Kind, Program};
use semoracle_machines::{Lab, Limit, Outcome};

use super::FUEL;
use crate::marks::cases::Programs;
use crate::marks::{Marks, cite};
use crate::{Claim, Failure, Pass, Verdict};

pub fn claim() -> Claim<Marks> {
    Claim::new::<Programs>("marks/primitives", primitive_call, check)
        .aimed()
        .states(
            cite("section 3.2, which leaves δ open"),
            "Our primitives give what a second table gives, in wider arithmetic.",
        )
        .kills("cekd-primitive-ignores-extra-operands")
        .cases(10_000)
}

fn check<'a>(m: &Marks, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let [only] = program.0 else { return Ok(Pass::Discarded) };
    let Kind::App([operator, operands @ ..]) = only.body.kind else { return Ok(Pass::Discarded) };
    let Kind::Atom(Atom::Primitive(p)) = operator.kind else { return Ok(Pass::Discarded) };
    let result = |c| {
        let run = m.run_cekd(lab, &Program::of(lab, c), FUEL);
        run.answer.and_then(|answer| answer.value()).map(|datum| datum.0).ok_or(run.outcome)
    };
    let Ok(values) = lab.quietly(|| lab.try_collect(operands.iter().copied().map(result))) else {
        return Ok(Pass::Discarded);
    };
    let expected = delta(p.spelling(), values).map(|atom| atom.expr(lab));
    let found = result(only.body);
    if found == expected {
        return Ok(Pass::when(found.is_ok()));
    }
    if found == Err(Outcome::Unknown(Limit::Fuel)) {
        return Ok(Pass::Trivial);
    }
    let shown = |result: Result<Expr<'_>, Outcome>| match result {
        Ok(value) => value.to_string(),
        Err(outcome) => outcome.to_string(),
    };
    Err(Failure::new("the primitives differ")
        .with("cekd", shown(found))
        .with("table", shown(expected)))
}

fn delta(name: &str, values: &[Expr<'_>]) -> Result<Atom, Outcome> {
    let as_number = |v: &Expr<'_>| match v.kind {
        Kind::Atom(Atom::Number(n)) => Some(i128::from(n)),
        _ => None,
    };
    let numbers: Option<Vec<_>> = values.iter().map(as_number).collect();
    let fitting = |n: i128| n.try_into().map(Atom::Number).or(Err(Outcome::Unknown(Limit::Number)));
    let truth = match (name, values, numbers.as_deref()) {
        ("+", _, Some([a, b])) => return fitting(a + b),
        ("-", _, Some([a, b])) => return fitting(a - b),
        ("*", _, Some([a, b])) => return fitting(a * b),
        ("=", _, Some([a, b])) => a - b == 0,
        ("<", _, Some([a, b])) => b - a > 0,
        ("zero?", _, Some([a])) => a.signum() == 0,
        ("null?", [v], _) => v.kind == Kind::Atom(Atom::Null),
        ("pair?", [v], _) => matches!(v.kind, Kind::Cons(..)),
        ("eq?", [a, b], _) => match (a.kind, b.kind) {
            (Kind::Cons(..), Kind::Cons(..)) | (Kind::Lambda(..), Kind::Lambda(..)) => {
                return Err(Outcome::Error);
            }
            _ => a == b,
        },
        _ => return Err(Outcome::Error),
    };
    Ok(Atom::Boolean(truth))
}
