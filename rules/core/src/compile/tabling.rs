//! Finds the judgments that can come back to the very goal that they started from.

use crate::model::{Item, Model, Pattern, PremiseKind, RelationId, RelationKind, Rule};

/// By relation: whether its goals must be remembered, as for transitivity or subsumption.
pub fn needs_table(model: &Model) -> Vec<bool> {
    let mut is_tabled: Vec<_> = model.relations.iter().map(|relation| relation.is_tabled).collect();
    loop {
        let calls = |id: RelationId| {
            let rules = model.relations[id].rules.iter();
            rules.flat_map(|rule| standstills(model, id, rule, &is_tabled)).collect()
        };
        let edges: Vec<Vec<RelationId>> = (0..is_tabled.len()).map(calls).collect();
        let is_new = |&id: &RelationId| !is_tabled[id] && leads_to_itself(&edges, id);
        let new: Vec<_> = (0..is_tabled.len()).filter(is_new).collect();
        if new.is_empty() {
            return is_tabled;
        }
        for id in new {
            is_tabled[id] = true;
        }
    }
}

fn leads_to_itself(edges: &[Vec<RelationId>], start: RelationId) -> bool {
    let mut is_seen = vec![false; edges.len()];
    let mut waiting = edges[start].clone();
    while let Some(next) = waiting.pop() {
        if !std::mem::replace(&mut is_seen[next], true) {
            waiting.extend(&edges[next]);
        }
    }
    is_seen[start]
}

/// The judgments that `rule` asks about inputs which may be no smaller than its own.
fn standstills(model: &Model, id: RelationId, rule: &Rule, is_tabled: &[bool]) -> Vec<RelationId> {
    let relation = &model.relations[id];
    if relation.kind != RelationKind::Judgment {
        return Vec::new();
    }
    let inputs: Vec<_> =
        relation.inputs().map(|at| without_contexts(&rule.conclusion[at])).collect();
    // What is a part of an input, or is computed, is taken to be progress.
    let mut is_progress = Vec::new();
    for input in &inputs {
        input.matched_variables(&mut is_progress);
    }
    for premise in &rule.premises {
        match &premise.kind {
            PremiseKind::Holds(called, _) if is_tabled[*called] => {}
            PremiseKind::Holds(..) | PremiseKind::Steps(..) => {
                for output in super::flow::sides(model, premise).1 {
                    output.matched_variables(&mut is_progress);
                }
            }
            PremiseKind::Test(..) | PremiseKind::Not(_) => {}
            _ => is_progress.extend(premise.outer_variables()),
        }
    }
    let stands_still = |pattern: &Pattern| {
        let has_whole_input = |part: &Pattern| part.variable().is_none() && inputs.contains(part);
        inputs.contains(pattern)
            || pattern.variable().is_some_and(|variable| !is_progress.contains(&variable))
            || matches!(pattern, Pattern::Form(..)) && pattern.any(has_whole_input)
    };
    let called = rule.premises.iter().filter_map(|premise| match &premise.kind {
        PremiseKind::Holds(called, places) => {
            model.relations[*called].inputs().all(|at| stands_still(&places[at])).then_some(*called)
        }
        _ => None,
    });
    called.collect()
}

/// What a pattern is if each of its contexts is just the hole.
fn without_contexts(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Plug(_, filling) => without_contexts(filling),
        Pattern::Form(head, parts) => {
            Pattern::Form(*head, parts.iter().map(without_contexts).collect())
        }
        Pattern::Sequence(items) => {
            let item = |item: &Item| Item { pattern: without_contexts(&item.pattern), ..*item };
            Pattern::Sequence(items.iter().map(item).collect())
        }
        _ => pattern.clone(),
    }
}
