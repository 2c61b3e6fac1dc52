//! What `check --save` keeps of a rule file.

use super::{Desk, SUMS, unsound};
use crate::harness::text;

/// A desk with the findings of an unsound `sums.sem` in `found`.
fn with_findings() -> Desk {
    let desk = Desk::new();
    desk.write("sums.sem", unsound());
    desk.run("check sums.sem --seed 1 --cases 2000 --save found").exits(1);
    desk
}

#[test]
fn saved_cases_follow_the_file_that_they_came_from() {
    let desk = with_findings();
    desk.run("replay found").exits(1).prints("sums/preservation");
    desk.paste("cd found && semoracle replay .").exits(1);
    desk.write("fixed.sem", SUMS);
    desk.run("replay found --rules fixed.sem").exits(0);
    desk.write("sums.sem", SUMS);
    desk.run("replay found").exits(0);
}

#[test]
fn without_the_file_they_use_its_copy_or_say_what_to_do() {
    let desk = with_findings();
    desk.remove("sums.sem");
    assert!(desk.run("replay found").exits(1).stderr.contains("stored copy"));
    desk.remove("found/results.json");
    desk.run("replay found").refuses(&["no rule file at", "--rules FILE"]);
}

#[test]
fn a_promoted_case_finds_its_rules_from_the_corpus() {
    let desk = with_findings();
    let promote = "promote found/sums-preservation-seed-1.toml --corpus tests/corpus --json";
    let promoted = desk.run(promote).exits(0).json();
    assert!(desk.read(text(&promoted["files"][0])).contains(r#"rules = "../../../sums.sem""#));
    desk.run("replay tests").exits(1);
    desk.write("sums.sem", SUMS);
    desk.run("replay tests").exits(0).prints("1 case replayed");
}

#[test]
fn a_report_is_of_the_stored_rules_whatever_became_of_the_files() {
    let desk = Desk::new();
    desk.write("base/sums.sem", unsound());
    desk.write("more.sem", "format 1\ncalculus more \"More sums\"\nextends \"./base/sums.sem\"\n");
    desk.run("check more.sem --seed 1 --cases 2000 --html first.html --save found").exits(1);
    let stored = desk.run("report found --json").exits(0).json();
    assert_eq!(stored["sources"][0]["files"][1]["text"], unsound());

    desk.write("base/sums.sem", SUMS);
    assert!(desk.run("report found --html edited.html").exits(0).stderr.contains("has changed"));
    desk.remove("more.sem");
    desk.remove("base/sums.sem");
    assert_eq!(desk.run("report found --html gone.html").exits(0).stderr, "");
    assert!(desk.read("first.html").contains("More sums"));
    assert_eq!(desk.read("edited.html"), desk.read("first.html"));
    assert_eq!(desk.read("gone.html"), desk.read("first.html"));
}

#[test]
fn stored_rules_that_do_not_load_leave_the_results_readable() {
    let desk = with_findings();
    desk.write(
        "found/results.json",
        desk.read("found/results.json").replace("format 1", "format 999"),
    );
    let report = desk.run("report found").exits(0).prints("sums/preservation");
    assert!(report.stderr.contains("does not load"), "{}", report.stderr);
}
