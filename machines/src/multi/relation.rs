//! The logical relations of Figure 7, and pure equivalence, decided at types of order 2 or less.
//!
//! Without addition, a function of numbers can only evaluate some arguments and then return one of
//! them, a numeral or `↑`. Nothing inspects a numeral, so a new one stands for them all. That leaves
//! finitely many arguments to try, and by the context lemma no other context tells more.

use super::Language::{ByName, ByValue};
use super::environment::{self, Rules as _};
use super::typing::Signature;
use super::{Embedding, Kind, Language, Term, Type};
use crate::{Lab, Name, Outcome};

/// The most argument lists to try, the most arguments of an argument, and the steps for each.
const MOST_TESTS: usize = 20_000;
const WIDEST: u32 = 6;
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
    let ((left, ty), (right, _)) = (signature.lift(lab, terms[0])?, signature.lift(lab, terms[1])?);
    let (both, mut largest) = (left.apply(lab, right), 0);
    both.has(&mut |kind| {
        largest = if let Kind::Number(n) = kind { n.max(largest) } else { largest };
        false
    });
    if both.has_addition() || relation == Relation::Pure && both.has_boundary() {
        return None;
    }
    let language = signature.language;
    let numerals = (1..).map(|index| largest.checked_add(index));
    let candidates = ty
        .arguments()
        .zip(numerals)
        .map(|(ty, numeral)| arguments(lab, relation, language, ty, numeral?));
    let candidates = candidates.collect::<Option<Vec<_>>>()?;
    candidates
        .iter()
        .try_fold(1_usize, |tests, each| tests.checked_mul(each.len()))
        .filter(|&tests| tests <= MOST_TESTS)?;
    lab.quietly(|| agree(lab, language, [left, right], &candidates))
}

fn agree<'a>(
    lab: &'a Lab,
    language: Language,
    terms: [Term<'a>; 2],
    candidates: &[Vec<Term<'a>>],
) -> Option<bool> {
    let result = |e: Term<'a>| {
        let program = match (language, candidates) {
            (ByName, _) => e,
            (ByValue, []) => cross(lab, ByName, e),
            (ByValue, _) => cross(lab, ByName, after(lab, e, Kind::Number(0).term(lab))),
        };
        let run = environment::Paper.run(lab, Embedding::Second, program, FUEL);
        (!matches!(run.outcome, Outcome::Unknown(_))).then_some(run.answer)
    };
    // Only call by value sees whether a function is reached.
    if language == ByValue || candidates.is_empty() {
        match (result(terms[0])?, result(terms[1])?) {
            (left, right) if left != right => return Some(false),
            (None, _) => return Some(true),
            _ => {}
        }
    }
    let Some((first, rest)) = candidates.split_first() else { return Some(true) };
    for argument in first {
        if !agree(lab, language, terms.map(|e| e.apply(lab, argument)), rest)? {
            return Some(false);
        }
    }
    Some(true)
}

/// One argument for each behaviour of `ℕ → ... → ℕ`.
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
    let name = |index| Name::letter('x').numbered(index);
    let variable = |index| Kind::Var(name(index)).term(lab);
    let function = |arity, body| {
        (0..arity)
            .rfold(body, |body, index| Kind::Lambda(name(index), Some(Type::Nat), body).term(lab))
    };
    let (bottom, results) =
        (Kind::Bottom.term(lab), (0..arity).map(variable).chain([Kind::Number(numeral).term(lab)]));
    let forcing = |forced: u32, result| {
        let indexes = (0..arity).filter(|index| forced & 1 << index != 0);
        indexes.fold(result, |rest, index| {
            cross(
                lab,
                ByName,
                after(lab, cross(lab, ByValue, variable(index)), cross(lab, ByValue, rest)),
            )
        })
    };
    Some(match language {
        ByValue => results
            .map(|result| function(arity, result))
            .chain((1..=arity).map(|taken| function(taken, bottom)))
            .collect(),
        ByName => {
            let subsets = if relation == Relation::Pure { 1 } else { 1 << arity };
            let bodies =
                results.flat_map(|result| (0..subsets).map(move |forced| forcing(forced, result)));
            bodies.chain([bottom]).map(|body| function(arity, body)).collect()
        }
    })
}

fn cross<'a>(lab: &'a Lab, outer: Language, e: Term<'a>) -> Term<'a> {
    Kind::Boundary(outer, Type::Nat, e).term(lab)
}

/// `(λ_. rest) first`, in call by value.
fn after<'a>(lab: &'a Lab, first: Term<'a>, rest: Term<'a>) -> Term<'a> {
    Kind::Lambda(Name::UNUSED, None, rest).term(lab).apply(lab, first)
}
