//! Running the binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde::Deserialize;
use serde_json::Value;

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_semoracle"));
    command.args(args).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn finish(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The child may refuse the input before it has read all of it.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let status = output.status.code().unwrap_or_else(|| panic!("{command:?}: {}", output.status));
    Output { status, stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn semoracle(args: &[&str]) -> Output {
    finish(&mut command(args), b"")
}

/// Runs a command line that is written as for a shell, without the name of the binary.
pub fn line(line: &str) -> Output {
    let words = shlex::split(line).unwrap();
    semoracle(&words.iter().map(String::as_str).collect::<Vec<_>>())
}

impl Output {
    #[track_caller]
    pub fn exits(self, status: i32) -> Output {
        let tail = |text: &str| {
            text[text.floor_char_boundary(text.len().saturating_sub(6000))..].to_owned()
        };
        assert_eq!(self.status, status, "{}\n{}", tail(&self.stdout), tail(&self.stderr));
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Output {
        assert!(self.stdout.contains(text), "no `{text}` in:\n{}", self.stdout);
        self
    }

    /// Asserts a refusal whose message has each of `parts`.
    #[track_caller]
    pub fn refuses(self, parts: &[&str]) {
        let output = self.exits(2);
        for part in parts {
            assert!(output.stderr.contains(part), "no `{part}` in:\n{}", output.stderr);
        }
    }

    #[track_caller]
    pub fn json(self) -> Value {
        // The tree of a deep program nests further than the default allows.
        let mut reader = serde_json::Deserializer::from_str(&self.stdout);
        reader.disable_recursion_limit();
        let document = Value::deserialize(&mut reader).unwrap();
        reader.end().unwrap();
        assert_eq!(document["format"], 1);
        document
    }
}

#[track_caller]
pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

#[track_caller]
pub fn text(string: &Value) -> &str {
    string.as_str().unwrap()
}

/// The ids that `list` gives for a topic.
pub fn listed(topic: &str) -> Vec<String> {
    let list = semoracle(&["list", topic, "--json"]).exits(0).json();
    items(&list[topic]).iter().map(|entry| text(&entry["id"]).to_owned()).collect()
}
