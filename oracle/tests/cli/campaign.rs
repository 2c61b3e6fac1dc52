//! Campaigns under every mishap, merging, and promoting findings.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::Duration;

use semoracle::Choices;
use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::harness::{Output, command, finish, items, line, project, text};

const PLANTED: &str = "objects/theorem-2 objects/theorem-1 --mutant objects/clone-aliases";

fn campaign(folder: &Path, rest: &str) -> Output {
    line(&format!("campaign --dir {} {rest} --json", folder.display()))
}

fn start(folder: &Path, rest: &str) -> Child {
    let words = format!("campaign --dir {} {rest} --json", folder.display());
    command(&words.split(' ').collect::<Vec<_>>()).spawn().unwrap()
}

/// Waits until the campaign has logged `text`.
fn until_it_logs(child: &mut Child, text: &str) {
    let mut log = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains(text)));
}

fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = WalkDir::new(folder).into_iter().flatten().map(|entry| entry.into_path());
    let file =
        |path: PathBuf| Some((path.strip_prefix(folder).ok()?.to_owned(), fs::read(&path).ok()?));
    paths.filter_map(file).collect()
}

/// All that is on record of each claim, but for its time.
fn progress(folder: &Path) -> Vec<Value> {
    let records = files(&folder.join("progress")).into_iter();
    let records = records.filter(|(path, _)| path.extension().unwrap() == "json");
    let timeless = |(_, bytes): (_, Vec<u8>)| {
        let mut record: Value = serde_json::from_slice(&bytes).unwrap();
        record["seconds"].take();
        record
    };
    records.map(timeless).collect()
}

fn kinds(report: &Value) -> Vec<(&str, &str)> {
    items(&report["findings"])
        .iter()
        .map(|found| (text(&found["claim"]), text(&found["kind"])))
        .collect()
}

#[test]
fn sixty_kills_at_random_moments_lose_repeat_and_skip_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let calm = folder.path().join("calm");
    let stormy = folder.path().join("stormy");
    let mut moments = Choices::random(1, 1);
    let mut reported = Vec::new();
    let flags = format!("{PLANTED} objects/lemma-10 --seed 4");
    for _ in 0..60 {
        let mut child = start(&stormy, &flags);
        sleep(Duration::from_micros(moments.below(120_000) as u64));
        child.kill().unwrap();
        let output = child.wait_with_output().unwrap();
        let log = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code().is_none() && !log.contains("damaged"), "{log}");
        reported.extend(
            log.lines().filter_map(|line| Some(line.split_once("stored in ")?.1.to_owned())),
        );
        assert!(reported.iter().all(|file| Path::new(file).is_file()));
    }
    let furthest =
        progress(&stormy).iter().filter_map(|record| record["counts"]["cases"].as_u64()).max();
    let flags = format!("{flags} --cases {}", furthest.unwrap() + 1_000);
    let [ours, theirs] = [&stormy, &calm].map(|folder| campaign(folder, &flags).exits(1).json());
    assert_eq!((&ours["cases"], kinds(&ours)), (&theirs["cases"], kinds(&theirs)));
    assert!(items(&ours["findings"]).iter().all(|found| found["is_shrunk"] == true));
    assert!(progress(&stormy) == progress(&calm));
}

#[test]
fn a_signal_ends_a_run_in_good_order_and_a_second_process_is_refused() {
    for signal in ["-INT", "-TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let mut child = start(folder.path(), PLANTED);
        until_it_logs(&mut child, " rule pairs ");
        campaign(folder.path(), PLANTED).refuses(&["another process"]);
        let kill = format!("kill {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let first: Value =
            serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        let again = campaign(folder.path(), &format!("{PLANTED} --cases 0")).exits(1).json();
        assert_eq!((&again["cases"], &again["searches"]), (&first["cases"], &first["searches"]));
    }
}

#[test]
fn a_disk_that_takes_no_more_is_an_error_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let flags = format!("{PLANTED} --seed 1 --cases");
    campaign(folder.path(), &format!("{flags} 500")).exits(1);
    let before = files(folder.path());
    let script = format!("ulimit -f 0; exec \"$0\" campaign --dir \"$1\" {flags} 900");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_semoracle")]).arg(folder.path());
    finish(&mut shell, b"").refuses(&["cannot write"]);
    assert!(files(folder.path()) == before);
    assert_eq!(campaign(folder.path(), &format!("{flags} 900")).exits(1).json()["cases"], 1800);
}

#[test]
fn any_damaged_file_is_named_set_aside_and_made_anew() {
    let folder = tempfile::tempdir().unwrap();
    let flags = format!("{PLANTED} --seed 1 --cases 300");
    let sound = campaign(folder.path(), &flags).exits(1).json();
    for (path, bytes) in files(folder.path()).into_iter().filter(|(_, bytes)| !bytes.is_empty()) {
        let half = &bytes[..bytes.len() / 2];
        fs::write(folder.path().join(&path), half).unwrap();
        let output = campaign(folder.path(), &flags).exits(1);
        assert!(
            output.stderr.contains(path.file_name().unwrap().to_str().unwrap()),
            "{}",
            output.stderr
        );
        let report = output.json();
        assert_eq!(fs::read(text(&report["damaged"][0])).unwrap(), half);
        assert_eq!(
            (&report["cases"], kinds(&report)),
            (&sound["cases"], kinds(&sound)),
            "{path:?}"
        );
    }
}

