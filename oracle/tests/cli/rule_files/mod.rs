//! Rule files, in every command and in the library.

mod campaigns;
mod commands;
mod library;
mod loading;
mod saved;
mod serve;
mod typeset;
mod watch;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::harness::{Output, finish};

const SUMS: &str = include_str!("../../fixtures/sums.sem");

/// It has no machine, no claim and no mutant.
const COINS: &str = r#"format 1
calculus coins "Tossing a coin"
syntax c ::= heads | tails

judgment c ⇒ c'   @out c'

  --------- to-heads
  c ⇒ heads

  --------- to-tails
  c ⇒ tails

example
  heads ⇒ tails
"#;

/// `SUMS`, in which `preservation` is false.
fn unsound() -> String {
    replaced(SUMS, "⊢ e1 : T     ⊢ e2 : T\n", "⊢ e1 : T     ⊢ e2 : _\n")
}

#[track_caller]
fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}`");
    text.replacen(old, new, 1)
}

/// The number of the first line of `text` that has `part`.
fn line_of(text: &str, part: &str) -> usize {
    1 + text.lines().position(|line| line.contains(part)).unwrap()
}

/// A user's folder, with `sums.sem` and `coins.sem` in it.
struct Desk(TempDir);

impl Desk {
    fn new() -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        desk.write("sums.sem", SUMS);
        desk.write("coins.sem", COINS);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    /// A shell in this folder, with the binary on its path.
    fn shell(&self, script: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_semoracle")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("PATH", path).env_remove("CLICOLOR_FORCE");
        shell.current_dir(self.0.path());
        shell
    }

    /// Runs a whole command, as a user pastes it.
    fn paste(&self, script: &str) -> Output {
        finish(&mut self.shell(script), b"")
    }

    fn run(&self, arguments: &str) -> Output {
        self.paste(&format!("semoracle {arguments}"))
    }
}
