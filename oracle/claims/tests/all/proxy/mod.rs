//! Tests of this paper's calculi alone.

mod extensions;
mod inputs;
mod shared;
mod tail;
mod traces;

use semoracle_engine::execution::RunRequest;
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// The values of `program` on the defining machine, with a mutant or without.
fn values(mutant: Option<&str>, program: &str) -> Vec<String> {
    let catalog = catalog();
    let mutant = mutant.map(|name| catalog.mutant(&format!("proxy/{name}")).unwrap());
    let semantics = catalog.calculus("proxy").unwrap().semantics_with(mutant);
    let request = RunRequest { machine: Some(0), fuel: 20_000 };
    let mut execution = semantics.execute(&Lab::new(Limits::SEARCH), program, request).unwrap();
    execution.results.remove(0).values
}
