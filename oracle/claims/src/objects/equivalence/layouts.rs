//! Section 5.4: the resolution relation is kept by substitution and by reduction contexts.
//!
//! The related terms are `A` and its wholly or partly resolved form. The store and the substitution
//! are those of the case's test.

use semoracle_generators::Choices;
use semoracle_generators::objects::Probes;
use semoracle_machines::objects::equality::alpha_equal;
use semoracle_machines::objects::resolve::{self, Access, Layout, Rules, Scope, layout};
use semoracle_machines::objects::{Config, Dialect, Kind, Selector, Term, Test};
use semoracle_machines::{Lab, Name};

use super::experiment::{Experiment, Tests};
use super::resolution::resolvable_term;
use crate::objects::Objects;
use crate::objects::claims::cite;
use crate::{Claim, Failure, Pass, Verdict};

const CASES: u64 = 5_000;

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<Experiment>("objects/lemma-32", term_in_test, lemma_32)
            .states(
                cite("Lemma 32"),
                "Related terms stay related, at the same layout, if a variable gives way to a \
                 location of its layout.",
            )
            .kills("substitution-ignores-shadowing")
            .cases(CASES),
        Claim::new::<Experiment>("objects/lemma-33", term_in_context, lemma_33)
            .states(cite("Lemma 33"), "Related terms stay related in a static reduction context.")
            .kills("relation-must-resolve")
            .cases(CASES),
        Claim::new::<Experiment>("objects/lemma-34", term_in_test, lemma_34)
            .states(
                cite("Lemma 34"),
                "Related terms stay related, and keep a known layout, if variables of unknown \
                 layout give way to locations.",
            )
            .kills("relation-must-resolve")
            .cases(CASES),
    ]
}

/// Resolves only some labels, as the relation allows: for a select those at odd offsets, and for an
/// update those at even ones.
pub struct Partly;

impl Rules for Partly {
    fn selector(&self, lab: &Lab, layout: Layout<'_>, p: Selector, access: Access) -> Selector {
        match resolve::Paper.selector(lab, layout, p, access) {
            Selector::Offset(j) if j.is_multiple_of(2) == matches!(access, Access::Select) => p,
            resolved => resolved,
        }
    }
}

fn term_in_test<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Experiment<'a> {
    let a = resolvable_term(lab, choices);
    Experiment::aimed(lab, choices, vec![('A', a)], [a, a], Dialect::OFFSETS, Tests::Ciu)
}

fn term_in_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Experiment<'a> {
    let a = resolvable_term(lab, choices);
    let mut probes = Probes::new(lab, choices, Dialect::FULL);
    let context = probes.reduction_context(probes.variables(&[]), 3);
    let hole = Kind::Var(Name::HOLE).term(lab);
    Experiment { parts: vec![('A', a), ('R', context)], test: Test(Config::of(lab, hole)) }
}

/// Has `check` look at each resolved form of `a` that is related to it, with its layout.
fn for_related<'a>(
    m: &Objects,
    scope: Scope<'a, '_>,
    a: Term<'a>,
    check: impl Fn(Term<'a>, Layout<'a>) -> Result<(), Failure>,
) -> Verdict {
    let mut pass = Pass::Discarded;
    for (resolved, _) in [Partly.resolve(scope, a), m.resolver.resolve(scope, a)] {
        if let Some(layout) = m.relation.terms(scope, a, resolved) {
            check(resolved, layout)?;
            pass = Pass::when(!alpha_equal(a, resolved));
        }
    }
    Ok(pass)
}

fn unrelated(kind: &str, [left, right]: [Term<'_>; 2]) -> Failure {
    Failure::new(kind).with("as written", left).with("resolved", right)
}

/// Each variable of `a` that the test sends to a location, with that location and its layout.
fn located<'a>(lab: &'a Lab, test: &Test<'a>, a: Term<'a>) -> Vec<(Name, Term<'a>, Layout<'a>)> {
    let binding = |x| {
        let value = test.close(lab, Kind::Var(x).term(lab));
        Some((x, value, layout(lab, test.0.store.get(value.loc()?)?)))
    };
    a.variables().into_iter().filter_map(binding).collect()
}

/// The variables give way one by one, so all but the first time the terms have locations too.
fn lemma_32<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Verdict {
    let Some(a) = case.part('A') else { return Ok(Pass::Discarded) };
    let bindings = located(lab, &case.test, a);
    let scope_from = |first: usize| {
        let outermost = Scope::new(lab, Some(&case.test.0.store));
        bindings[first..].iter().fold(outermost, |scope, &(x, _, of_x)| scope.with(x, of_x))
    };
    let pass = for_related(m, scope_from(0), a, |resolved, before| {
        let mut pair = [a, resolved];
        for (index, &(x, loc, _)) in bindings.iter().enumerate() {
            pair = pair.map(|side| m.substitution.substitute(lab, side, x, loc));
            if m.relation.terms(scope_from(index + 1), pair[0], pair[1]) != Some(before) {
                return Err(unrelated("the instances are not related at that layout", pair));
            }
        }
        Ok(())
    })?;
    Ok(if bindings.is_empty() { Pass::Trivial } else { pass })
}

fn lemma_33<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Verdict {
    let context = case.part('R').filter(|context| context.is_reduction_context());
    let (Some(a), Some(context)) = (case.part('A'), context) else { return Ok(Pass::Discarded) };
    let scope = Scope::new(lab, None);
    for_related(m, scope, a, |resolved, _| {
        let pair = [a, resolved].map(|side| context.plug(lab, side));
        match m.relation.terms(scope, pair[0], pair[1]) {
            Some(_) => Ok(()),
            None => Err(unrelated("the terms are not related in the context", pair)),
        }
    })
}

fn lemma_34<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Verdict {
    let Some(a) = case.part('A') else { return Ok(Pass::Discarded) };
    if located(lab, &case.test, a).len() != a.variables().len() {
        return Ok(Pass::Discarded);
    }
    for_related(m, Scope::new(lab, None), a, |resolved, before| {
        let pair = [a, resolved].map(|side| case.test.close(lab, side));
        match m.relation.terms(Scope::new(lab, Some(&case.test.0.store)), pair[0], pair[1]) {
            Some(after) if before.is_empty() || before == after => Ok(()),
            Some(_) => Err(unrelated("a known layout changes", pair)),
            None => Err(unrelated("the instances are not related", pair)),
        }
    })
}
