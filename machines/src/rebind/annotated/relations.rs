//! The functions and predicates of the appendix on annotated terms. `ι[e]` is `e` itself.

use crate::rebind::context::{evaluated_parts, under_binding};
use crate::rebind::{Binder, Kind, Term, Values, Var, alpha_equal};
use crate::{Lab, List, deep};

/// `ε[a]`.
pub fn erase<'a>(lab: &'a Lab, a: Term<'a>) -> Term<'a> {
    a.transform(&mut |kind| match (kind, kind.binder()) {
        (Kind::Unrolled(_, function), _) => function,
        (_, Some(z)) => kind.with_binder(lab.alloc(Binder { is_zero: false, ..*z })).term(lab),
        _ => kind.term(lab),
    })
}

/// `Φ`, without the variables that it maps to themselves.
type Environment<'a> = List<'a, (Var, Term<'a>)>;

/// `⟦a⟧∅` (Figure A3), for a well-formed `a`.
pub fn substitute_zeros<'a>(lab: &'a Lab, a: Term<'a>) -> Term<'a> {
    image(lab, a, List::EMPTY, &mut |_, _, _| {})
}

/// `∅ ◀ a`, and condition iii of Definition 5 for every tagged function in `a`, under the
/// environment that its context gives.
pub fn is_compatible<'a>(lab: &'a Lab, a: Term<'a>) -> bool {
    let mut is_compatible = a.free().is_empty();
    image(lab, a, List::EMPTY, &mut |z, function, phi| {
        let unrolling =
            function.unrolling(lab, lab.alloc(Binder { var: z, ty: None, is_zero: false }));
        is_compatible &= alpha_equal(close(lab, z.term(lab), phi), close(lab, unrolling, phi));
    });
    is_compatible
}

fn image<'a>(
    lab: &'a Lab,
    a: Term<'a>,
    phi: Environment<'a>,
    at_tag: &mut impl FnMut(Var, Term<'a>, Environment<'a>),
) -> Term<'a> {
    deep(|| match a.kind {
        Kind::Let(z, u, body) if z.is_zero => {
            let value = image(lab, u, phi, at_tag);
            image(lab, body, phi.push(lab, (z.var, value)), at_tag)
        }
        Kind::Letrec(z, function, body) if z.is_zero => {
            let unrolling = function.unrolling(lab, lab.alloc(Binder { is_zero: false, ..*z }));
            image(lab, body, phi.push(lab, (z.var, close(lab, unrolling, phi))), at_tag)
        }
        Kind::Unrolled(tag, function) => {
            for &z in tag.free() {
                at_tag(z, function, phi);
            }
            close(lab, tag, phi)
        }
        Kind::Let(z, bound, body) => {
            let bound = image(lab, bound, phi, at_tag);
            close(lab, Kind::Let(z, bound, body).term(lab), phi)
        }
        // What is under a binder of the program has no annotation.
        Kind::Var(_) | Kind::Lambda(..) | Kind::Letrec(..) => close(lab, a, phi),
        kind => kind.map(|_, part| image(lab, part, phi, at_tag)).term(lab),
    })
}

fn close<'a>(lab: &'a Lab, e: Term<'a>, phi: Environment<'a>) -> Term<'a> {
    let mut used = lab.vec();
    used.extend(e.free().iter().filter_map(|&z| phi.iter().find(|&(known, _)| known == z)));
    e.substitute(lab, &used)
}

/// `wf[a]`, which the paper describes but omits: annotations are only where evaluation has been,
/// and a `let₀` binds a value.
pub fn is_well_formed(a: Term<'_>) -> bool {
    let is_value = |u: Term<'_>| u.is_value(Values::Annotated);
    deep(|| match a.kind {
        Kind::Let(z, u, body) if z.is_zero => {
            is_value(u) && is_well_formed(u) && is_well_formed(body)
        }
        Kind::Letrec(z, function, body) if z.is_zero => is_plain(function) && is_well_formed(body),
        Kind::Let(_, bound, body) => is_well_formed(bound) && is_plain(body),
        Kind::Unrolled(_, function) => is_plain(function),
        Kind::Project(_, part) => is_well_formed(part),
        Kind::Pair(first, second) | Kind::Apply(first, second) => {
            is_well_formed(first)
                && if is_value(first) { is_well_formed(second) } else { is_plain(second) }
        }
        _ => is_plain(a),
    })
}

fn is_plain(a: Term<'_>) -> bool {
    let mut is_all_plain =
        !matches!(a.kind, Kind::Unrolled(..)) && a.kind.binder().is_none_or(|z| !z.is_zero);
    deep(|| a.kind.for_each_child(|_, part| is_all_plain &= is_plain(part)));
    is_all_plain
}

/// `instvar[a]` (Definition 11): the variables that are not under a `λ`.
pub fn instvar(a: Term<'_>) -> usize {
    let mut count = 0;
    match a.kind {
        Kind::Var(_) => count = 1,
        Kind::Lambda(..) | Kind::Unrolled(..) => {}
        kind => deep(|| kind.for_each_child(|_, part| count += instvar(part))),
    }
    count
}

/// `ones(a)`: the `let₁`s and `letrec₁`s.
pub fn ones(a: Term<'_>) -> usize {
    let mut count =
        usize::from(matches!(a.kind, Kind::Let(z, ..) | Kind::Letrec(z, ..) if !z.is_zero));
    deep(|| a.kind.for_each_child(|_, part| count += ones(part)));
    count
}

/// Whether `a` is `E₃.e` for an `e` that `is_wanted`. Definitions 10 and 12 deny this.
pub fn has_in_redex_position(a: Term<'_>, is_wanted: fn(Term<'_>) -> bool) -> bool {
    if is_wanted(a) {
        return true;
    }
    let search = |part| deep(|| has_in_redex_position(part, is_wanted));
    for (_, part) in evaluated_parts(a).into_iter().flatten() {
        if search(part) {
            return true;
        }
        if !part.is_value(Values::Annotated) {
            return false;
        }
    }
    let is_zero = a.kind.binder().is_some_and(|z| z.is_zero);
    is_zero && under_binding(a).is_some_and(|(_, body)| search(body))
}
