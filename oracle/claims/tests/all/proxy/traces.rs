//! What traces mark as redexes.

use crate::redexes::{redexes, share_marked};

fn marked(machine: &str, program: &str) -> Vec<String> {
    let redexes = redexes("proxy", machine, program);
    redexes.into_iter().map(|redex| redex.expect("each step has a redex")).collect()
}

#[test]
fn small_step_marks_what_fills_the_evaluation_context() {
    assert_eq!(
        marked("small-step", "1 + (proxy {call: λx. x}) 2"),
        ["{call: λx. x}", "proxy @1 2", "@1.call", "(let x = 2; x)", "1 + 2"]
    );
}

#[test]
fn cek_marks_its_control() {
    assert_eq!(marked("cek", "1 + 2"), ["1", "return 1", "2", "return 2"]);
}

#[test]
fn each_step_of_a_generated_program_has_its_redex() {
    for machine in ["small-step", "cek"] {
        assert_eq!(share_marked("proxy", machine), 1.0, "{machine}");
    }
}
