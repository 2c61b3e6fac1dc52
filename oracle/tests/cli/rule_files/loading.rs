//! Naming rule files, and what is said of bad ones.

use super::{COINS, Desk, SUMS, line_of, replaced};
use crate::harness::{items, text};

fn extension(path: &str) -> String {
    format!("format 1\ncalculus more \"More\"\nextends \"{path}\"\n")
}

#[test]
fn the_flag_makes_ids_known_and_stands_for_a_missing_pattern() {
    let desk = Desk::new();
    let case = "replay --claim sums/progress -e 'e = 1 + 2'";
    desk.run(case).refuses(&["unknown claim", "--rules FILE"]);
    desk.run(&format!("{case} --rules sums.sem")).exits(0);
    desk.run(&format!("{case} sums.sem")).exits(0);
    desk.run(&format!("--rules sums.sem {case} --rules coins.sem")).exits(0);

    let claims = |arguments: &str| {
        let results =
            desk.run(&format!("check {arguments} --cases 200 --seed 1 --json")).exits(0).json();
        Vec::from_iter(items(&results["claims"]).iter().map(|claim| text(&claim["id"]).to_owned()))
    };
    assert_eq!(claims("--rules sums.sem"), ["sums/preservation", "sums/progress"]);
    assert_eq!(claims("--rules sums.sem sums/progress"), ["sums/progress"]);
    assert_eq!(claims("sums.sem objects/lemma-10").len(), 3);
}

#[test]
fn a_file_shadows_a_built_in_calculus_but_not_another_file() {
    let desk = Desk::new();
    desk.write("mine.sem", replaced(SUMS, "calculus sums", "calculus objects"));
    desk.run("run objects --rules mine.sem -e '1 + 2'").exits(0).prints("3");
    desk.run("check objects/theorem-1 --rules mine.sem").refuses(&["unknown claim"]);

    desk.run("test sums.sem ./sums.sem --rules sums.sem").exits(0).prints("2 examples");
    desk.write("copy.sem", SUMS);
    desk.run("test sums.sem copy.sem").refuses(&["sums.sem and copy.sem", "calculus sums"]);
}

#[test]
fn a_path_that_is_wrong_is_named() {
    let desk = Desk::new();
    desk.run("check absent.sem").refuses(&["cannot read absent.sem"]);
    desk.run("check sums").refuses(&["`sums.sem`"]);
    desk.run("test objects").refuses(&["built in"]);
    desk.run("test").refuses(&["needs a rule file"]);
}

#[test]
fn the_problems_of_all_files_are_shown_at_once() {
    let desk = Desk::new();
    let broken = replaced(SUMS, "  ⊢ true : bool", "  ⊢ true : : bool");
    let broken = replaced(&broken, "  ⊢ e1 + e2 : int", "  ⊢ e1 + + e2 : int");
    desk.write("sums.sem", &broken);
    desk.write("coins.sem", replaced(COINS, "syntax", "sintax"));
    let [first, second] =
        [": :", "+ +"].map(|part| format!("sums.sem:{}:", line_of(&broken, part)));
    let output = desk.run("check sums.sem coins.sem --json");
    assert_eq!(output.stdout, "");
    output.refuses(&[&first, &second, "⊢ e1 + + e2 : int", "coins.sem:3:1", "help"]);
}

#[test]
fn encodings_and_limits_are_those_of_other_input() {
    let desk = Desk::new();
    let windows = format!("\u{FEFF}{}", SUMS.replace('\n', "\r\n"));
    desk.write("wide.sem", Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes)));
    desk.run("test wide.sem").exits(0).prints("2 passed");

    desk.write("latin.sem", b"format 1\n// caf\xE9\n");
    desk.run("test latin.sem").refuses(&["latin.sem:2:7", "UTF-8"]);
    desk.write("more.sem", extension("latin.sem"));
    desk.run("test more.sem").refuses(&["more.sem:3:", "latin.sem:2:7"]);

    desk.write("huge.sem", " ".repeat(5 << 20));
    desk.run("test huge.sem").refuses(&["4 MiB"]);
}

#[test]
fn a_file_extends_a_regular_file_relative_to_itself() {
    let desk = Desk::new();
    desk.write("deep/down/more.sem", extension("../../sums.sem"));
    desk.run("run deep/down/more.sem -e '1 + 2'").exits(0).prints("3");

    desk.paste("mkfifo pipe.sem").exits(0);
    for (path, problem) in [
        ("pipe.sem", "not a regular file"),
        ("deep", "not a regular file"),
        ("absent.sem", "cannot read absent.sem"),
        ("-", "cannot read ./-"),
        ("deep/../more.sem", "more.sem"),
    ] {
        desk.write("more.sem", extension(path));
        desk.run("test more.sem").refuses(&["more.sem:3:", problem]);
    }
}

#[test]
fn a_warning_leaves_the_json_whole() {
    let desk = Desk::new();
    desk.write(
        "sums.sem",
        replaced(SUMS, "syntax T ::= int | bool", "syntax T ::= int | bool | list TT1"),
    );
    let output = desk.run("test sums.sem --json").exits(0);
    assert!(
        output.stderr.contains("warning") && output.stderr.contains("sums.sem:5:"),
        "{output:?}"
    );
    assert_eq!(output.json()["passed"], 2);
}

#[test]
fn what_a_file_lacks_is_named() {
    let desk = Desk::new();
    for command in [
        "run coins.sem -e heads",
        "run coins.sem -e heads --dot",
        "generate coins.sem --json",
        "diff coins.sem --external cat",
        "serve coins.sem",
        "campaign coins.sem --dir night --external cat",
    ] {
        desk.run(command).refuses(&["coins has no machine"]);
    }
    desk.run("equiv coins.sem heads tails").refuses(&["coins"]);
    desk.run("mutants coins.sem").refuses(&["no mutant of coins"]);
    desk.run("campaign coins.sem --dir night").refuses(&["no claim of coins"]);
    desk.run("replay coins.sem").refuses(&["no stored cases"]);
    assert!(!desk.path("night").exists());
}
