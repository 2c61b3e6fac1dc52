//! Section 5: the resolution of labels is correct.

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::objects::{Probes, open_term, tail};
use semoracle_machines::objects::equality::alpha_equal;
use semoracle_machines::objects::resolve::{self, Rules as _, Scope, layout};
use semoracle_machines::objects::{Config, Dialect, Term};
use semoracle_machines::{Lab, Name, constant, separated};

use super::experiment::{Experiment, Tests};
use super::layouts::Partly;
use super::{OpenTerms, read};
use crate::objects::cases::Configs;
use crate::objects::claims::cite;
use crate::objects::{Objects, fuel, step_bound};
use crate::{Claim, Failure, Pass, Runs, Verdict};

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<OpenTerms>("objects/example-5.3", |_, _| EXAMPLES[2].term, example)
            .states(
                cite("section 5.3"),
                "Every label within a pair is resolved, and so is the first of two swaps.",
            )
            .kills("resolve-select-keeps-layout")
            .fixed(),
        Claim::new::<OpenTerms>("objects/lemma-31", any_term, lemma_31)
            .states(
                cite("Lemma 31"),
                "The resolution relation relates a term to what resolve makes of it, at the \
                 same layout.",
            )
            .kills("resolve-let-has-bound-layout")
            .cases(25_000),
        Claim::new::<Configs>("objects/proposition-15", tail::config, proposition_15)
            .states(
                cite("Proposition 15"),
                "Related configurations (here, one and its wholly or partly resolved form) \
                 evaluate to related results, and keep a known layout.",
            )
            .kills("resolve-select-keeps-layout"),
        Claim::new::<Experiment>("objects/theorem-5", resolvable, theorem_5)
            .states(cite("Theorem 5"), "A term is equivalent to what resolve makes of it.")
            .kills("resolve-select-keeps-layout")
            .cases(20_000),
    ]
}

const PAIR: &str = "[fst = ς(s) x, snd = ς(s) y, \
                    swap = ς(s) let x = s.fst in let y = s.snd in (s.fst ⇐ ς(t) y).snd ⇐ ς(t) x]";
const RESOLVED: &str = "[fst = ς(s) x, snd = ς(s) y, \
                        swap = ς(s) let x = s.1 in let y = s.2 in (s.1 ⇐ ς(t) y).2 ⇐ ς(t) x]";

/// A term, and what section 5.3 says that `resolve` gives for it.
struct Example {
    term: Term<'static>,
    resolved: Term<'static>,
    layout: &'static [Name],
}

/// A pair that is swapped not at all, once and twice.
static EXAMPLES: LazyLock<[Example; 3]> = LazyLock::new(|| {
    constant(|lab| {
        let example = |selects, resolved_selects, layout| Example {
            term: read(lab, &format!("{PAIR}{selects}")),
            resolved: read(lab, &format!("{RESOLVED}{resolved_selects}")),
            layout,
        };
        let labels = &*lab.copy(&["fst", "snd", "swap"].map(Name::new));
        [
            example("", "", labels),
            example(".swap", ".3", &[]),
            example(".swap.swap", ".3.swap", &[]),
        ]
    })
});

fn example<'a>(m: &Objects, lab: &'a Lab, _: &Term<'a>) -> Verdict {
    for example in EXAMPLES.iter() {
        let (found, layout) = m.resolver.resolve(Scope::new(lab, None), example.term);
        if !alpha_equal(found, example.resolved) || layout != example.layout {
            return Err(Failure::new("the example resolves differently")
                .with("paper", example.resolved)
                .with("resolve", shown(found, layout)));
        }
    }
    Ok(Pass::Nontrivial)
}

fn shown(a: Term<'_>, layout: &[Name]) -> String {
    format!("{a} : [{}]", separated(layout, ", "))
}

/// The lemma is about any environment, so the variables take turns at having each layout.
fn lemma_31<'a>(m: &Objects, lab: &'a Lab, a: &Term<'a>) -> Verdict {
    let layouts = ["ml", "", "lmn"].map(|labels| {
        let labels: Vec<_> = labels.chars().map(Name::letter).collect();
        &*lab.copy(&labels)
    });
    let mut pass = Pass::Trivial;
    for turn in 0..layouts.len() {
        let bindings = ['x', 'y', 'z'].into_iter().zip(layouts.into_iter().cycle().skip(turn));
        let scope = bindings
            .fold(Scope::new(lab, None), |scope, (x, of_x)| scope.with(Name::letter(x), of_x));
        let (resolved, layout) = m.resolver.resolve(scope, a);
        if m.relation.terms(scope, a, resolved) != Some(layout) {
            let failure = Failure::new("the judgment is not derivable");
            return Err(failure.with("resolve", shown(resolved, layout)));
        }
        if !alpha_equal(a, resolved) {
            pass = Pass::Nontrivial;
        }
    }
    Ok(pass)
}

/// Both parts at once, for `c` with some of its labels resolved and with all that can be.
fn proposition_15<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>) -> Verdict {
    stays_related(m, lab, c, &Partly.config(lab, c))?;
    stays_related(m, lab, c, &m.resolver.config(lab, c))
}

/// The pair is related unless `resolve` or the relation is broken, which counts as a failure too.
fn stays_related<'a>(m: &Objects, lab: &'a Lab, c: &Config<'a>, resolved: &Config<'a>) -> Verdict {
    let Some(before) = m.relation.configs(lab, c, resolved) else {
        let failure = Failure::new("a configuration is not related to its resolved form");
        return Err(failure.with("resolved", resolved));
    };
    let evaluate = |c| move |fuel| m.big_step.run(lab, c, fuel);
    let runs = Runs::of(
        fuel::of(c),
        |run| step_bound(c.size(), run),
        &[("as written", &evaluate(c)), ("resolved", &evaluate(resolved))],
    );
    let keeps_layouts = |d: &Config<'a>| {
        c.store
            .iter()
            .all(|(loc, o)| d.store.get(loc).is_some_and(|p| layout(lab, o) == layout(lab, p)))
    };
    let pass = runs.agree(|d, e| {
        let after = m.relation.configs(lab, d, e);
        keeps_layouts(d) && after.is_some_and(|after| before.is_empty() || before == after)
    })?;
    Ok(if alpha_equal(c.term, resolved.term) { Pass::Trivial } else { pass })
}

fn theorem_5<'a>(m: &Objects, lab: &'a Lab, case: &Experiment<'a>) -> Verdict {
    let Some(a) = case.part('A') else { return Ok(Pass::Discarded) };
    let (resolved, _) = m.resolver.resolve(Scope::new(lab, None), a);
    m.equate(lab, case, Dialect::FULL, Some([a, resolved]))
}

fn any_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
    if choices.chance(30) { tail::program(lab, choices) } else { open_term(lab, choices, 40) }
}

/// An open term that is likely to have a label to resolve.
pub fn resolvable_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
    match choices.chance(50) {
        false => open_term(lab, choices, 25),
        true => {
            let mut probes = Probes::new(lab, choices, Dialect::FUNCTIONS);
            let atoms = probes.variables(&[]);
            let context = probes.reduction_context(atoms, 3);
            let object = probes.literal(atoms, 2);
            context.plug(lab, object)
        }
    }
}

fn resolvable<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Experiment<'a> {
    let a = resolvable_term(lab, choices);
    let sides = [a, resolve::Paper.resolve(Scope::new(lab, None), a).0];
    Experiment::aimed(lab, choices, vec![('A', a)], sides, Dialect::FULL, Tests::Either)
}
