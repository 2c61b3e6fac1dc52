//! `run`, `generate`, `list` and help.

use std::io::Read;

use crate::harness::{command, finish, items, line, listed, semoracle};

#[test]
fn run_compares_every_machine() {
    let report = line(r"run objects --json -e '(\(x) x)([l = sigma(s) s].l)'").exits(0).json();
    assert_eq!(report["agree"], true);
    assert_eq!(report["results"][0]["machine"], "small-step");
    assert_eq!(report["results"][0]["steps"], 3);
    assert_eq!(items(&report["results"]).len(), 4);
    assert!(
        items(&report["results"]).iter().all(|r| r["outcome"] == "value" && r["value"] == "ι1")
    );
}

#[test]
fn run_tells_the_outcomes_apart() {
    for (program, flags, outcome) in [
        ("[].l", "", "stuck"),
        ("[l = ς(s) s.l].l", "", "diverges"),
        ("[l = ς(s) clone(s).l].l", "--fuel 500", "unknown"),
    ] {
        let report = line(&format!("run objects --json -e '{program}' {flags}")).exits(0).json();
        assert_eq!(report["results"][0]["outcome"], outcome);
    }
}

#[test]
fn run_exits_1_on_a_disagreement() {
    line("run objects -e 'clone([])' --mutant objects/zam-clone-aliases")
        .exits(1)
        .prints("they part at step 2");
}

#[test]
fn a_trace_shows_rules_states_and_bytecode() {
    line("run objects -e 'clone([])' --trace")
        .exits(0)
        .prints("bytecode\n  [object [], clone]")
        .prints("Red Object  (clone(ι1), [ι1 ↦ []])")
        .prints("Subst Clone")
        .prints("Closure Clone")
        .prints("β Clone")
        .prints("Unload Config");
}

#[test]
fn generated_programs_repeat_and_run() {
    for calculus in listed("calculi") {
        let generate =
            |seed| line(&format!("generate {calculus} --count 12 --seed {seed}")).exits(0).stdout;
        let programs = generate(1);
        assert_eq!(programs, generate(1));
        assert_ne!(programs, generate(2));
        assert_eq!(programs.lines().count(), 12);
        for program in programs.lines() {
            semoracle(&["run", &calculus, "--fuel", "500", "-e", program]).exits(0);
        }
    }
}

#[test]
fn every_command_has_json_and_an_example() {
    for (name, arguments) in [
        ("check", "objects/lemma-10 --cases 100"),
        ("run", "objects -e []"),
        ("step", "-e 1"),
        ("list", ""),
        ("generate", "objects"),
        ("replay", "--claim objects/theorem-1 -e []"),
        ("mutants", "objects/clone-aliases"),
    ] {
        line(&format!("{name} {arguments} --json")).exits(0).json();
        line(&format!("{name} --help")).exits(0).prints(&format!("\n  semoracle {name}"));
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child =
        command(&["generate", "objects", "--count", "100000000", "--seed", "1"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn run_reads_standard_input() {
    finish(&mut command(&["run", "objects", "-"]), b"[] // nothing")
        .exits(0)
        .prints("the machines agree");
}

#[test]
fn step_shows_whole_programs() {
    let report = line("step --json -e '(+ 1 (* 2 3))'").exits(0).json();
    assert_eq!(report["steps"], serde_json::json!(["(+ 1 (* 2 3))", "(+ 1 6)", "7"]));
    line("step -e '(car 1)'").exits(0).prints("then error");
    line("step -e '(car'").refuses(&["<-e>:1:5"]);
    line("step --calculus objects -e []").refuses(&["no stepper"]);
}

#[test]
fn space_grows_on_fg_and_is_flat_on_cm() {
    let program = "component {a, b} λ user sys. sys user component {b, c} λ sys user. user sys";
    let report = semoracle(&["run", "sec", "--space", "--json", "--fuel", "600", "-e", program])
        .exits(0)
        .json();
    let peak = |machine, steps| {
        items(&report["space"][machine])[..steps].iter().filter_map(|n| n.as_u64()).max()
    };
    assert!(peak("fg", 600) > peak("fg", 300));
    assert_eq!(peak("cm", 600), peak("cm", 50));
    line("run objects -e [] --space").refuses(&["no measure of space"]);
}

#[test]
fn updates_can_be_given_as_flags() {
    let program = "run update -e 'let x = 1 in (update, (update, x)) // a comment'";
    line(&format!("{program} --update 'x <= ()' --update 'x <= 2'"))
        .exits(0)
        .prints("((), ((), 2))  [updates: not applied, applied]");
    line(&format!("{program} --update 'x <= )'"))
        .refuses(&["<--update>:1:", "expected an expression"]);
    line("run rebind -e 1 --update 'x <= 1'").refuses(&["rebind has no flag --update"]);
}

#[test]
fn completions_know_commands_flags_and_ids() {
    for shell in ["bash", "zsh", "fish"] {
        let script = line(&format!("completions {shell}")).exits(0);
        script.prints("campaign").prints("strategy").prints("objects/clone-aliases");
    }
}
