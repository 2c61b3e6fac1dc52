//! What the machines mark as redexes.

use crate::redexes::{redexes, share_marked};

/// The redexes of a run, with `-` for a step that marks none.
fn marked(calculus: &str, machine: &str, program: &str) -> Vec<String> {
    let all = redexes(calculus, machine, program);
    all.into_iter().map(|redex| redex.unwrap_or("-".to_owned())).collect()
}

#[test]
fn each_strategy_marks_its_own_redexes() {
    let run = |machine| marked("rebind", machine, "let x = (5, 6) in let y = x in π1 y");
    assert_eq!(
        run("construct-time"),
        ["let x = (5, 6) in let y = x in π1 y", "let y = (5, 6) in π1 y", "π1 (5, 6)"]
    );
    assert_eq!(run("redex-time"), ["x", "y", "π1 (5, 6)"]);
    assert_eq!(run("destruct-time"), ["y", "x", "π1 (5, 6)"]);
}

#[test]
fn a_redex_is_marked_though_its_step_renames_a_binder() {
    let program = "let x = 1 in let f = λy:int. x in let x = 2 in f 3";
    assert_eq!(marked("rebind", "redex-time", program)[0], "f");
    assert_eq!(marked("rebind", "destruct-time", program)[0], "f");
}

#[test]
fn an_abstract_machine_marks_its_control() {
    let controls = ["π1 (5, 6)", "(5, 6)", "5", "5", "6", "6", "(5, 6)"];
    for (calculus, machine) in [
        ("rebind", "environment"),
        ("marsh", "frames"),
        ("update", "frames"),
        ("modules", "environment"),
    ] {
        assert_eq!(marked(calculus, machine, "π1 (5, 6)"), controls, "{calculus}");
    }
}

#[test]
fn the_extensions_mark_their_own_redexes() {
    assert_eq!(
        marked("marsh", "reduction", "mark M in unmarshal M (marshal M 1)"),
        ["(marshal M 1)", "unmarshal M (marshalled () 1)"]
    );
    for machine in ["reduction", "construct-time", "redex-time"] {
        assert_eq!(marked("update", machine, "π1 (1, update)"), ["update", "π1 (1, ())"]);
    }
    assert_eq!(
        marked("modules", "reduction", "modules {module M^0 = {z:int = 3}} in (M.z, update)"),
        ["M.z", "update"]
    );
}

#[test]
fn a_thread_marks_a_redex_once_its_own_state_is_shown() {
    let program = r#"print (π1 ("a", "b"))"#;
    assert_eq!(marked("marsh-io", "reduction", program), ["-", r#"print "a""#, "ret[unit]"]);
    assert_eq!(
        marked("marsh-io", "frames", "π1 (5, 6)"),
        ["-", "(5, 6)", "5", "5", "6", "6", "(5, 6)"]
    );
}

#[test]
fn every_step_of_a_sequential_machine_has_its_redex() {
    let machines: [(&str, &[&str]); 4] = [
        ("rebind", &["construct-time", "redex-time", "destruct-time", "environment"]),
        ("marsh", &["reduction", "frames"]),
        ("update", &["reduction", "frames", "construct-time", "redex-time"]),
        ("modules", &["reduction", "environment"]),
    ];
    for (calculus, machines) in machines {
        for machine in machines {
            assert_eq!(share_marked(calculus, machine), 1.0, "{calculus}, {machine}");
        }
    }
}

/// A line shows one thread, so a step that follows a line of another thread has nothing to mark.
#[test]
fn most_steps_of_threads_have_their_redex() {
    for (machine, least) in [("reduction", 0.4), ("frames", 0.85)] {
        let share = share_marked("marsh-io", machine);
        assert!(share > least, "{machine}: {share}");
    }
}
