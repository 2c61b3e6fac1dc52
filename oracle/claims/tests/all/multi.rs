//! Tests of this paper's calculi alone.

use crate::redexes::{redexes, share_marked};

/// The redexes of a run in which every step has one.
fn all_redexes(calculus: &str, machine: &str, program: &str) -> Vec<String> {
    let marked = redexes(calculus, machine, program).into_iter();
    marked.map(|redex| redex.expect("the step has its redex marked")).collect()
}

#[test]
fn reduction_marks_the_redex_in_its_evaluation_context() {
    let program = "NV[ℕ] ((λx. x) (VN[ℕ] ((λy. y) 1)))";
    for calculus in ["multi1", "multi2"] {
        assert_eq!(
            all_redexes(calculus, "reduction", program),
            ["((λy. y) 1)", "(VN[ℕ] 1)", "((λx. x) 1)", "NV[ℕ] 1"]
        );
    }
}

#[test]
fn reduction_marks_the_bottom_that_discards_its_context() {
    assert_eq!(all_redexes("multi1", "reduction", "(λf. f 1) ↑ 2"), ["(λf. f 1) ↑", "↑"]);
}

#[test]
fn the_environment_machine_marks_its_code() {
    assert_eq!(all_redexes("multi1", "environment", "(λx. x) 1"), ["λx. x", "⟨λx. x⟩", "x", "1"]);
}

#[test]
fn the_environment_machine_marks_a_delayed_function() {
    let marked = all_redexes("multi2", "environment", "NV[ℕ] ((λf. 1) (VN[ℕ → ℕ] ↑))");
    assert_eq!(marked[4..], ["VN[ℕ → ℕ] ↑", "VN[ℕ → ℕ] (↑)", "⟨VN[ℕ → ℕ] ↑⟩", "1", "⟨1⟩"]);
}

#[test]
fn every_step_of_both_embeddings_has_its_redex_marked() {
    for calculus in ["multi1", "multi2"] {
        for machine in ["reduction", "environment"] {
            assert_eq!(share_marked(calculus, machine), 1.0, "{machine} of {calculus}");
        }
    }
}

/// Its trace shows no values, so a step that starts from one has nothing to mark.
#[test]
fn the_machine_for_effects_marks_each_term_that_it_evaluates() {
    let marked = redexes("multi-effects", "cek", "state: (λx:int. x) 1");
    assert_eq!(
        marked.iter().map(Option::as_deref).collect::<Vec<_>>(),
        [Some("λx:int. x"), None, Some("1"), None, Some("x"), None]
    );
    assert!(share_marked("multi-effects", "cek") > 0.5);
}
