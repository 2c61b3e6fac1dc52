//! What the machines mark as redexes, for reports to show.

use semoracle_engine::execution::RunRequest;
use semoracle_generators::Choices;
use semoracle_machines::{Lab, Limits, Trace};

use crate::catalog;

fn trace(calculus: &str, machine: &str, program: &str) -> Trace {
    let catalog = catalog();
    let calculus = catalog.calculus(calculus).unwrap();
    let request = RunRequest { machine: Some(calculus.machine(machine).unwrap()), fuel: 60 };
    let execution = calculus.semantics.execute(&Lab::tracing(Limits::SEARCH), program, request);
    execution.unwrap().traces.into_iter().max_by_key(|trace| trace.steps.len()).unwrap_or_default()
}

/// For each step of `program` that follows a state, the text of its redex, or `None`.
pub fn redexes(calculus: &str, machine: &str, program: &str) -> Vec<Option<String>> {
    let trace = trace(calculus, machine, program);
    let states = trace.steps.iter().map(|step| Some(&step.state));
    let before = std::iter::once(trace.start.as_ref()).chain(states);
    let steps = before.zip(&trace.steps).filter_map(|(state, step)| Some((state?, step)));
    steps.map(|(state, step)| Some(state[step.redex.clone()?].to_owned())).collect()
}

/// Of the steps of some generated programs, the share that have their redex marked.
pub fn share_marked(calculus: &str, machine: &str) -> f64 {
    let catalog = catalog();
    let semantics = &catalog.calculus(calculus).unwrap().semantics;
    let mut all = Vec::new();
    for index in 0..30 {
        let program = semantics.generate(&Lab::new(Limits::SEARCH), &mut Choices::random(1, index));
        all.extend(redexes(calculus, machine, &program.text));
    }
    all.iter().flatten().count() as f64 / all.len() as f64
}
