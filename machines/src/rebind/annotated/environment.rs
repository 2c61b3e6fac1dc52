//! Environments, and their compatibility with terms (Definitions 4 and 5).

use super::translations::Rules;
use crate::rebind::{Binder, Kind, Term, Values, Var, alpha_equal};
use crate::{Lab, List, deep};

/// `z ↦ v`, or `z ↦ z`.
pub type Entry<'a> = (Var, Term<'a>);

/// `Φ`, last entry first.
pub type Environment<'a> = List<'a, Entry<'a>>;

/// The variables that are bound around a subterm, nearest first. A `letrec` has its function.
type Binders<'a> = List<'a, (Var, Option<Term<'a>>)>;

/// The environment with these entries, first to last.
pub fn environment_of<'a>(lab: &'a Lab, entries: &[Entry<'a>]) -> Environment<'a> {
    entries.iter().fold(Environment::EMPTY, |phi, &entry| phi.push(lab, entry))
}

/// `Φ(z)`.
pub fn look_up(phi: Environment<'_>, z: Var) -> Option<Term<'_>> {
    phi.iter().find(|&(known, _)| known == z).map(|(_, v)| v)
}

/// Each entry, from the last to the first, with the environment before it.
fn splits(phi: Environment<'_>) -> impl Iterator<Item = (Entry<'_>, Environment<'_>)> {
    std::iter::successors(phi.pop(), |(_, before)| before.pop())
}

/// `Φ ◀` (Definition 4).
pub fn is_well_formed(phi: Environment<'_>) -> bool {
    splits(phi).all(|((x, e), before)| {
        let is_value_or_itself = e.is_value(Values::Construct) || e.kind == Kind::Var(x);
        let looks_back = e.free().iter().all(|&z| z == x || look_up(before, z).is_some());
        is_value_or_itself && looks_back && look_up(before, x).is_none()
    })
}

/// `Φ ◀ a` (Definition 5). It asks nothing of a tagged function whose `letrec` is within `a`.
pub fn is_compatible<'a>(
    rules: &dyn Rules,
    lab: &'a Lab,
    phi: Environment<'a>,
    a: Term<'a>,
) -> bool {
    let fits = |z: Var, function: Term<'a>, around: Binders<'a>| {
        if let Some((_, recursive)) = around.iter().find(|&(known, _)| known == z) {
            return recursive.is_some();
        }
        let Some(((_, v), before)) = splits(phi).find(|&((known, _), _)| known == z) else {
            return false;
        };
        let mu = function.unrolling(lab, lab.alloc(Binder { var: z, ty: None, is_zero: false }));
        !around.iter().any(|(x, _)| function.free().contains(&x))
            && is_compatible(rules, lab, before.push(lab, (z, z.term(lab))), function)
            && alpha_equal(v, rules.image(lab, mu, before))
    };
    is_well_formed(phi)
        && a.free().iter().all(|&z| look_up(phi, z).is_some())
        && all_tags(lab, a, Binders::EMPTY, &fits)
}

/// Whether each tagged function whose `letrec` is within `a` is a copy of that `letrec`'s function.
/// (instrec) makes no other, but no definition of the paper says so.
pub fn has_true_tags<'a>(lab: &'a Lab, a: Term<'a>) -> bool {
    all_tags(lab, a, Binders::EMPTY, &|z, function, around| {
        let Some((_, bound)) = around.iter().find(|&(known, _)| known == z) else { return true };
        let mut between = around.iter().take_while(|&(known, _)| known != z);
        bound.is_some_and(|original| alpha_equal(original, function))
            && !between.any(|(x, _)| function.free().contains(&x))
    })
}

/// Whether `holds` of each `λᶻx.a` in `a`. It gets `z`, the `λ` and the binders around it.
fn all_tags<'a>(
    lab: &'a Lab,
    a: Term<'a>,
    around: Binders<'a>,
    holds: &dyn Fn(Var, Term<'a>, Binders<'a>) -> bool,
) -> bool {
    let mut all = match a.kind {
        Kind::Unrolled(tag, function) => tag.free().iter().all(|&z| holds(z, function, around)),
        _ => true,
    };
    let recursive = if let Kind::Letrec(_, function, _) = a.kind { Some(function) } else { None };
    a.kind.for_each_child(|binder, part| {
        let around = binder.map_or(around, |x| around.push(lab, (x, recursive)));
        all = all && deep(|| all_tags(lab, part, around, holds));
    });
    all
}

/// `a` with binders that differ from one another and from all others, as Definition 8 needs.
pub fn with_distinct_binders<'a>(lab: &'a Lab, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
    let taken = a.free().iter().copied().chain(phi.iter().map(|(z, _)| z));
    let mut last_tag = taken.map(|z| z.tag).max().unwrap_or(0);
    renamed(lab, a, Environment::EMPTY, &mut last_tag)
}

fn renamed<'a>(lab: &'a Lab, a: Term<'a>, names: Environment<'a>, last_tag: &mut u32) -> Term<'a> {
    if let Kind::Var(z) = a.kind {
        return look_up(names, z).unwrap_or(a);
    }
    let mut kind = a.kind;
    let mut inner = names;
    if let Some(x) = kind.binder() {
        *last_tag += 1;
        let var = Var { tag: *last_tag, ..x.var };
        kind = kind.with_binder(lab.alloc(Binder { var, ..*x }));
        inner = names.push(lab, (x.var, var.term(lab)));
    }
    let part = |is_under, part| renamed(lab, part, if is_under { inner } else { names }, last_tag);
    deep(|| kind.map(part)).term(lab)
}
