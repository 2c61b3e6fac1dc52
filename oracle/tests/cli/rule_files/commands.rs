//! Each command on a rule file.

use serde_json::json;

use super::{COINS, Desk, SUMS, line_of, replaced, unsound};
use crate::harness::{items, text};

#[test]
fn a_new_file_passes_and_so_does_each_command_that_is_suggested() {
    let desk = Desk::new();
    let hints = desk.run("new 'my models/first-try'").exits(0).stdout;
    let hints: Vec<_> = hints.lines().skip(1).collect();
    assert_eq!(hints.len(), 4);
    for hint in hints {
        let output = desk.paste(&hint.replace(" check ", " check --cases 500 ")).exits(0);
        assert!(!output.stderr.contains("warning"), "{hint}\n{}", output.stderr);
    }
    desk.run("test 'my models/first-try.sem'").exits(0).prints("4 passed");
    desk.run("mutants 'my models/first-try.sem' --matrix --seed 1").exits(0);
    desk.run("list claims 'my models/first-try.sem'").exits(0).prints("first-try/machines-agree");
}

#[test]
fn new_overwrites_nothing_and_wants_a_name() {
    let desk = Desk::new();
    desk.run("new sums").refuses(&["sums.sem exists"]);
    desk.run("new sums.sem").refuses(&["sums.sem exists"]);
    assert_eq!(desk.read("sums.sem"), SUMS);
    desk.paste("ln -s nowhere link.sem && semoracle new link").refuses(&["link.sem exists"]);
    for name in ["''", "9lives", "'two words'", "folder/", "a.b", "'a\"b'", "a-"] {
        desk.run(&format!("new {name}")).refuses(&["cannot name a calculus"]);
    }
    assert_eq!(desk.run("new b.sem --json").exits(0).json()["calculus"], "b");
}

#[test]
fn test_counts_examples_and_explains_those_that_fail() {
    let desk = Desk::new();
    let more = "example\n  ⊢ 1 + true : int\n  9223372036854775807 + 1 ⟶! _\n";
    let file = replaced(SUMS, "example\n", more);
    desk.write("sums.sem", &file);
    let line = line_of(&file, "1 + true");
    let shown = desk
        .run("test sums.sem")
        .exits(1)
        .prints(&format!("sums.sem:{line}: example does not hold"));
    shown.prints("t-add stops here").prints("2 passed, 1 failed, 1 skipped");

    let all = desk.run("test sums.sem --json").exits(1).json();
    assert_eq!([&all["passed"], &all["failed"], &all["skipped"]], [2, 1, 1]);
    assert_eq!(
        (&all["details"][0]["line"], &all["details"][0]["verdict"]),
        (&json!(line), &json!("failed"))
    );

    desk.write("sums.sem", replaced(&file, "  ⊢ 1 + true : int\n", ""));
    desk.run("test sums.sem").exits(0).prints("1 skipped");
}

#[test]
fn check_runs_the_examples_unless_a_bug_is_planted() {
    let desk = Desk::new();
    let check = "check sums.sem --cases 300 --seed 1";
    desk.run(check).exits(0).prints("2 examples: 2 passed");
    let planted = desk.run(&format!("{check} --mutant sums/subtract --json")).exits(0).json();
    assert!(planted.get("examples").is_none());

    desk.write("sums.sem", replaced(SUMS, "⟶! 6", "⟶! 7"));
    let reports = "--html r.html --markdown r.md --latex r.tex --junit r.xml";
    let results = desk.run(&format!("{check} {reports} --json")).exits(1).json();
    assert_eq!(results["examples"]["failed"], 1);
    assert_eq!(items(&results["claims"]).len(), 2);
    for name in ["r.html", "r.md", "r.tex", "r.xml"] {
        assert!(desk.read(name).contains("does not hold"), "{name}");
    }
    assert!(!desk.read("r.html").contains("No surprises"));
    assert_eq!(desk.read("r.xml").matches("<failure").count(), 1);
    let stopped = desk.run(&format!("{check} --fail-fast --json")).exits(1).json();
    assert_eq!(stopped["claims"], json!([]));
}

