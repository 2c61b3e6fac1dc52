//! Premises that are solved once: examples, and what a user asks.

use semoracle_engine::derivation::Derivation;
use semoracle_kernel::{Lab, Limit, Limits};

use super::explain::Explainer;
use super::lower::add_goal;
use super::{Rules, Style};
use crate::compile::{Purpose, compile};
use crate::model::{Fault, Goal, Model, Premise, RelationId};
use crate::solve::Solver;
use crate::terms::Terms;

/// More solutions than this are not shown, and so not known.
const MOST_SOLUTIONS: usize = 100;

#[derive(Default)]
pub struct Solutions {
    pub solutions: Vec<Solution>,
    /// Why there may be more.
    pub cut_short: Option<Limit>,
    /// Why there is none, if that is so.
    pub why: Vec<Derivation>,
}

pub struct Solution {
    /// Each metavariable with its term.
    pub unknowns: Vec<(String, String)>,
    pub derivations: Vec<Derivation>,
}

impl Rules {
    /// The model with a relation for each goal.
    fn with_goals(&self, goals: &[Goal]) -> (Model, Vec<RelationId>) {
        let mut model = self.model.clone();
        let add = |goal: &Goal| {
            let premises = std::slice::from_ref(&goal.premises);
            add_goal(&mut model, &goal.variables, premises, &[], &outputs(goal))
        };
        let ids = goals.iter().map(add).collect();
        (model, ids)
    }

    /// The errors that solving these goals would meet.
    pub fn faults_of(&self, goals: &[Goal]) -> Vec<Fault> {
        compile(&self.with_goals(goals).0, Purpose::Answers, &|_, _| 0).1.errors
    }

    /// Solves each goal with `fuel`. Solutions come with derivations if `shows_proofs`.
    pub fn solve(&self, goals: &[Goal], fuel: u64, shows_proofs: bool) -> Vec<Solutions> {
        let (model, ids) = self.with_goals(goals);
        let [quick, proving] = [Purpose::Answers, Purpose::Proofs]
            .map(|purpose| compile(&model, purpose, &|_, _| 0).0);
        let mut lab = Lab::new(Limits::RUN);
        let mut all = Vec::new();
        for (goal, id) in goals.iter().zip(ids) {
            lab.reset();
            let solver = |code| Solver::new(Terms::new(&lab, &model.language), code, fuel);
            let mut explainer = Explainer::new(
                &model,
                &*self.concrete,
                solver(if shows_proofs { &proving } else { &quick }),
            );
            let (answers, cut_short) = explainer.solver.doubting(|solver| solver.solve(id, &[]));
            let mut found = Solutions { cut_short, ..Solutions::default() };
            for (terms, bound) in answers.iter() {
                if found.solutions.len() == MOST_SOLUTIONS {
                    found.cut_short = Some(Limit::Answers);
                    break;
                }
                explainer.solver.undo(0);
                explainer.solver.replay(bound);
                let variables = outputs(goal);
                let values = explainer.shown(&terms[..variables.len()]);
                let unknown = |(&variable, value)| {
                    let it: &crate::model::Variable = &goal.variables[variable];
                    (
                        it.name.clone(),
                        self.concrete.print(&explainer.solver.terms, value, it.class, Style::Plain),
                    )
                };
                let unknowns: Vec<_> =
                    variables.iter().zip(values.iter().copied()).map(unknown).collect();
                if !found.solutions.iter().any(|known| known.unknowns == unknowns) {
                    let proof = terms.get(variables.len());
                    let derivations = proof
                        .map(|proof| explainer.premises_of(proof, "derivation"))
                        .unwrap_or_default();
                    found.solutions.push(Solution { unknowns, derivations });
                }
            }
            if answers.is_empty() && cut_short.is_none() {
                found.why = Explainer::new(&model, &*self.concrete, solver(&proving))
                    .why_goal_fails(id, &[], "why it fails");
            }
            all.push(found);
        }
        all
    }
}

fn outputs(goal: &Goal) -> Vec<usize> {
    let mut outputs: Vec<_> = goal.premises.iter().flat_map(Premise::outer_variables).collect();
    outputs.sort_unstable();
    outputs.dedup();
    outputs
}