#[test]
fn a_newer_format_and_other_settings_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    campaign(folder.path(), "objects/lemma-10 --cases 100").exits(0);
    campaign(folder.path(), PLANTED).refuses(&["--mutant objects/clone-aliases"]);
    campaign(folder.path(), "--shard 2/2").refuses(&["I/N"]);
    fs::write(folder.path().join("campaign.json"), r#"{"format": 2, "novelty": []}"#).unwrap();
    let before = files(folder.path());
    campaign(folder.path(), "--time 1s").refuses(&["format 2", "newer release"]);
    line(&format!("replay {}", folder.path().display())).refuses(&["format 2"]);
    assert!(files(folder.path()) == before);
}

#[test]
fn merging_ignores_order_and_repetition_and_names_missing_shards() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for shard in ["0", "1", "2"] {
        campaign(&path(shard), &format!("{PLANTED} --seed 1 --cases 200 --shard {shard}/3"))
            .exits(1);
    }
    let merge = |inputs: &[&str], output| {
        let inputs: Vec<_> = inputs.iter().map(|name| path(name).display().to_string()).collect();
        line(&format!("merge {} --dir {} --json", inputs.join(" "), path(output).display()))
    };
    assert_eq!(merge(&["2", "0"], "a").exits(1).json()["missing_shards"], json!([1]));
    let whole = merge(&["1", "0", "1"], "a").exits(1).json();
    assert_eq!((&whole["cases"], &whole["missing_shards"]), (&json!(1200), &json!([])));
    assert_eq!(merge(&["0", "1", "2"], "b").exits(1).json(), whole);
    assert_eq!(merge(&["a", "b"], "b").exits(1).json(), whole);
    assert!(files(&path("a")) == files(&path("b")));
    campaign(&path("other"), "objects/lemma-10 --cases 200 --seed 1").exits(0);
    merge(&["0", "other"], "c").refuses(&["is a campaign of"]);
    merge(&["nowhere"], "c").refuses(&["holds no campaign"]);
}

#[test]
fn a_finding_replays_and_is_promoted_once() {
    let folder = tempfile::tempdir().unwrap();
    let night = folder.path().join("night");
    let corpus = folder.path().join("corpus");
    let report = campaign(&night, &format!("{PLANTED} --seed 1 --cases 300")).exits(1).json();
    line(&format!("replay {}", night.display())).exits(1).prints("clone([])");
    let file = night.join(text(&report["findings"][0]["file"]));
    let promote =
        |path: &Path| line(&format!("promote {} --corpus {}", path.display(), corpus.display()));
    promote(&file).exits(0).prints("added");
    promote(&night).exits(0).prints("already there");
    line(&format!("replay {}", corpus.display())).exits(0);
    line(&format!("replay {} --mutant objects/clone-aliases", corpus.display())).exits(1);
}

/// Users have folders like this one. It must never be made anew.
#[test]
fn a_folder_of_format_1_opens_whole_and_resumes() {
    let (fixture, folder) =
        (project().join("oracle/tests/fixtures/campaign-1"), tempfile::tempdir().unwrap());
    for (path, bytes) in files(&fixture) {
        fs::create_dir_all(folder.path().join(&path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), bytes).unwrap();
    }
    let flags = "objects/theorem-2 objects/lemma-10 --mutant objects/clone-aliases --cases";
    let opened = campaign(folder.path(), &format!("{flags} 0")).exits(1).json();
    assert_eq!((&opened["cases"], &opened["damaged"]), (&json!(40), &json!([])));
    assert_eq!(opened["findings"][0]["text"], "clone([])");
    assert_eq!(campaign(folder.path(), &format!("{flags} 50")).exits(1).json()["cases"], 100);
    line(&format!("replay {}", fixture.display())).exits(1).prints("clone([])");
}

#[test]
fn junit_has_a_failure_for_each_surprise_in_either_direction() {
    let folder = tempfile::tempdir().unwrap();
    let junit = |arguments: &str, status| {
        let path = folder.path().join("new/junit.xml");
        line(&format!("check {arguments} --seed 1 --junit {}", path.display())).exits(status);
        fs::read_to_string(path).unwrap()
    };
    let passing = junit("objects/lemma-10 objects/theorem-2-as-printed --cases 500", 0);
    assert!(passing.contains(r#"tests="2""#) && !passing.contains("<failure"), "{passing}");
    assert!(junit(&format!("{PLANTED} --cases 500"), 1).contains("clone([])"));
    assert!(junit("objects/theorem-2-as-printed --cases 0", 1).contains("<failure"));
}
