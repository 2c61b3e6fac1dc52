//! Simpler terms for shrinking to try.

use semoracle_machines::multi::{Kind, Term};
use semoracle_machines::{Lab, deep};

/// `e` and simpler terms, with no types on their binders, so that an edit may change those.
pub fn rewrites<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let e = without_binder_types(lab, e);
    std::iter::once(e).chain(edits(lab, e)).collect()
}

fn without_binder_types<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
    match deep(|| e.kind.map(|part| without_binder_types(lab, part))) {
        Kind::Lambda(x, _, body) => Kind::Lambda(x, None, body).term(lab),
        kind => kind.term(lab),
    }
}

/// `e` with one edit, anywhere in it. Capture does no harm: each result is only a candidate.
fn edits<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let leaves = [Kind::Number(0), Kind::Bottom].map(|leaf| leaf.term(lab));
    let mut all: Vec<_> = e.kind.children().collect();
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
    for (index, child) in e.kind.children().enumerate() {
        for edited in deep(|| edits(lab, child)) {
            all.push(e.kind.with_child(index, edited).term(lab));
        }
    }
    all
}
