//! Stored cases.

use std::fs;

use crate::harness::{Output, line, semoracle};

fn replay(text: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cases.toml"), text).unwrap();
    semoracle(&["replay", folder.path().to_str().unwrap()])
}

fn example(program: &str, rest: &str) -> String {
    format!(
        "format = 1\n[[example]]\nname = 'n'\ncalculus = 'objects'\nprogram = '{program}'\n{rest}"
    )
}

#[test]
fn the_built_in_corpus_passes_and_can_fail() {
    line("replay").exits(0).prints(" 0 failed");
    line("replay --mutant objects/zam-grab-ignores-mark").exits(1).prints("FAILED");
}

#[test]
fn each_wrong_expectation_is_named() {
    replay(&example("[]", "outcome = 'value'\nvalue = '@1'\nsteps = 1")).exits(0);
    replay(&example("[]", "outcome = 'stuck'"))
        .exits(1)
        .prints("outcome: expected `stuck`, found `value`");
    replay(&example("[]", "outcome = 'value'\nsteps = 2")).exits(1).prints("steps: expected `2`");
    replay(&example("[]", "outcome = 'value'\nrules.zam = ['β Clone']"))
        .exits(1)
        .prints("zam, rule 1");
}

#[test]
fn a_bad_file_is_refused_with_its_place() {
    replay(&example("[].l ⇐ y", "outcome = 'value'")).refuses(&["cases.toml:5:19", "expected `ς`"]);
    replay(&example("[]", "outcome = 'value'\nstep = 1")).refuses(&["cases.toml:7:1", "step"]);
    replay("format = 99\nnovelty = true").refuses(&["cases.toml:1:10", "format 99"]);
    replay("format = 1").refuses(&["no case"]);
}

#[test]
fn saved_findings_replay() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    semoracle(&["check", "objects/theorem-2-as-printed", "--save", path]).exits(0);
    semoracle(&["replay", path]).exits(0).prints("2 cases replayed");
    semoracle(&["check", "objects/lemma-5", "--mutant", "objects/clone-aliases", "--save", path])
        .exits(1);
    semoracle(&["replay", path]).exits(1).prints("4 cases replayed, 2 failed");
}
