//! Tests of this paper's calculi alone.

mod input;
mod shared;
mod tail;

use semoracle_engine::execution::RunRequest;
use semoracle_generators::Choices;
use semoracle_machines::{Lab, Limits};

use crate::redexes::{redexes, share_marked};

fn marked(machine: &str, program: &str) -> Vec<String> {
    let redexes = redexes("objects", machine, program).into_iter();
    redexes.map(|redex| redex.expect("every step has its redex marked")).collect()
}

#[test]
fn reduction_marks_what_is_in_the_hole_of_its_context() {
    assert_eq!(
        marked("small-step", "(λ(x) clone(x))([l = ς(s) s].l)"),
        ["[l = ς(s) s]", "ι1.l", "(λ(x) clone(x))(ι1)", "clone(ι1)"]
    );
}

#[test]
fn reduction_marks_a_redex_with_its_parentheses_in_a_start_that_has_a_store() {
    assert_eq!(
        marked("small-step", "((let x = ι1 in x).l, [ι1 ↦ [l = ς(s) s]])"),
        ["(let x = ι1 in x)", "ι1.l"]
    );
}

#[test]
fn the_abstract_machine_marks_its_next_instruction_or_its_empty_code() {
    // The run is stuck, so that no longer trace of the unloader follows it.
    assert_eq!(
        marked("zam", "(let x = [] in clone(x)).l"),
        ["object []", "let [access 1, clone]", "access 1", "clone", "[]"]
    );
}

#[test]
fn every_reduction_of_generated_programs_is_marked() {
    assert_eq!(share_marked("objects", "small-step"), 1.0);
}

#[test]
fn every_transition_of_generated_programs_is_marked() {
    // `share_marked` would look at the unloader's trace wherever that is the longer one.
    let catalog = crate::catalog();
    let calculus = catalog.calculus("objects").unwrap();
    let mut steps = Vec::new();
    for index in 0..30 {
        let lab = Lab::tracing(Limits::SEARCH);
        let program = calculus.semantics.generate(&lab, &mut Choices::random(1, index));
        let request = RunRequest { machine: Some(calculus.machine("zam").unwrap()), fuel: 60 };
        let execution = calculus.semantics.execute(&lab, &program.text, request).unwrap();
        let traces = execution.traces.into_iter().filter(|trace| trace.machine == "zam");
        steps.extend(traces.flat_map(|trace| trace.steps));
    }
    assert!(steps.len() > 100);
    assert!(steps.iter().all(|step| step.redex.is_some()));
}
