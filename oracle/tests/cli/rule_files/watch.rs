//! `check --watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::{COINS, Desk, replaced};

/// It only keeps a failing test from hanging.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watcher {
    child: Child,
    lines: Receiver<String>,
}

impl Watcher {
    fn start(desk: &Desk, file: &str) -> Watcher {
        let mut shell = desk.shell(&format!("exec semoracle check {file} --watch 2>&1"));
        let mut child = shell.stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Watcher { child, lines }
    }

    /// Waits for the end of a round that prints `text`. One save may show as two.
    #[track_caller]
    fn shows(&self, text: &str) {
        let mut seen = String::new();
        while let Ok(line) = self.lines.recv_timeout(PATIENCE) {
            if line.starts_with("watching") && seen.contains(text) {
                return;
            }
            seen += &format!("{line}\n");
        }
        panic!("no `{text}` in:\n{seen}");
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn each_save_is_checked_whatever_it_does_to_the_file() {
    let desk = Desk::new();
    let watcher = Watcher::start(&desk, "coins.sem");
    watcher.shows("1 passed");

    desk.write("coins.sem", replaced(COINS, "syntax", "sintax"));
    watcher.shows("coins.sem:3:1");

    desk.write("draft", format!("{COINS}  tails ⇒ tails\n"));
    fs::rename(desk.path("draft"), desk.path("coins.sem")).unwrap();
    watcher.shows("2 passed");

    desk.remove("coins.sem");
    watcher.shows("cannot read coins.sem");
    desk.write("coins.sem", COINS);
    watcher.shows("1 passed");
}

#[test]
fn so_is_each_save_of_a_file_that_it_extends() {
    let desk = Desk::new();
    let more = "format 1\ncalculus more \"More\"\nextends \"base.sem\"\nexample\n  tails ⇒ heads\n";
    desk.write("more.sem", more);
    let watcher = Watcher::start(&desk, "more.sem");
    watcher.shows("cannot read base.sem");
    desk.write("base.sem", COINS);
    watcher.shows("0 failed");
    desk.write("base.sem", replaced(COINS, "c ⇒ heads", "heads ⇒ heads"));
    watcher.shows("1 failed");
}

#[test]
fn there_must_be_a_file_to_watch() {
    let desk = Desk::new();
    desk.run("check objects --watch").refuses(&["needs a rule file"]);
    desk.run("check absent.sem --watch").refuses(&["cannot read absent.sem"]);
}
