//! Simpler terms for shrinking to try, which change several places at once so that types still fit.

use semoracle_machines::multi_effects::{Kind, Operator, Term};
use semoracle_machines::{Lab, Limits, Name, deep};

/// None for a term that is too large for a search, as each costs up to its size.
pub fn rewrites<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    if e.size() <= Limits::SEARCH.size { anywhere(lab, e) } else { Vec::new() }
}

/// `e` with one edit, anywhere in it. Capture does no harm: each result is only a candidate.
fn anywhere<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let mut all: Vec<Term<'a>> = Vec::new();
    for edited in edits_at_root(lab, e) {
        all.push(lab.alloc(edited));
    }
    for (index, child) in e.children().into_iter().enumerate() {
        for edited in deep(|| anywhere(lab, child)) {
            let mut indexes = 0..;
            let kind = e.map(|old| if indexes.next() == Some(index) { edited } else { old });
            all.push(lab.alloc(kind));
        }
    }
    all
}

fn edits_at_root<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Kind<'a>> {
    let mut edits = Vec::new();
    if let Kind::Let(Name::UNUSED, _, rest) = *e {
        edits.push(*rest);
    }
    match *e {
        // `(a; b); c` becomes `a; c` or `a; (b; c)`.
        Kind::Let(Name::UNUSED, &Kind::Let(x, first, second), rest) => {
            edits.push(Kind::Let(Name::UNUSED, first, rest));
            edits.push(Kind::Let(x, first, lab.alloc(Kind::Let(Name::UNUSED, second, rest))));
        }
        // One thread spawns the next.
        Kind::Let(Name::UNUSED, first @ Kind::Prefix(Operator::Spawn, _), rest) => {
            edits.push(*in_last_thread(lab, first, rest));
            if let Kind::Let(Name::UNUSED, next, last) = *rest {
                edits.push(Kind::Let(Name::UNUSED, in_last_thread(lab, first, next), last));
            }
        }
        Kind::Let(Name::UNUSED, ..) => {}
        // The cell shows what an action's result did. That takes more nodes, so an edit comes too.
        Kind::Let(x, cell @ Kind::Prefix(Operator::Ref, _), Kind::Prefix(Operator::Perform, e)) => {
            let read = lab.alloc(Kind::Prefix(Operator::Read, lab.alloc(Kind::Var(x))));
            for edited in deep(|| anywhere(lab, e)) {
                edits.push(Kind::Let(x, cell, lab.alloc(Kind::Let(Name::UNUSED, edited, read))));
            }
        }
        Kind::Let(x, bound, body) => edits.push(*substitute(lab, body, x, bound)),
        // What is inside must stay closed, so a boundary can be in the way of making a call.
        Kind::Prefix(Operator::Boundary, inner) => edits.push(*inner),
        Kind::Apply(function, argument) => {
            edits.extend(without_first_parameter(lab, function, argument));
            if let Kind::Lambda(x, _, body) = *function {
                edits.push(Kind::Let(x, argument, body));
            }
        }
        _ => {}
    }
    edits
}

/// `spawn (... (spawn e))`, with `work` in the place of `e`.
fn in_last_thread<'a>(lab: &'a Lab, spawns: Term<'a>, work: Term<'a>) -> Term<'a> {
    let Kind::Prefix(Operator::Spawn, body) = *spawns else { return work };
    lab.alloc(Kind::Prefix(Operator::Spawn, deep(|| in_last_thread(lab, body, work))))
}

/// `function argument` with that call made, also through a boundary.
fn without_first_parameter<'a>(
    lab: &'a Lab,
    function: Term<'a>,
    argument: Term<'a>,
) -> Option<Kind<'a>> {
    match *function {
        Kind::Lambda(x, _, body) => Some(*substitute(lab, body, x, argument)),
        Kind::Prefix(Operator::Boundary, inner) => {
            let call = without_first_parameter(lab, inner, argument)?;
            Some(Kind::Prefix(Operator::Boundary, lab.alloc(call)))
        }
        _ => None,
    }
}

fn substitute<'a>(lab: &'a Lab, e: Term<'a>, x: Name, new: Term<'a>) -> Term<'a> {
    match *e {
        Kind::Var(y) if y == x => new,
        Kind::Lambda(y, ..) if y == x => e,
        Kind::Let(y, bound, body) if y == x => {
            lab.alloc(Kind::Let(y, deep(|| substitute(lab, bound, x, new)), body))
        }
        kind => lab.alloc(kind.map(|part| substitute(lab, part, x, new))),
    }
}
