//! What `check` reports, whatever the calculus.

use serde_json::Value;

use crate::harness::{command, finish, items, line, text};

fn without_times(mut report: Value) -> Value {
    for claim in report["claims"].as_array_mut().unwrap() {
        claim["seconds"] = Value::Null;
    }
    report
}

#[test]
fn the_number_of_jobs_changes_nothing() {
    for (planted, status) in [("", 0), ("--mutant objects/big-step-left-to-right", 1)] {
        let check = |jobs| {
            let command =
                format!("check objects --seed 5 --cases 3000 --json --jobs {jobs} {planted}");
            without_times(line(&command).exits(status).json())
        };
        assert_eq!(check(1), check(5));
    }
}

#[test]
fn a_new_seed_is_printed_first_and_repeats_the_run() {
    let check = "check objects/theorem-3 --mutant objects/zam-grab-ignores-mark";
    let first = line(check).exits(1).stdout;
    let seed = first.lines().next().unwrap().strip_prefix("seed ").unwrap();
    let again = line(&format!("{check} --seed {seed}")).exits(1).stdout;
    let details = |report: &str| report.split_once("Theorem 3").unwrap().1.to_owned();
    assert_eq!(details(&first), details(&again));
}

#[test]
fn a_failure_shows_the_term_the_results_the_parting_and_a_command() {
    let check = "check objects/theorem-2 --mutant objects/clone-aliases --seed 1";
    let report = line(check).exits(1).prints("counterexample (2 nodes):\n    clone([])\n");
    let report = report
        .prints("big-step  value (ι2, [ι1 ↦ [], ι2 ↦ []])\n    closure   value (ι1, [ι1 ↦ []])")
        .prints("they part at step 2: - big-step (Subst Clone), + closure (Closure Clone)")
        .prints("    - ι2\n    + ι1\n      ι1 ↦ []\n    - ι2 ↦ []\n");
    let reproduce =
        report.stdout.lines().find_map(|line| line.trim().strip_prefix("semoracle ")).unwrap();
    line(reproduce).exits(1).prints("the results differ");
    line(&reproduce.replace("--mutant objects/clone-aliases", "")).exits(0);
}

#[test]
fn a_panic_is_a_finding_and_the_run_goes_on() {
    let check =
        "check objects/theorem-1 objects/theorem-3 --mutant objects/big-step-offset-from-zero";
    let kinds = (1..=20).map(|seed| {
        let output = line(&format!("{check} --cases 500 --json --seed {seed}")).exits(1);
        assert!(!output.stderr.contains("panicked"), "{}", output.stderr);
        let report = output.json();
        assert_eq!(report["claims"][1]["verdict"], "holds");
        report["claims"][0]["counterexample"].clone()
    });
    let panic =
        kinds.into_iter().find(|found| text(&found["kind"]).starts_with("panic at")).unwrap();
    assert_eq!(panic["size"], 2, "{panic}");
}

#[test]
fn a_machine_that_only_loops_is_caught() {
    line("check objects/theorem-3 --mutant objects/zam-return-keeps-frame --seed 1")
        .exits(1)
        .prints("one machine ends and another does not");
}

#[test]
fn too_few_cases_are_inconclusive_and_unfired_rules_are_named() {
    line("check objects/theorem-1 --cases 1 --seed 1")
        .exits(1)
        .prints("inconclusive")
        .prints("never fired in objects small-step: ");
    let report = line("check objects/theorem-1 --cases 0 --json").exits(1).json();
    assert_eq!(report["claims"][0]["verdict"], "inconclusive");
}

#[test]
fn a_time_limit_replaces_the_number_of_cases() {
    let report = line("check objects/lemma-10 --time 0.3s --json").exits(0).json();
    assert!(items(&report["claims"])[0]["seconds"].as_f64().unwrap() >= 0.3);
}

#[test]
fn colour_is_off_on_a_pipe_and_under_no_color() {
    let is_coloured = |settings: &[(&str, &str)]| {
        let mut command = command(&["check", "objects/lemma-10", "--cases", "100"]);
        finish(command.envs(settings.iter().copied()), b"").exits(0).stdout.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
