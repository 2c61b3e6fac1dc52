//! A failure of an external implementation is believed only once a new child shows it.

use std::fs;
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::diff::{answering, child, diff, finding};
use crate::harness::{command, items, line, semoracle, text};

/// Gives up on every program, so that only misbehaviour can be a finding.
fn ignorant(first: &str) -> String {
    child(&format!("{first}; {}", answering("unknown")))
}

fn reproduce(found: &Value) {
    line(text(&found["reproduce"]).strip_prefix("semoracle ").unwrap()).exits(1).prints("history");
}

#[test]
fn a_child_that_dies_late_is_given_the_fewest_programs_that_kill_it() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().to_str().unwrap();
    let late = ignorant("[ $id -ge 40 ] && exit 3");
    let found = finding(diff("sec", &late, &format!("--jobs 1 --save {saved}")));
    assert!(text(&found["kind"]).contains("depends on history"), "{found:#}");
    assert_eq!((items(&found["after"]).len(), &found["size"]), (39, &Value::from(1)));
    assert!(text(&found["reproduce"]).contains("--times 39"));
    reproduce(&found);
    semoracle(&["replay", saved, "--external", &late]).exits(1).prints("history");
}

#[test]
fn a_child_that_one_program_poisons_is_given_just_that_and_the_next() {
    let poisoned = ignorant(
        "case $request in *clone*) [ $bad ] && exit 1;; esac; \
         case $request in *'\"update\"'*) bad=1;; esac",
    );
    let found = finding(diff("objects", &poisoned, "--jobs 1"));
    assert_eq!(found["text"], "clone([])", "{found:#}");
    let [earlier] = items(&found["after"]) else { panic!("{found:#}") };
    assert!(text(earlier).len() < 30, "{found:#}");
    reproduce(&found);
}

#[test]
fn what_happens_only_once_is_no_finding() {
    let folder = tempfile::tempdir().unwrap();
    for (once, key) in [("exit 1".to_owned(), "faults"), (answering("diverges"), "answers")] {
        let marker = folder.path().join(key).display().to_string();
        let flaky = ignorant(&format!("mkdir {marker} 2>/dev/null && {{ {once}; continue; }}"));
        let report = diff("sec", &flaky, "--cases 50 --jobs 1").exits(1).json();
        assert!(report["counterexample"].is_null(), "{report:#}");
        assert_eq!(report[format!("unconfirmed_{key}")], 1);
    }
}

#[test]
fn shrinking_that_runs_out_of_time_says_so() {
    let slow = child(&format!("sleep 0.2; {}", answering("diverges")));
    let arguments = ["diff", "objects", "--external", &slow, "--seed=1", "--shrink-time=0.3s"];
    semoracle(&arguments).exits(1).prints("shrinking was cut short");
    let found = finding(diff("sec", &child(&answering("diverges")), ""));
    assert_eq!(found["shrinking_cut_short"], false);
}

#[test]
fn the_time_holds_while_a_child_hangs() {
    let started = Instant::now();
    diff("sec", "sleep 100", "--time 0.3s --timeout 60s").exits(1).prints("inconclusive");
    assert!(started.elapsed() < Duration::from_secs(30));
}

/// A command whose children write their ids to a file, once one of them has.
struct Running {
    process: Child,
    folder: tempfile::TempDir,
}

impl Running {
    fn start(arguments: &str, each: &str) -> Running {
        let folder = tempfile::tempdir().unwrap();
        let external = format!("echo $$ >>ids; {}", child(each));
        let mut arguments: Vec<_> = arguments.split(' ').collect();
        arguments.extend(["--external", &external]);
        let process = command(&arguments).current_dir(folder.path()).spawn().unwrap();
        let running = Running { process, folder };
        while running.children().is_empty() {
            std::thread::sleep(Duration::from_millis(10));
        }
        running
    }

    fn children(&self) -> Vec<String> {
        let ids = fs::read_to_string(self.folder.path().join("ids")).unwrap_or_default();
        ids.lines().map(str::to_owned).collect()
    }

    fn signal(&self, signal: &str, children_too: bool) {
        let mut ids = if children_too { self.children() } else { Vec::new() };
        ids.push(self.process.id().to_string());
        let kill = format!("kill -s {signal} {} 2>/dev/null", ids.join(" "));
        Command::new("sh").args(["-c", &kill]).status().unwrap();
    }

    fn has_findings(&mut self) -> bool {
        self.process.wait().unwrap();
        self.folder.path().join("night/findings").exists()
    }
}

#[test]
fn stopping_a_campaign_with_its_children_makes_no_finding() {
    for _ in 0..5 {
        let mut running = Running::start("campaign sec --dir night", &answering("unknown"));
        std::thread::sleep(Duration::from_millis(100));
        running.signal("TERM", true);
        assert!(!running.has_findings());
    }
}

#[test]
fn nor_does_suspending_it_for_longer_than_the_timeout() {
    let each = format!("sleep 0.05; {}", answering("unknown"));
    let mut running = Running::start("campaign sec --dir night --timeout 1s", &each);
    std::thread::sleep(Duration::from_millis(300));
    running.signal("STOP", true);
    std::thread::sleep(Duration::from_millis(1500));
    running.signal("CONT", true);
    std::thread::sleep(Duration::from_millis(500));
    running.signal("TERM", false);
    assert!(!running.has_findings());
}

#[test]
#[cfg(target_os = "linux")]
fn no_child_outlives_a_signal() {
    let is_alive = |id: &String| {
        let status = fs::read_to_string(Path::new("/proc").join(id).join("status"));
        status.is_ok_and(|status| !status.contains("zombie"))
    };
    for arguments in ["diff sec", "diff sec -e fail", "replay", "campaign sec --dir night"] {
        for signals in [&["INT"][..], &["INT", "INT"], &["TERM"], &["HUP"]] {
            let started = Instant::now();
            let mut running = Running::start(&format!("{arguments} --timeout 60s"), "sleep 100");
            for signal in signals {
                running.signal(signal, false);
            }
            // Under `nohup`, a hangup is rightly ignored.
            std::thread::sleep(Duration::from_millis(30));
            running.signal("TERM", false);
            assert!(!running.process.wait().unwrap().success());
            assert!(started.elapsed() < Duration::from_secs(30), "{arguments}: {signals:?}");
            std::thread::sleep(Duration::from_millis(50));
            assert!(!running.children().iter().any(is_alive), "{arguments}: {signals:?}");
        }
    }
}
