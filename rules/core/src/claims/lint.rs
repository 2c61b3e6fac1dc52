//! Rules that compile, but cannot be what was meant.

use crate::model::{Fault, Model, Pattern, PremiseKind, Relation, RelationKind, Rule, Statement};

pub fn suspects(model: &Model) -> Vec<Fault> {
    let mut faults = Vec::new();
    let holds = derivable(model);
    for relation in &model.relations {
        for (index, rule) in relation.rules.iter().enumerate() {
            let cannot_fire =
                |why: String| Fault::new(&rule.span, format!("this rule cannot fire: {why}"));
            if let Some(needed) = needs(rule).into_iter().find(|&needed| !holds[needed]) {
                let why = format!(
                    "it needs `{}`, which has no finite derivation",
                    model.relations[needed].name
                );
                faults.push(cannot_fire(why).help("add a rule that does not need it"));
            } else if let Some(earlier) =
                relation.rules[..index].iter().find(|it| hides(model, relation, it, rule))
            {
                let why = format!("an earlier clause ({}) takes all its cases", earlier.name);
                faults.push(
                    cannot_fire(why)
                        .help("the first clause that fits wins, so put this one before it"),
                );
            }
        }
    }
    for theorem in &model.theorems {
        if let Statement::Implies(goal, _) = &theorem.statement
            && let (true, Some(first)) = (goal.premises.is_empty(), goal.variables.first())
        {
            let message =
                format!("`{}` occurs only below the line, so one instance will do", first.name);
            faults.push(
                Fault::new(&first.span, message)
                    .help(format!("to mean every one, write `for all {}` above it", first.name)),
            );
        }
    }
    faults
}

/// The relations without which a rule cannot be applied.
fn needs(rule: &Rule) -> Vec<usize> {
    let mut needed = Vec::new();
    let mut note = |pattern: &Pattern, depth: usize| {
        if let (Pattern::Call(function, _), 0) = (pattern, depth) {
            needed.push(*function);
        }
    };
    for place in &rule.conclusion {
        place.visit(0, &mut note);
    }
    needed.extend(rule.premises.iter().filter_map(|premise| match premise.kind {
        PremiseKind::Holds(relation, _) => Some(relation),
        _ => None,
    }));
    needed
}

/// By relation: whether anything can be derived of it, whatever the terms.
fn derivable(model: &Model) -> Vec<bool> {
    let needs: Vec<Vec<_>> =
        model.relations.iter().map(|it| it.rules.iter().map(needs).collect()).collect();
    let mut holds = vec![false; needs.len()];
    while let Some(next) = (0..needs.len())
        .find(|&id| !holds[id] && needs[id].iter().any(|needed| needed.iter().all(|&it| holds[it])))
    {
        holds[next] = true;
    }
    holds
}

/// Whether `earlier` is a clause that always succeeds where `later` matches.
fn hides(model: &Model, relation: &Relation, earlier: &Rule, later: &Rule) -> bool {
    if relation.kind != RelationKind::Function || !earlier.premises.is_empty() {
        return false;
    }
    let mut seen = Vec::new();
    !earlier.conclusion.iter().any(|place| place.any(Pattern::is_computed))
        && relation.inputs().all(|at| {
            let whole = Some(relation.places[at].class);
            covers(
                model,
                (earlier, &earlier.conclusion[at]),
                (later, &later.conclusion[at]),
                whole,
                &mut seen,
            )
        })
}

fn covers(
    model: &Model,
    wide: (&Rule, &Pattern),
    narrow: (&Rule, &Pattern),
    whole: Option<usize>,
    seen: &mut Vec<usize>,
) -> bool {
    match (wide.1, narrow.1) {
        (Pattern::Anything, _) => true,
        (Pattern::Variable(variable), _) if seen.contains(variable) => false,
        (Pattern::Variable(variable), other) => {
            seen.push(*variable);
            let own = other.variable().map(|it| narrow.0.variables[it].class);
            let mut classes = own.into_iter().chain(whole);
            classes.any(|class| model.language.is_within(class, wide.0.variables[*variable].class))
        }
        (Pattern::Atom(one), Pattern::Atom(other)) => one == other,
        (Pattern::Form(head, parts), Pattern::Form(other, others)) if head == other => parts
            .iter()
            .zip(others)
            .all(|(one, other)| covers(model, (wide.0, one), (narrow.0, other), None, seen)),
        _ => false,
    }
}
