//! The logical relations of Figure 7, and pure equivalence, decided at types of order 2 or less.
//!
//! Without addition, a function of numbers can only evaluate some arguments and then return one of
//! them, a numeral or `↑`. Nothing inspects a numeral, so a new one stands for them all. That
//! leaves finitely many arguments to try, and by the context lemma no other context tells more.

use super::Language::{ByName, ByValue};
use super::environment::{self, Rules as _};
use super::{Embedding, Kind, Language, Signature, Term, Type};
use crate::{Lab, Name, Outcome, Run};

/// The most argument lists to try.
const MOST_TESTS: usize = 20_000;
/// The most arguments that an argument may take.
const WIDEST: u32 = 6;
/// The steps for each test.
const FUEL: u64 = 100_000;

/// Which arguments two terms are applied to.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    /// The closed normal forms of Λn.
    Pure,
    /// Those of the second embedding, in the language of the terms.
    Logical,
}

/// Whether terms without addition are related; `None` if that cannot be decided here.
pub fn relates<'a>(
    lab: &'a Lab,
    relation: Relation,
    signature: &Signature<'a>,
    terms: [Term<'a>; 2],
) -> Option<bool> {
    let run = |program| environment::Paper.run(lab, Embedding::Second, program, FUEL);
    relates_by(lab, &run, relation, signature, terms)
}

/// Gives the result of a program of type `ℕ`.
pub type Runner<'r, 'a> = &'r dyn Fn(Term<'a>) -> Run<Term<'a>>;

/// Like [`relates`], where `runner` says what each test gives.
pub fn relates_by<'a>(
    lab: &'a Lab,
    runner: Runner<'_, 'a>,
    relation: Relation,
    signature: &Signature<'a>,
    terms: [Term<'a>; 2],
) -> Option<bool> {
    let (left, ty) = signature.lift(lab, terms[0])?;
    let (right, _) = signature.lift(lab, terms[1])?;
    let terms = [left, right];
    if terms.iter().any(|e| e.has_addition()) {
        return None;
    }
    if relation == Relation::Pure && terms.iter().any(|e| e.has_boundary()) {
        return None;
    }
    // Each argument gets a numeral of its own, which neither term has.
    let mut numeral = largest_numeral(left).max(largest_numeral(right));
    let mut candidates = Vec::new();
    for takes in ty.arguments() {
        numeral = numeral.checked_add(1)?;
        candidates.push(arguments(lab, relation, signature.language, takes, numeral)?);
    }
    let tests = candidates.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if tests > MOST_TESTS {
        return None;
    }
    lab.quietly(|| agree(lab, runner, signature.language, terms, &candidates))
}

fn largest_numeral(e: Term<'_>) -> u64 {
    let mut largest = 0;
    e.walk(&mut |kind| {
        if let Kind::Number(n) = kind {
            largest = largest.max(n);
        }
    });
    largest
}

/// Whether the terms behave alike on every list that has one of `candidates` for each argument.
/// `None` if a run hits a limit.
fn agree<'a>(
    lab: &'a Lab,
    runner: Runner<'_, 'a>,
    language: Language,
    terms: [Term<'a>; 2],
    candidates: &[Vec<Term<'a>>],
) -> Option<bool> {
    let run = |e: Term<'a>| {
        let program = match (language, candidates) {
            (ByName, _) => e,
            (ByValue, []) => cross(lab, ByName, e),
            (ByValue, _) => cross(lab, ByName, after(lab, e, Kind::Number(0).term(lab))),
        };
        let run = runner(program);
        if matches!(run.outcome, Outcome::Unknown(_)) { None } else { Some(run) }
    };
    // Only call by value sees whether a function is reached.
    if language == ByValue || candidates.is_empty() {
        let left = run(terms[0])?;
        let right = run(terms[1])?;
        if left.outcome != right.outcome || left.answer != right.answer {
            return Some(false);
        }
        // Both fail, whatever arguments follow.
        if left.answer.is_none() {
            return Some(true);
        }
    }
    let Some((first, rest)) = candidates.split_first() else { return Some(true) };
    for argument in first {
        if !agree(lab, runner, language, terms.map(|e| e.apply(lab, argument)), rest)? {
            return Some(false);
        }
    }
    Some(true)
}

/// One argument for each behaviour of `ℕ → ... → ℕ`. `None` if `ty` is not of that form, or is
/// too wide.
fn arguments<'a>(
    lab: &'a Lab,
    relation: Relation,
    language: Language,
    ty: Type<'a>,
    numeral: u64,
) -> Option<Vec<Term<'a>>> {
    let arity = ty.arguments().count() as u32;
    if arity > WIDEST || ty.arguments().any(|takes| takes != Type::Nat) {
        return None;
    }
    let bottom = Kind::Bottom.term(lab);
    let parameters = (0..arity).map(|index| Kind::Var(parameter(index)).term(lab));
    let results = parameters.chain([Kind::Number(numeral).term(lab)]);
    let mut all = Vec::new();
    match language {
        // It returns a result, or fails once it has some number of its arguments.
        ByValue => {
            all.extend(results.map(|result| function(lab, arity, result)));
            all.extend((1..=arity).map(|taken| function(lab, taken, bottom)));
        }
        // It evaluates a subset of its arguments and returns a result, or it fails. Without a
        // boundary, that subset is empty.
        ByName => {
            let subsets = if relation == Relation::Pure { 1 } else { 1 << arity };
            for result in results {
                for subset in 0..subsets {
                    all.push(function(lab, arity, forcing(lab, arity, subset, result)));
                }
            }
            all.push(function(lab, arity, bottom));
        }
    }
    Some(all)
}

fn parameter(index: u32) -> Name {
    Name::letter('x').numbered(index)
}

/// `λx0 ... . body`, with `arity` parameters.
fn function<'a>(lab: &'a Lab, arity: u32, body: Term<'a>) -> Term<'a> {
    (0..arity)
        .rfold(body, |body, index| Kind::Lambda(parameter(index), Some(Type::Nat), body).term(lab))
}

/// A call-by-name term that evaluates each parameter whose bit is set in `subset`, then `result`.
fn forcing<'a>(lab: &'a Lab, arity: u32, subset: u32, result: Term<'a>) -> Term<'a> {
    let mut term = result;
    for index in (0..arity).filter(|index| subset & (1 << index) != 0) {
        let forced = cross(lab, ByValue, Kind::Var(parameter(index)).term(lab));
        term = cross(lab, ByName, after(lab, forced, cross(lab, ByValue, term)));
    }
    term
}

fn cross<'a>(lab: &'a Lab, outer: Language, e: Term<'a>) -> Term<'a> {
    Kind::Boundary(outer, Type::Nat, e).term(lab)
}

/// `(λ_. rest) first`, in call by value.
fn after<'a>(lab: &'a Lab, first: Term<'a>, rest: Term<'a>) -> Term<'a> {
    Kind::Lambda(Name::UNUSED, None, rest).term(lab).apply(lab, first)
}
