//! Nothing that was found is lost, and what is written is fit to read.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::diff::child;
use crate::harness::{line, semoracle};

const PLANTED: &str = "check objects/theorem-2 --mutant objects/clone-aliases --seed 1";

#[test]
fn a_place_that_cannot_be_written_is_refused_before_the_search() {
    for command in [PLANTED, "diff sec --external false"] {
        let output = line(&format!("{command} --save /dev/null/x")).exits(2);
        assert!(output.stdout.is_empty() && output.stderr.contains("cannot write"), "{output:?}");
    }
}

#[test]
fn a_counterexample_that_cannot_be_stored_is_still_shown() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("objects-theorem-2-clone-aliases-seed-1.toml")).unwrap();
    let output = line(&format!("{PLANTED} --save {}", folder.path().display()));
    output.prints("clone([])").refuses(&["cannot write"]);
}

#[test]
fn a_report_on_standard_output_is_alone_there() {
    let output = line(&format!("{PLANTED} --junit -")).exits(1);
    assert!(output.stdout.starts_with("<?xml") && output.stdout.trim().ends_with("</testsuites>"));
    assert!(output.stderr.contains("1 unexpected"));
    line(&format!("{PLANTED} --junit - --html -")).refuses(&["only one"]);
    line(&format!("{PLANTED} --junit - --json")).refuses(&["only one"]);
}

#[test]
fn what_a_child_says_cannot_spoil_a_report() {
    let folder = tempfile::tempdir().unwrap();
    let external = child("echo 'bad \u{FFFE}\u{FFFF}' >&2; exit 1");
    let dir = folder.path().to_str().unwrap();
    let arguments =
        ["campaign", "sec", "--dir", dir, "--cases=5", "--junit=-", "--external", &external];
    let xml = semoracle(&arguments).exits(1).prints("bad ").stdout;
    assert!(!xml.contains(['\u{FFFE}', '\u{FFFF}']));
}

#[test]
fn a_report_that_is_replaced_keeps_its_mode() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.md");
    fs::write(&path, "old").unwrap();
    for mode in [0o600, 0o664] {
        fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        line(&format!("{PLANTED} --markdown {}", path.display())).exits(1);
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, mode);
    }
}

#[test]
fn results_are_read_like_any_other_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("results.json");
    let json = line(&format!("{PLANTED} --json")).stdout;
    let utf_16 = format!("\u{FEFF}{}", json.replace('\n', "\r\n"));
    fs::write(&path, utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    line(&format!("report {}", path.display())).exits(0).prints("clone([])");
    fs::write(&path, json.replace("\"seed\": 1,", "\"seed\": oops,")).unwrap();
    line(&format!("report {}", path.display())).refuses(&["results.json:3:11", "\"seed\": oops"]);
}

#[test]
fn an_error_in_a_flag_is_about_what_was_typed() {
    let output = line("run update -e 1 --update 'x <= fst (3, '").exits(2);
    assert!(output.stderr.contains("found the end") && !output.stderr.contains('}'), "{output:?}");
    line("run update -e 'fst (3,' --update 'x <= 1'").refuses(&["<-e>:1:8", "found the end"]);
}

#[test]
fn a_campaign_takes_a_schedulers_times_and_can_be_checked_without_running() {
    for (time, seconds) in
        [("08:00:00", 28_800), ("1-00:30", 88_200), ("01:30", 90), ("8h", 28_800)]
    {
        let plan = line(&format!("campaign --dry-run --dir /dev/null/x --time {time} --json"));
        assert_eq!(plan.exits(0).json()["seconds"], seconds);
    }
    line("campaign --dry-run --dir x no-such-claim").refuses(&["unknown claim"]);
}
