//! Simpler terms for shrinking to try.

use semoracle_machines::multi::{Kind, Term, Type};
use semoracle_machines::{Lab, Limits, Name, deep};

/// A larger term gets only the edits that the shrinker's own cannot make, as each costs its size.
const SMALL: usize = 80;

/// `e` and simpler terms, with no types on their binders, so that an edit may change those.
pub fn rewrites<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let e = without_binder_types(lab, e);
    let mut all = vec![e, all_by_name(lab, e), without_unused_arguments(lab, e)];
    let edits = if e.size() <= SMALL { edits } else { parameter_edits };
    if e.size() <= Limits::SEARCH.size {
        all.extend(anywhere(lab, e, edits));
    }
    all
}

/// `(λt. t (... (t (λx. x))) 0) (λf. λx. f (f (f x)))`, for each of a few lengths. A program that
/// fails only because it runs long has no edit that keeps it running, but these are small and do.
pub fn loops(lab: &Lab) -> Vec<Term<'_>> {
    let [t, f, x] = ['t', 'f', 'x'].map(Name::letter);
    let variable = |name| Kind::Var(name).term(lab);
    let lambda = |name, body| Kind::Lambda(name, None, body).term(lab);
    let iterate = |name, times, start| (0..times).fold(start, |e, _| variable(name).apply(lab, e));
    let thrice = lambda(f, lambda(x, iterate(f, 3, variable(x))));
    let with_exponent = |exponent| {
        let function = iterate(t, exponent, lambda(x, variable(x)));
        lambda(t, function.apply(lab, Kind::Number(0).term(lab))).apply(lab, thrice)
    };
    (3..=8).map(with_exponent).collect()
}

fn without_binder_types<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
    match deep(|| e.kind.map(|part| without_binder_types(lab, part))) {
        Kind::Lambda(x, _, body) => Kind::Lambda(x, None, body).term(lab),
        kind => kind.term(lab),
    }
}

fn all_by_name<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
    match deep(|| e.kind.map(|part| all_by_name(lab, part))) {
        Kind::Boundary(_, _, inner) => inner,
        kind => kind.term(lab),
    }
}

/// `e` with `0` for each argument of an abstraction that drops it.
fn without_unused_arguments<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
    let kind = deep(|| e.kind.map(|part| without_unused_arguments(lab, part)));
    if let Kind::Apply(function, _) = kind
        && let Kind::Lambda(x, _, body) = function.kind
        && !body.free().contains(&x)
    {
        return function.apply(lab, Kind::Number(0).term(lab));
    }
    kind.term(lab)
}

/// What may replace a term. Capture does no harm: each result is only a candidate.
type Edits = for<'a> fn(&'a Lab, Term<'a>) -> Vec<Term<'a>>;

/// `e` with one of `edits`, anywhere in it.
fn anywhere<'a>(lab: &'a Lab, e: Term<'a>, edits: Edits) -> Vec<Term<'a>> {
    let mut all = edits(lab, e);
    for (index, child) in e.kind.children().enumerate() {
        for edited in deep(|| anywhere(lab, child, edits)) {
            all.push(e.kind.with_child(index, edited).term(lab));
        }
    }
    all
}

fn edits<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let leaves = [Kind::Number(0), Kind::Bottom].map(|leaf| leaf.term(lab));
    let mut all: Vec<_> = e.kind.children().collect();
    all.extend(parameter_edits(lab, e));
    if let Kind::Boundary(_, _, inner) = e.kind
        && let Kind::Boundary(_, _, e) = inner.kind
    {
        all.push(e);
    }
    match e.kind {
        Kind::Apply(function, argument) if let Kind::Lambda(x, _, body) = function.kind => {
            all.push(body.substitute(lab, x, argument))
        }
        Kind::Lambda(x, _, body) if body.free().contains(&x) => {
            all.extend(leaves.map(|leaf| body.substitute(lab, x, leaf)))
        }
        Kind::Lambda(..) | Kind::Number(_) | Kind::Bottom => {}
        _ => all.extend(leaves),
    }
    all
}

/// Leaves out a parameter, and its argument if it has one.
fn parameter_edits<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let function = match e.kind {
        Kind::Apply(function, _) => function,
        Kind::Boundary(_, Type::Arrow(_), _) => e,
        _ => return Vec::new(),
    };
    without_parameter(lab, function, 0).into_iter().collect()
}

/// The function `e` without its parameter at `index`, which the types of its boundaries lose too.
fn without_parameter<'a>(lab: &'a Lab, e: Term<'a>, index: usize) -> Option<Term<'a>> {
    let part = |e, index| deep(|| without_parameter(lab, e, index));
    let kind = match e.kind {
        Kind::Bottom => Kind::Bottom,
        Kind::Lambda(x, _, body) if index == 0 => {
            body.substitute(lab, x, Kind::Bottom.term(lab)).kind
        }
        Kind::Lambda(x, ty, body) => Kind::Lambda(x, ty, part(body, index - 1)?),
        Kind::Apply(function, argument) => Kind::Apply(part(function, index + 1)?, argument),
        Kind::Boundary(outer, ty, inner) => {
            Kind::Boundary(outer, without_argument(lab, ty, index)?, part(inner, index)?)
        }
        Kind::Var(_) | Kind::Number(_) | Kind::Add(..) => return None,
    };
    Some(kind.term(lab))
}

fn without_argument<'a>(lab: &'a Lab, ty: Type<'a>, index: usize) -> Option<Type<'a>> {
    let Type::Arrow(&(takes, gives)) = ty else { return None };
    let Some(index) = index.checked_sub(1) else { return Some(gives) };
    Some(takes.to(lab, deep(|| without_argument(lab, gives, index))?))
}
