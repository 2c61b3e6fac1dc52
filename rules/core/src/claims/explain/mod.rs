//! Derivations, failed attempts at one, and traces, as text.

mod failure;
mod trace;

use semoracle_engine::derivation::{Derivation, Inference};
use semoracle_kernel::clipped;

use super::Concrete;
use crate::compile::first_rules;
use crate::model::{Model, RelationId, Rule};
use crate::solve::Solver;
use crate::term::{Body, Node, Term, head};

const MOST_LINES: usize = 300;
const LINE_BYTES: usize = 2_000;

pub struct Explainer<'a> {
    model: &'a Model,
    concrete: &'a dyn Concrete,
    /// Its code gives proofs.
    pub solver: Solver<'a>,
    first_rules: Vec<usize>,
    /// The unknowns that have been shown, each of which keeps its number.
    unknowns: Vec<Term<'a>>,
}

fn line(depth: usize, text: String, rule: Option<&str>, holds: bool) -> Inference {
    let rule = rule.filter(|name| !name.is_empty()).map(str::to_owned);
    Inference { depth, text: clipped(text, LINE_BYTES), rule, holds }
}

/// The proofs of judgments in a premise's proof, which may be of a repeat or of many steps.
fn flattened(proof: Term<'_>) -> Vec<Term<'_>> {
    let mut all = Vec::new();
    let mut waiting = vec![proof];
    while let Some(next) = waiting.pop() {
        match next.head {
            head::PROOF => all.push(next),
            _ => waiting.extend(next.parts().iter().rev()),
        }
    }
    all
}

impl<'a> Explainer<'a> {
    pub fn new(model: &'a Model, concrete: &'a dyn Concrete, solver: Solver<'a>) -> Self {
        Explainer {
            model,
            concrete,
            solver,
            first_rules: first_rules(model).collect(),
            unknowns: Vec::new(),
        }
    }

    /// Terms that are shown together: tidy, and with their unknowns numbered from 1.
    pub fn shown(&mut self, terms: &[Term<'a>]) -> &'a [Term<'a>] {
        let all = self.solver.resolve(self.solver.terms.sequence(terms));
        let numbered = self.solver.replace_leaves(all, &mut |solver, unknown| {
            if !self.unknowns.iter().any(|known| std::ptr::eq(*known, unknown)) {
                self.unknowns.push(unknown);
            }
            let place = self.unknowns.iter().position(|known| std::ptr::eq(*known, unknown));
            solver
                .terms
                .lab
                .alloc(Node { body: Body::Unknown(place.unwrap_or(0) as u32 + 1), ..*unknown })
        });
        self.solver.terms.tidy(numbered).parts()
    }

    fn rule_of(&self, proof: Term<'a>) -> (RelationId, &'a Rule) {
        let id = self.first_rules.partition_point(|&first| first <= proof.number()) - 1;
        (id, &self.model.relations[id].rules[proof.number() - self.first_rules[id]])
    }

    fn conclusion(&mut self, proof: Term<'a>) -> String {
        let places: Vec<_> =
            self.shown(proof.parts()[0].parts()).iter().copied().map(Some).collect();
        self.concrete.print_judgment(&self.solver.terms, self.rule_of(proof).0, &places)
    }

    /// Goes through a derivation in preorder, while `visit` says so.
    fn each_inference(
        &mut self,
        proof: Term<'a>,
        depth: usize,
        mut visit: impl FnMut(&mut Self, usize, Term<'a>) -> bool,
    ) {
        let mut waiting: Vec<_> =
            flattened(proof).into_iter().rev().map(|proof| (depth, proof)).collect();
        while let Some((depth, proof)) = waiting.pop() {
            if !visit(self, depth, proof) {
                return;
            }
            let premises = proof.parts()[1..].iter().flat_map(|premise| flattened(premise));
            waiting.extend(premises.rev().map(|premise| (depth + 1, premise)));
        }
    }

    fn add_proof(&mut self, proof: Term<'a>, depth: usize, lines: &mut Vec<Inference>) {
        self.each_inference(proof, depth, |this, depth, proof| {
            let has_room = lines.len() < MOST_LINES;
            lines.push(match has_room {
                true => {
                    line(depth, this.conclusion(proof), Some(&this.rule_of(proof).1.name), true)
                }
                false => line(depth, "… (the rest is left out)".to_owned(), None, true),
            });
            has_room
        });
    }

    /// A derivation for each judgment among the premises of a goal or a machine.
    pub fn premises_of(&mut self, proof: Term<'a>, title: &str) -> Vec<Derivation> {
        let premises: Vec<_> =
            proof.parts()[1..].iter().filter(|premise| !flattened(premise).is_empty()).collect();
        let derivation = |(index, premise): (usize, &&Term<'a>)| {
            let mut lines = Vec::new();
            self.add_proof(premise, 0, &mut lines);
            let number = if premises.len() > 1 { format!(" {}", index + 1) } else { String::new() };
            let steps = if premise.head == head::STEPS { ", step by step" } else { "" };
            Derivation { title: format!("{title}{number}{steps}"), lines }
        };
        premises.iter().enumerate().map(derivation).collect()
    }
}
