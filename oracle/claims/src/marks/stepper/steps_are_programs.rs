//! What `step` prints, checked by reading it back and running it.

use semoracle_machines::marks::cekd::{Config, Rule};
use semoracle_machines::marks::parse::{self, LEXICON};
use semoracle_machines::marks::{Answer, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, List, Name, Outcome, Parser, deep};

use super::cases::awkward_program;
use super::simulation::{Checked, verdict};
use super::steps::entries;
use crate::marks::cases::Programs;
use crate::marks::{Marks, cite};
use crate::{Claim, Failure, Pass};

/// The steps that the program gets.
const FUEL: u64 = 300;

/// The steps that the annotated program gets.
const ANNOTATED_FUEL: u64 = 100_000;

pub fn claim() -> Claim<Marks> {
    Claim::new::<Programs>("marks/steps-are-programs", awkward_program, |m, lab, program| {
        verdict(check(m, lab, *program))
    })
    .states(
        cite("section 3.6"),
        "Each step shown is a program with the same result, and no reduction is skipped.",
    )
    .kills("reconstruct-drops-frame-marks")
    .cases(700)
}

fn check<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let source = m.run_cekd(lab, &program, FUEL);
    let Some(answer) = source.answer else { return Ok(Pass::Trivial) };
    let (texts, outcome) = entries(m, lab, program, ANNOTATED_FUEL);
    if outcome != source.outcome && !matches!(outcome, Outcome::Unknown(_)) {
        let failure = Failure::new("the steps end in another outcome");
        return Err(failure.with("program", source.outcome).with("steps", outcome).into());
    }
    let mut previous = program;
    let mut left = reductions(m, lab, program);
    for (index, text) in texts.iter().enumerate() {
        lab.has_room()?;
        let fail = |kind| Failure::new(kind).with("after", previous).with("step", text);
        let entry = Parser::parse(lab, &LEXICON, text, parse::program)
            .map_err(|error| fail("a step does not parse").with("error", error.message))?;
        if (entry == previous) != (index == 0) {
            return Err(fail("only the first step should be what came before").into());
        }
        // Substituted values take steps to evaluate again.
        let run = m.run_cekd(lab, &entry, u64::MAX);
        if let Outcome::Unknown(_) = run.outcome {
            return Ok(Pass::Trivial);
        }
        if run.outcome != source.outcome || !run.answer.is_some_and(|a| continues(lab, answer, a)) {
            return Err(fail("a step has another result").with("expected", answer).into());
        }
        let now = reductions(m, lab, entry);
        if !(now..=now + 1).contains(&left) {
            return Err(fail("a step is not one reduction on").into());
        }
        previous = entry;
        left = now;
    }
    let is_last = match outcome {
        Outcome::Unknown(_) => return Ok(Pass::Trivial),
        Outcome::Value => alike_definitions(lab, previous.0, answer.definitions),
        _ => left == 0,
    };
    if !is_last {
        return Err(Failure::new("the steps end early").with("last step", previous).into());
    }
    Ok(Pass::when(texts.len() > 3))
}

/// How many reductions a program that ends takes, besides those that only drop marks.
fn reductions<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> usize {
    use Rule::*;
    let mut config = Config::load(lab, program);
    let mut outputs = lab.vec();
    let mut count = 0;
    while let Ok((rule, next)) = m.cekd.step(lab, config, &mut outputs) {
        let is_reduction =
            matches!(rule, Top | Ccm | Call | Delta | CarPair | CdrPair | IfTrue | IfFalse | Emit);
        count += usize::from(is_reduction);
        config = next;
    }
    count
}

/// Whether `rest` has the definitions of `whole`, and the end of its output.
fn continues<'a>(lab: &'a Lab, whole: Answer<'a>, rest: Answer<'a>) -> bool {
    let mut outputs = whole.outputs.iter().rev().zip(rest.outputs.iter().rev());
    alike_definitions(lab, whole.definitions, rest.definitions)
        && rest.outputs.len() <= whole.outputs.len()
        && outputs.all(|(a, b)| a.0 == b.0 && alike(lab, a.1, b.1, List::EMPTY))
}

fn alike_definitions<'a>(lab: &'a Lab, left: &[Definition<'a>], right: &[Definition<'a>]) -> bool {
    let mut pairs = left.iter().zip(right);
    left.len() == right.len()
        && pairs.all(|(a, b)| a.name == b.name && alike(lab, a.body, b.body, List::EMPTY))
}

/// Equality up to the names of parameters, of which `bound` pairs those in scope.
fn alike<'a>(lab: &'a Lab, a: Expr<'a>, b: Expr<'a>, bound: List<'a, (Name, Name)>) -> bool {
    deep(|| match (a.kind, b.kind) {
        (Kind::Var(x), Kind::Var(y)) => {
            bound.iter().find(|&(left, right)| left == x || right == y) == Some((x, y))
        }
        (Kind::Lambda(xs, a), Kind::Lambda(ys, b)) => {
            let inner = xs.iter().zip(ys).fold(bound, |all, (&x, &y)| all.push(lab, (x, y)));
            xs.len() == ys.len() && alike(lab, a, b, inner)
        }
        // With each part of `a` replaced by its like in `b`, the two must be the same node.
        (left, right) => {
            let mut parts = lab.vec();
            right.for_each_child(|part| parts.push(part));
            let mut parts = parts.into_iter();
            let mut all_alike = true;
            let replaced = left.map(lab, |part| {
                let other =
                    parts.next().filter(|other| all_alike && alike(lab, part, other, bound));
                all_alike = other.is_some();
                other.unwrap_or(part)
            });
            all_alike && replaced == right
        }
    })
}
