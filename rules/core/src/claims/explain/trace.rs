//! What a machine did, as a trace or as a graph.

use semoracle_engine::graph::Graph;
use semoracle_kernel::intern;

use super::{Explainer, flattened};
use crate::claims::Style;
use crate::solve::Transition;
use crate::term::Term;

impl<'a> Explainer<'a> {
    /// The steps of its walks if it has any, and otherwise its derivation.
    pub fn trace(&mut self, machine: &'static str, program: String, proof: Option<Term<'a>>) {
        let lab = self.solver.terms.lab;
        let mut transitions = std::mem::take(&mut self.solver.transitions);
        let start = transitions.first().map_or(program, |first| self.state(first, first.before));
        // Where there are several paths, the one that is shown takes the first step each time.
        let mut here = 0;
        transitions.retain(|it| {
            let is_next = it.from == here;
            here = if is_next { if it.to > here { it.to } else { usize::MAX } } else { here };
            is_next
        });
        lab.add_trace(machine, &start, |add| {
            if !transitions.is_empty() {
                _ = transitions
                    .iter()
                    .all(|it| add(intern(&self.label(it.proof)), 0, &self.state(it, it.after)));
                return;
            }
            for premise in proof.iter().flat_map(|proof| &proof.parts()[1..]) {
                self.each_inference(premise, 0, |this, depth, proof| {
                    add(intern(&this.rule_of(proof).1.name), depth, &this.conclusion(proof))
                });
            }
        });
    }

    /// Every path of the first walk.
    pub fn graph(&mut self, graph: &mut Graph) {
        let transitions = std::mem::take(&mut self.solver.transitions);
        for it in transitions.chunk_by(|one, next| one.from <= next.from).next().unwrap_or(&[]) {
            if graph.states.is_empty() {
                graph.add_state(self.state(it, it.before));
            }
            if it.to == graph.states.len() {
                graph.add_state(self.state(it, it.after));
            }
            if it.from.max(it.to) < graph.states.len() {
                graph.link(it.from, self.label(it.proof), it.to);
            }
        }
    }

    /// The rule of a step: the innermost, where others only lead to the redex.
    fn label(&self, mut proof: Term<'a>) -> String {
        let relation = self.rule_of(proof).0;
        loop {
            let mut premises = proof.parts()[1..].iter().flat_map(|premise| flattened(premise));
            match premises.find(|premise| self.rule_of(premise).0 == relation) {
                Some(inner) => proof = inner,
                None => return self.rule_of(proof).1.name.clone(),
            }
        }
    }

    fn state(&mut self, transition: &Transition<'a>, parts: &[Term<'a>]) -> String {
        let relation = &self.model.relations[self.rule_of(transition.proof).0];
        let places = relation.stepping.iter().flat_map(|stepping| &stepping.before);
        let print = |(part, &place): (&Term<'a>, &usize)| {
            self.concrete.print(
                &self.solver.terms,
                part,
                relation.places[place].class,
                Style::Plain,
            )
        };
        let shown = self.solver.terms.tidy_all(parts);
        shown.iter().zip(places).map(print).collect::<Vec<_>>().join("; ")
    }
}