#[test]
fn a_file_with_only_examples_is_checked_and_reported() {
    let desk = Desk::new();
    desk.run("check coins.sem --save saved").exits(0).prints("1 example: 1 passed");
    desk.run("report saved --html r.html --markdown -").exits(0).prints("No claim was tested");
    assert!(desk.read("r.html").contains("to-heads"));

    desk.write("coins.sem", &COINS[..COINS.find("example").unwrap()]);
    assert!(desk.run("check coins.sem").exits(0).stderr.contains("no theorem and no example"));
}

#[test]
fn query_solves_for_unknowns_or_says_why_not() {
    let desk = Desk::new();
    desk.run("query sums.sem '⊢ 1 + 2 : T'").exits(0).prints("T = int").prints("(t-add)");
    desk.run("query sums.sem '⊢ 1 + true : T'").exits(1).prints("no solution").prints("✗");
    desk.run("query sums.sem '⊢ 1 + : T'").refuses(&["<judgment>:1:"]);
    desk.run("query sums.sem '1 + 2 + 3 + 4 ⟶! v' --fuel 1").exits(1).prints("out of fuel");

    let all = desk.run("query coins.sem 'heads ⇒ c' --json").exits(0).json();
    let unknowns = Vec::from_iter(items(&all["solutions"]).iter().map(|one| &one["unknowns"]));
    assert_eq!(unknowns, [&json!({"c": "heads"}), &json!({"c": "tails"})]);
    assert_eq!(all["solutions"][0]["derivations"][0]["lines"][0]["rule"], "to-heads");
}

#[test]
fn programs_are_generated_run_traced_and_drawn() {
    let desk = Desk::new();
    let run = "run sums.sem -e '1 + 2 + 3'";
    assert_eq!(desk.run(&format!("{run} --json")).exits(0).json()["results"][0]["value"], "6");
    desk.run(&format!("{run} --trace")).exits(0).prints("3 + 3");
    desk.run(&format!("{run} --dot")).exits(0).prints("digraph");
    desk.run(&format!("{run} --mutant sums/subtract")).exits(0).prints("-4");

    let generated = desk.run("generate sums.sem --count 5 --seed 1 --json").exits(0).json();
    assert_eq!(items(&generated["programs"]).len(), 5);
    for entry in items(&generated["programs"]) {
        let run = format!("run sums.sem --json -e '{}'", text(&entry["program"]));
        assert_eq!(desk.run(&run).exits(0).json()["results"][0]["value"], entry["value"]);
    }
}

#[test]
fn list_shows_only_the_files_that_it_is_given() {
    let desk = Desk::new();
    let list = desk.run("list sums.sem coins.sem --json").exits(0).json();
    assert_eq!(
        ["calculi", "machines", "claims", "mutants"].map(|key| items(&list[key]).len()),
        [2, 1, 2, 2]
    );
    assert_eq!(desk.run("list mutants --rules sums.sem").exits(0).stdout.lines().count(), 2);
    desk.run("list claim").refuses(&["claims"]);
}

#[test]
fn a_single_mutant_shows_its_witness_in_full() {
    let desk = Desk::new();
    let killed = desk.run("mutants --rules sums.sem sums/any-else --seed 1").exits(0);
    killed.prints("(t-if)").prints("replay --rules sums.sem");
    desk.run("mutants sums.sem --seed 1 --cases 500").exits(1).prints("1 of 2 mutants killed");
}

#[test]
fn a_counterexample_is_explained_and_its_command_works_when_pasted() {
    let desk = Desk::new();
    desk.write("-it's here/a b.sem", unsound());
    let check = r#"check sums/preservation "--rules=-it's here/a b.sem" --seed 1"#;
    desk.run(check).exits(1).prints("(t-if)").prints("✗");
    let results =
        desk.run(&format!("{check} --json --html r.html --markdown r.md")).exits(1).json();
    let counterexample = &results["claims"][0]["counterexample"];
    assert!(items(&counterexample["derivations"]).len() >= 2);
    desk.paste(text(&counterexample["reproduce"])).exits(1).prints("(t-if)").prints("✗");

    assert!(desk.read("r.html").contains(r#"class="inference fails""#));
    let markdown = desk.read("r.md");
    assert!(markdown.contains("| calculus |") && !markdown.contains("our words"), "{markdown}");
}
