//! A pass means that something was compared, in every command and every report.

use std::fs;

use crate::diff::{answering, child};
use crate::harness::{line, semoracle};

#[test]
fn a_replay_that_gets_no_answers_does_not_pass() {
    let ignorant = child(&answering("unknown"));
    semoracle(&["replay", "--external", &ignorant, "--calculus", "rebind"])
        .exits(1)
        .prints("inconclusive");
    let report = semoracle(&["replay", "--external", &ignorant, "--json"]).exits(1).json();
    assert_eq!(report["inconclusive"], true);
}

#[test]
fn diff_says_what_it_compared_and_names_a_key_that_it_does_not_know() {
    let diff = |key: &str| {
        let reply = child(&format!(r#"echo '{{"id":1,"outcome":"value","{key}":"5"}}'"#));
        semoracle(&["diff", "rebind", "--external", &reply, "-e", "fst (5, 6)"]).exits(0)
    };
    assert_eq!(diff("value").prints("compared 1 value and 0 outputs").stderr, "");
    let warnings = diff("result").prints("compared 0 values").stderr;
    assert!(warnings.contains("no value was compared") && warnings.contains("`result`"));
}

#[test]
fn a_program_that_is_never_sent_is_no_agreement() {
    let growing = "(define f (lambda (n) (f (+ n 1)))) (define main (f 0))";
    semoracle(&["diff", "marks", "--external", "cat", "-e", growing])
        .exits(1)
        .prints("inconclusive");
}

#[test]
fn an_inconclusive_equiv_has_a_status_of_its_own() {
    line("equiv marks '(lambda (x) x)' '(lambda (x) 1)' --fuel 1 --cases 500").exits(3);
    let report = line("equiv objects x x --cases 0 --json").exits(3).json();
    assert_eq!(report["inconclusive"], true);
}

/// Runs a command in a folder with every report, and gives them.
fn reports(folder: &std::path::Path, command: &str, status: i32) -> [String; 4] {
    let formats = ["junit", "markdown", "html", "latex"];
    let flags = formats.map(|format| format!("--{format} {}", folder.join(format).display()));
    line(&format!("{command} {}", flags.join(" "))).exits(status);
    formats.map(|format| fs::read_to_string(folder.join(format)).unwrap())
}

#[test]
fn a_campaign_of_too_few_cases_does_not_pass() {
    for limit in ["--cases 0", "--cases 3", "--time 0s"] {
        let folder = tempfile::tempdir().unwrap();
        let command =
            format!("campaign update --seed 1 --dir {}/night {limit}", folder.path().display());
        let all = reports(folder.path(), &command, 1);
        assert!(all.iter().all(|report| report.contains("inconclusive")), "{limit}");
        assert!(all[0].contains("<failure"), "{limit}");
    }
}

#[test]
fn every_report_of_a_merge_shows_the_shards_that_are_missing_or_were_cut_short() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().display();
    let shard =
        |index| format!("campaign sec/theorem-5 --seed 1 --dir {root}/{index} --shard {index}/2");
    line(&format!("{} --cases 100", shard(0))).exits(0);
    fs::create_dir(folder.path().join("1")).unwrap();
    let merge = |into| format!("merge {root}/0 {root}/1 --dir {root}/{into}");
    let all = reports(folder.path(), &format!("{} --complete", merge("a")), 1);
    assert!(all.iter().all(|report| report.contains("missing shards: 1/2")));
    assert!(all[0].contains("<failure"));
    assert!(reports(folder.path(), &merge("b"), 0)[0].contains("<skipped"));

    let long = format!("{} --time 1h", shard(1));
    let mut process =
        crate::harness::command(&long.split(' ').collect::<Vec<_>>()).spawn().unwrap();
    while !folder.path().join("1/progress").exists() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    process.kill().unwrap();
    process.wait().unwrap();
    let all = reports(folder.path(), &format!("{} --complete", merge("c")), 1);
    assert!(all.iter().all(|report| report.contains("cut short: 1/2")));

    line(&format!("{} --time 0.1s", shard(1))).exits(0);
    line(&format!("{} --complete", merge("c"))).exits(0);
}
