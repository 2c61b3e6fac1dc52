//! Lemmas 23, 25 and 30, which split the run of `R[a]` at the result of `a`.
//!
//! Each check gives `None` if the case does not meet a hypothesis.

use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::{Abs, Config, Kind, Term};
use semoracle_machines::{Lab, Name, Outcome};

use super::experiment::{Experiment, FUEL};
use super::lemmas::{WATCHED_STEPS, closed, inside};
use crate::objects::Objects;
use crate::{Failure, Pass, Verdict};

pub fn lemma_23<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (c, context) = closed(lab, case)?;
    Some(same_steps(m, lab, context, &c).and_then(|()| same_result(m, lab, context, &c)))
}

/// Part 1, at each of the first few configurations that `start` reduces to.
fn same_steps<'a>(
    m: &Objects,
    lab: &'a Lab,
    context: Term<'a>,
    start: &Config<'a>,
) -> Result<(), Failure> {
    let mut c = start.clone();
    for _ in 0..WATCHED_STEPS {
        if c.term.is_value() || lab.fits(c.size()).is_err() {
            break;
        }
        let mut alone = m.small_step.successors(lab, &c);
        let whole = inside(lab, context, &c);
        let within = m.small_step.successors(lab, &whole);
        let has_match = |d| within.iter().any(|(_, e)| equivalent(|_| true, &d, e));
        if alone.len() != within.len()
            || !alone.iter().all(|(_, d)| has_match(inside(lab, context, d)))
        {
            let failure = Failure::new("a term takes other steps in a reduction context");
            return Err(failure.with("alone", c).with("in the context", whole));
        }
        let Some((_, next)) = alone.pop() else { break };
        c = next;
    }
    Ok(())
}

/// Part 2.
fn same_result<'a>(m: &Objects, lab: &'a Lab, context: Term<'a>, c: &Config<'a>) -> Verdict {
    let run = |c: &Config<'a>| m.small_step.run(lab, c, FUEL);
    let whole = run(&inside(lab, context, c));
    let mut in_parts = run(c);
    if let (Outcome::Value, Some(d)) = (in_parts.outcome, &in_parts.answer) {
        in_parts = run(&inside(lab, context, d));
    }
    if [whole.outcome, in_parts.outcome].iter().any(|end| matches!(end, Outcome::Unknown(_))) {
        return Ok(Pass::Trivial);
    }
    let results = [whole, in_parts].map(|run| run.answer.filter(|_| run.outcome == Outcome::Value));
    match results {
        [None, None] => Ok(Pass::Trivial),
        [Some(d), Some(e)] if equivalent(|loc| c.store.has(loc), &d, &e) => Ok(Pass::Nontrivial),
        _ => {
            Err(Failure::new("a run does not split at the result in its hole")
                .with("in the hole", c))
        }
    }
}

/// Whether a test passes a term, and whether it passes the term's result. A term with no result
/// counts as failing the second.
#[derive(Clone, Copy)]
struct Passes {
    term: bool,
    result: bool,
}

/// Runs `whole`, and what `resume` makes of the result of `c`. `None` if a run is cut short.
fn passes<'a>(
    m: &Objects,
    lab: &'a Lab,
    whole: &Config<'a>,
    c: &Config<'a>,
    resume: impl Fn(Config<'a>) -> Config<'a>,
) -> Option<Passes> {
    let run = m.big_step.run(lab, c, FUEL);
    let result = match run.answer {
        Some(d) => m.converges(lab, &resume(d))?,
        None if run.outcome == Outcome::Stuck || m.converges(lab, c) == Some(false) => false,
        None => return None,
    };
    Some(Passes { term: m.converges(lab, whole)?, result })
}

/// The test must tell the two sides apart just when it tells their results apart. The proofs get
/// that from each side's passing just when its result does, which is checked too.
fn compare(sides: [Option<Passes>; 2]) -> Verdict {
    if let [Some(left), Some(right)] = sides
        && (left.term == right.term) != (left.result == right.result)
    {
        return Err(Failure::new("a test tells apart only the terms, or only their results"));
    }
    if sides.iter().flatten().any(|side| side.term != side.result) {
        return Err(Failure::new("only one of a term and its result passes a test"));
    }
    Ok(Pass::when(
        sides.iter().all(Option::is_some) && sides.iter().flatten().any(|side| side.term),
    ))
}

pub fn lemma_25<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (first, context) = closed(lab, case)?;
    let other = case.part('B').map_or(first.term, |b| case.test.close(lab, b));
    let second = Config { term: other, store: first.store.clone() };
    let side = |c| passes(m, lab, &inside(lab, context, &c), &c, |d| inside(lab, context, &d));
    Some(compare([first, second].map(side)))
}

pub fn lemma_30<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Option<Verdict> {
    let (c, _) = closed(lab, case)?;
    let a = case.part('A')?;
    let first = case.part('R')?;
    let contexts = [first, case.part('Q').unwrap_or(first)];
    if !contexts.iter().all(|context| context.is_reduction_context()) {
        return None;
    }
    let text = case.to_string();
    let x = Name::letter('x').fresh(|x| text.contains(&x.to_string()));
    let side = |context: Term<'a>| {
        let body = case.test.of(lab, context.plug(lab, Kind::Var(x).term(lab))).term;
        let resume =
            |d: Config<'a>| Config { term: Abs { param: x, body }.instantiate(lab, d.term), ..d };
        passes(m, lab, &case.test.of(lab, context.plug(lab, a)), &c, resume)
    };
    Some(compare(contexts.map(side)))
}
