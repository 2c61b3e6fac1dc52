//! Derivations in every report, however deep they are and whatever their text.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::{command, finish, line};

const MARKUP: &str = r"</div><img src=x> ``` ]]> \input{none} $&#%_^~";

fn inference(depth: usize, text: &str, rule: Option<&str>, holds: bool) -> Value {
    json!({"depth": depth, "text": text, "rule": rule, "holds": holds})
}

/// A folder with a report in each format on a counterexample that has this derivation.
fn reports(title: &str, lines: Vec<Value>) -> TempDir {
    let check = "check objects/theorem-2 --mutant objects/clone-aliases --seed 1 --json";
    let mut results = line(check).exits(1).json();
    results["claims"][0]["counterexample"]["derivations"] =
        json!([{"title": title, "lines": lines}]);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("results.json"), results.to_string()).unwrap();
    let report = "report . --html r.html --markdown r.md --latex r.tex --junit r.xml";
    let mut report = command(&report.split(' ').collect::<Vec<_>>());
    finish(report.current_dir(folder.path()), b"").exits(0);
    folder
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn small() -> TempDir {
    let lines = vec![
        inference(0, "goal", None, false),
        inference(1, "first", Some("axiom"), true),
        inference(1, "second", Some("pair"), false),
    ];
    reports("why", lines)
}

fn deep() -> TempDir {
    let holding = (1..50_000).map(|depth| inference(depth, "a step", Some("again"), true));
    let root = inference(0, "goal", None, false);
    let culprit = inference(1, "culprit", Some("last"), false);
    reports("why", [root].into_iter().chain(holding).chain([culprit]).collect())
}

fn hostile() -> TempDir {
    reports(MARKUP, [0, 1].map(|depth| inference(depth, MARKUP, Some(MARKUP), true)).to_vec())
}

#[test]
fn every_format_shows_the_tree_and_marks_what_fails() {
    let folder = small();
    for name in ["r.md", "r.xml"] {
        let report = read(&folder, name);
        for line in ["✗ goal", "├ first   (axiom)", "└ ✗ second   (pair stops here)"] {
            assert!(report.contains(line), "{report}");
        }
    }
    let axiom = r#"<div class="premises"></div><div class="conclusion">first</div><span class="rule">axiom"#;
    let html = read(&folder, "r.html");
    assert!(html.contains(axiom));
    assert!(html.find(axiom) < html.find("✗ goal"), "premises are above their conclusion");
    assert!(read(&folder, "r.tex").contains(r"\inference{}{{}\id{first}}{\rulename{axiom}}"));
}

#[test]
fn a_deep_tree_is_cut_into_parts_and_keeps_the_line_that_fails() {
    let folder = deep();
    for name in ["r.html", "r.md", "r.tex", "r.xml"] {
        let report = read(&folder, name);
        assert!(report.contains("culprit") && report.contains("why, part 2"), "{name}");
        assert!(report.len() < 300_000, "{name}");
    }
}

#[test]
fn markup_in_a_derivation_stays_text() {
    let folder = hostile();
    assert!(!read(&folder, "r.html").contains("<img"));
    assert!(!read(&folder, "r.xml").contains("<img"));
    assert!(!read(&folder, "r.tex").contains(r"\input"));
    let outside_fences: String = read(&folder, "r.md").split("````").step_by(2).collect();
    assert!(!outside_fences.contains("<img"));
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_of_any_derivation_compiles() {
    for folder in [small(), deep(), hostile()] {
        let mut pdflatex = Command::new("pdflatex");
        finish(pdflatex.args(["-halt-on-error", "r.tex"]).current_dir(folder.path()), b"").exits(0);
    }
}
