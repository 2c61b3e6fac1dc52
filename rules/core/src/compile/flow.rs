//! Which metavariables a premise needs, and which it gives.

use crate::model::{Model, Pattern, Premise, PremiseKind, Variable};

/// What is known of the metavariables of one rule.
#[derive(Clone)]
pub struct Flow<'m> {
    pub model: &'m Model,
    pub variables: &'m [Variable],
    pub is_known: Vec<bool>,
    /// Those that are not local to a `not` or a `for each`.
    pub is_shared: Vec<bool>,
}

/// The patterns that a premise reads, and those that it matches its results with.
pub fn sides<'p>(model: &Model, premise: &'p Premise) -> (Vec<&'p Pattern>, Vec<&'p Pattern>) {
    let split = |places: &'p [Pattern], is_output: &dyn Fn(usize) -> bool| {
        let side = |output| (0..places.len()).filter(move |&place| is_output(place) == output);
        (side(false).map(|at| &places[at]).collect(), side(true).map(|at| &places[at]).collect())
    };
    match &premise.kind {
        PremiseKind::Holds(relation, places) => {
            split(places, &|place| model.relations[*relation].places[place].is_output)
        }
        PremiseKind::Steps(relation, _, places) => {
            let stepping = model.relations[*relation].stepping.as_ref();
            split(places, &|place| {
                stepping.is_some_and(|it| it.after.contains(&place) || it.labels.contains(&place))
            })
        }
        PremiseKind::Equal(left, right) => (vec![right], vec![left]),
        PremiseKind::Test(_, left, right) => (vec![left, right], Vec::new()),
        PremiseKind::Member(key, map) => (vec![map], vec![key]),
        _ => (Vec::new(), Vec::new()),
    }
}

/// The metavariables that a premise can give a value.
fn may_give(model: &Model, premise: &Premise, found: &mut Vec<usize>) {
    match &premise.kind {
        PremiseKind::Fresh(variable) => found.push(*variable),
        PremiseKind::Equal(left, right) => {
            left.matched_variables(found);
            right.matched_variables(found);
        }
        PremiseKind::Repeat(inner) => {
            for premise in inner {
                may_give(model, premise, found);
            }
        }
        _ => {
            for output in sides(model, premise).1 {
                output.matched_variables(found);
            }
        }
    }
}

impl Flow<'_> {
    pub fn unknown_in(&self, pattern: &Pattern) -> Vec<usize> {
        let all = pattern.occurrences().into_iter().map(|(variable, _)| variable);
        all.filter(|&variable| !self.is_known[variable]).collect()
    }

    pub fn can_build(&self, pattern: &Pattern) -> bool {
        !pattern.any(|part| match part {
            Pattern::Variable(variable) => !self.is_known[*variable],
            part => matches!(part, Pattern::Anything),
        })
    }

    /// The metavariables that must be known before `premise` can run, and are not.
    pub fn needs(&self, premise: &Premise) -> Vec<usize> {
        match &premise.kind {
            PremiseKind::Equal(left, _) if self.can_build(left) => Vec::new(),
            PremiseKind::Equal(left, right) if right.any(|part| *part == Pattern::Anything) => {
                self.unknown_in(left)
            }
            PremiseKind::Not(_) | PremiseKind::ForEach(..) => {
                let all = premise.occurrences().into_iter().map(|(variable, _)| variable);
                all.filter(|&variable| self.is_shared[variable] && !self.is_known[variable])
                    .collect()
            }
            PremiseKind::Repeat(inner) => {
                let mut needed = self.clone().run(inner);
                let all = premise.outer_variables();
                let mut sequences = all.iter().filter(|&&one| self.variables[one].depth > 0);
                if needed.is_empty() && !sequences.clone().any(|&one| self.is_known[one]) {
                    needed.extend(sequences.next());
                }
                needed
            }
            _ => sides(self.model, premise).0.iter().flat_map(|it| self.unknown_in(it)).collect(),
        }
    }

    /// Goes through the premises, each as soon as it can run. Gives what had to be assumed known.
    fn run(&mut self, premises: &[Premise]) -> Vec<usize> {
        let mut assumed = Vec::new();
        let mut waiting: Vec<_> = premises.iter().collect();
        while !waiting.is_empty() {
            let ready = waiting.iter().position(|premise| self.needs(premise).is_empty());
            let premise = waiting.remove(ready.unwrap_or(0));
            let mut given = self.needs(premise);
            assumed.extend(&given);
            may_give(self.model, premise, &mut given);
            for variable in given {
                self.is_known[variable] = true;
            }
        }
        assumed
    }
}

/// The metavariables of `hypotheses` that are universal, and those of them that a case gives.
pub fn universal_and_given(
    model: &Model,
    variables: &[Variable],
    hypotheses: &[Premise],
    conclusions: &[Vec<Premise>],
) -> (Vec<usize>, Vec<usize>) {
    let mut is_shared = vec![false; variables.len()];
    for premise in hypotheses.iter().chain(conclusions.iter().flatten()) {
        for variable in premise.outer_variables() {
            is_shared[variable] = true;
        }
    }
    let above = hypotheses.iter().flat_map(Premise::occurrences).map(|(variable, _)| variable);
    let mut universal: Vec<_> = above.filter(|&variable| is_shared[variable]).collect();
    universal.sort_unstable();
    universal.dedup();
    let mut computed = Vec::new();
    for premise in hypotheses {
        may_give(model, premise, &mut computed);
    }
    let mut given: Vec<_> = universal.iter().copied().filter(|v| !computed.contains(v)).collect();
    let is_known = (0..variables.len()).map(|variable| given.contains(&variable)).collect();
    given.extend(Flow { model, variables, is_known, is_shared }.run(hypotheses));
    given.sort_unstable();
    given.dedup();
    (universal, given)
}
