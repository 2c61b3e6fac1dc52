//! What a release offered is still there, and what it stored still opens. See docs/compatibility.md.
//!
//! The fixtures come from the released binary. They must never be made anew.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::harness::{Output, command, finish, items, line, project, text};

/// The folders of fixtures that hold the facts of a release.
const RELEASES: [&str; 1] = ["release-1"];

/// Keeps its requests, and calls every program stuck.
const CHILD: &str = r#"while read -r request; do
    printf '%s\n' "$request" >>requests
    id=${request#*\"id\":}
    echo "{\"id\": ${id%%,*}, \"outcome\": \"stuck\"}"
done"#;

/// The name, exit status and arguments of each kind of JSON document. They run in this order, in a
/// copy of the fixtures. None has keys that depend on what its seed generates.
const DOCUMENTS: &[(&str, i32, &str)] = &[
    ("check", 0, "check objects/theorem-1 --seed 1 --cases 200"),
    ("check-stats", 0, "check objects/theorem-1 --seed 1 --cases 200 --stats"),
    ("check-enumerate", 0, "check objects/theorem-1 --seed 1 --cases 500 --strategy enumerate"),
    ("check-refuted", 1, "check objects/theorem-2 --seed 1 --mutant objects/clone-aliases"),
    ("run", 0, "run objects -e '[l = sigma(s) s].l'"),
    ("run-parting", 1, "run objects -e 'clone([])' --mutant objects/clone-aliases"),
    ("run-trace", 0, "run objects -e '[l = sigma(s) s].l' --trace"),
    ("run-space", 0, "run sec -e '(λ x. x) λ x. x' --space"),
    ("run-dot", 0, "run objects -e [] --dot"),
    ("equiv", 0, "equiv objects x x --seed 1 --cases 200"),
    ("equiv-distinguished", 1, "equiv objects [] '[l = sigma(s) s.l].l' --seed 1"),
    ("step", 0, "step -e '(define main (+ 1 2))'"),
    ("list", 0, "list"),
    ("list-calculi", 0, "list calculi"),
    ("list-machines", 0, "list machines"),
    ("list-claims", 0, "list claims"),
    ("list-mutants", 0, "list mutants"),
    ("generate", 0, "generate objects --seed 1 --count 100"),
    ("replay", 0, "replay examples.toml"),
    ("replay-failed", 1, "replay saved"),
    (
        "replay-case",
        1,
        "replay --claim objects/theorem-2 -e 'clone([])' --mutant objects/clone-aliases",
    ),
    ("mutants", 0, "mutants objects/clone-aliases --seed 1"),
    ("mutants-survived", 1, "mutants objects/clone-aliases --seed 1 --cases 0"),
    ("mutants-matrix", 0, "mutants objects/clone-aliases --seed 1 --matrix --cases 100"),
    ("diff-one", 1, "diff objects --external 'sh child' -e []"),
    ("diff-one-agreed", 0, "diff objects --external 'sh child' -e [].l"),
    ("diff", 1, "diff objects --external 'sh child' --seed 1 --jobs 1"),
    (
        "campaign",
        1,
        "campaign --dir new objects/theorem-2 --seed 1 --cases 300 --mutant objects/clone-aliases",
    ),
    ("merge", 1, "merge campaign --dir whole"),
    ("promote", 0, "promote campaign --corpus promoted"),
    ("report", 0, "report saved"),
    ("report-campaign", 0, "report campaign"),
    ("completions", 0, "completions bash"),
];

/// Words by their subject. A file has one subject a line, as `subject: word word`.
#[derive(Default)]
struct Facts(BTreeMap<String, BTreeSet<String>>);

impl Facts {
    fn add(&mut self, subject: &str, word: &str) {
        self.0.entry(subject.to_owned()).or_default().insert(word.to_owned());
    }

    /// A bare `key` was null, and may have any type now.
    fn has(&self, subject: &str, word: &str) -> bool {
        let Some(words) = self.0.get(subject) else { return false };
        let typed = format!("{word}:");
        words.iter().any(|own| own == word || own.starts_with(&typed))
    }

    fn write(&self, path: &Path) {
        let mut lines = String::new();
        for (subject, words) in &self.0 {
            let words = Vec::from_iter(words.iter().map(String::as_str));
            lines += &format!("{subject}: {}\n", words.join(" "));
        }
        assert!(!path.exists(), "{} is recorded already", path.display());
        fs::write(path, lines).unwrap();
    }

    /// Asserts that these facts include those in `file` of every release.
    fn include(&self, file: &str) {
        if let Some(folder) = std::env::var_os("SEMORACLE_RECORD") {
            self.write(&Path::new(&folder).join(file));
        }
        let mut lost = Vec::new();
        for release in RELEASES {
            let recorded = fs::read_to_string(fixtures(release).join(file)).unwrap();
            assert!(!recorded.is_empty());
            for line in recorded.lines() {
                let (subject, words) = line.split_once(": ").unwrap();
                for word in words.split(' ').filter(|word| !self.has(subject, word)) {
                    lost.push(format!("{release}/{file}: {subject}: {word}"));
                }
            }
        }
        assert!(lost.is_empty(), "lost or changed:\n{}", lost.join("\n"));
    }

    /// Adds the flags and arguments that `-h` shows for a command.
    fn add_help(&mut self, command: &str, help: &str) {
        let mut subject = String::new();
        let mut arguments = 0;
        for entry in help.lines().filter(|line| line.starts_with("  ")) {
            let head = entry.trim_start().split("  ").next().unwrap();
            let words: Vec<_> = head.split([' ', ',']).collect();
            // An entry that is indented further goes on from the line before.
            let is_new = !entry.starts_with("       ");
            if is_new && head.starts_with('-') {
                let long = words.iter().find(|word| word.starts_with("--")).unwrap_or(&words[0]);
                subject = format!("{command} {long}");
                self.add(&subject, if head.contains('<') { "value" } else { "switch" });
                if words[0] != *long {
                    self.add(&subject, words[0]);
                }
            } else if is_new && head.starts_with(['<', '[']) {
                arguments += 1;
                subject = format!("{command} argument-{arguments}");
                self.add(&subject, "value");
                if head.starts_with('[') {
                    self.add(&subject, "optional");
                }
                if head.ends_with("...") {
                    self.add(&subject, "repeats");
                }
            }
            if let Some((_, rest)) = entry.split_once("[possible values: ") {
                for value in rest.split(']').next().unwrap().split(", ") {
                    self.add(&subject, &format!("={value}"));
                }
            }
        }
    }

    /// Adds `key:type` for all that is inside `value`. The items of an array have the key `[]`.
    fn add_keys(&mut self, path: &str, value: &Value) {
        let entries: Vec<(&str, &Value)> = match value {
            // A generator decides a program's shape, which rules fire, and which mutants die.
            _ if path.ends_with(".ast") => Vec::new(),
            _ if path.ends_with(".unfired_rules") && !path.contains("enumerate") => Vec::new(),
            Value::Object(map) if path.ends_with(".kills") => {
                map.values().map(|v| ("*", v)).collect()
            }
            Value::Object(map) => map.iter().map(|(key, v)| (key.as_str(), v)).collect(),
            Value::Array(array) => array.iter().map(|item| ("[]", item)).collect(),
            _ => Vec::new(),
        };
        for (key, inner) in entries {
            let kind = match inner {
                Value::Null => "",
                Value::Bool(_) => ":boolean",
                Value::Number(number) if number.is_f64() => ":number",
                Value::Number(_) => ":integer",
                Value::String(_) => ":string",
                Value::Array(_) => ":array",
                Value::Object(_) => ":object",
            };
            self.add(path, &format!("{key}{kind}"));
            let dot = if key == "[]" { "" } else { "." };
            self.add_keys(&format!("{path}{dot}{key}"), inner);
        }
    }
}

fn fixtures(release: &str) -> PathBuf {
    project().join("oracle/tests/fixtures").join(release)
}

/// A copy of a release's fixtures, for commands to run in.
struct Scratch(TempDir);

impl Scratch {
    fn of(release: &str) -> Scratch {
        let original = fixtures(release);
        let folder = tempfile::tempdir().unwrap();
        for entry in WalkDir::new(&original).min_depth(1) {
            let path = entry.unwrap().into_path();
            let copy = folder.path().join(path.strip_prefix(&original).unwrap());
            if path.is_dir() {
                fs::create_dir(copy).unwrap();
            } else {
                fs::copy(path, copy).unwrap();
            }
        }
        Scratch(folder)
    }

    fn run(&self, line: &str) -> Output {
        finish(command(&[]).args(shlex::split(line).unwrap()).current_dir(self.0.path()), b"")
    }

    #[track_caller]
    fn json(&self, line: &str, status: i32) -> Value {
        let output = self.run(&format!("{line} --json"));
        assert_eq!(output.status, status, "{line}\n{}", output.stderr);
        output.json()
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join(file)).unwrap()
    }

    fn stored(&self, file: &str) -> Value {
        serde_json::from_str(&self.read(file)).unwrap()
    }

    /// The report of a campaign words each claim as today's release does.
    fn stored_report(&self, file: &str) -> Value {
        let mut report = self.stored(file);
        for claim in report["claims"].as_array_mut().unwrap() {
            for key in ["citation", "statement"] {
                claim.as_object_mut().unwrap().remove(key).unwrap();
            }
        }
        report
    }
}

/// Whether `new` has all that `old` has, with any keys and items added.
fn covers(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| covers(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            old.iter().all(|old| new.iter().any(|new| covers(new, old)))
        }
        _ => new == old,
    }
}

#[track_caller]
fn assert_covers(new: &Value, old: &Value) {
    assert!(covers(new, old), "now:\n{new}\nas released:\n{old}");
}

#[test]
fn every_command_and_flag_is_still_there() {
    let mut facts = Facts::default();
    let help = line("-h").exits(0).stdout;
    facts.add_help("semoracle", &help);
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    for entry in commands.take_while(|line| !line.is_empty()) {
        let name = entry.split_whitespace().next().unwrap();
        facts.add("semoracle", name);
        if name != "help" {
            facts.add_help(name, &line(&format!("{name} -h")).exits(0).stdout);
        }
    }
    facts.include("flags.txt");
}

#[test]
fn every_extension_and_kind_of_context_is_still_accepted() {
    for release in RELEASES {
        let commands = fs::read_to_string(fixtures(release).join("values.txt")).unwrap();
        for command in commands.lines().filter(|line| !line.starts_with('#')) {
            let output = line(command);
            // One context is too few for `equiv` to pass, and it says so with status 3.
            assert!(matches!(output.status, 0 | 3), "{command}\n{}", output.stderr);
        }
    }
}

#[test]
fn every_id_is_still_there_and_each_claim_expects_the_same() {
    let mut facts = Facts::default();
    let list = line("list --json").exits(0).json();
    for topic in ["calculi", "machines", "claims", "mutants"] {
        for entry in items(&list[topic]) {
            let id = text(&entry["id"]);
            match id.split_once('/') {
                Some(_) if topic == "claims" => facts.add(id, text(&entry["expected"])),
                Some((prefix, name)) => facts.add(&format!("{topic} {prefix}"), name),
                None => facts.add(topic, id),
            }
        }
    }
    facts.include("ids.txt");
}

#[test]
fn every_json_key_is_still_there_with_its_type() {
    let mut facts = Facts::default();
    let scratch = Scratch::of("release-1");
    fs::write(scratch.0.path().join("child"), CHILD).unwrap();
    for &(name, status, arguments) in DOCUMENTS {
        facts.add_keys(name, &scratch.json(arguments, status));
    }
    let requests = scratch.read("requests");
    facts.add_keys("request", &serde_json::from_str(requests.lines().next().unwrap()).unwrap());
    facts.include("json.txt");
}

#[test]
fn corpus_files_replay_whole() {
    let scratch = Scratch::of("release-1");
    assert_covers(&scratch.json("replay examples.toml", 0), &json!({"passed": 5, "failed": 0}));
    // The planted bug refutes both claims, and only one is expected to be refuted.
    let saved = scratch.json("replay saved", 1);
    assert_covers(&saved, &json!({"passed": 2, "failed": 2, "cases": [{"text": "clone([])"}]}));
    scratch.json("promote saved/objects-theorem-2-clone-aliases-seed-1.toml --corpus promoted", 0);
    assert_eq!(scratch.json("replay promoted", 0)["failed"], 0);
}

#[test]
fn reports_have_the_same_counts_and_counterexamples() {
    let scratch = Scratch::of("release-1");
    for (path, released) in [
        ("saved", "saved/results.json"),
        ("saved/results.json", "saved/results.json"),
        ("campaign", "campaign-report.json"),
        ("enumeration", "enumeration-report.json"),
    ] {
        let released = match path.starts_with("saved") {
            true => scratch.stored(released),
            false => scratch.stored_report(released),
        };
        let formats = "--html out.html --markdown out.md --latex out.tex --junit out.xml";
        assert_covers(&scratch.json(&format!("report {path} {formats}"), 0), &released);

        let [html, markdown, latex, junit] =
            ["out.html", "out.md", "out.tex", "out.xml"].map(|file| scratch.read(file));
        let claims = items(&released["claims"]);
        let cases: u64 = claims.iter().map(|claim| claim["cases"].as_u64().unwrap()).sum();
        let surprise = json!({"verdict": "refuted", "as_expected": false});
        let surprises = claims.iter().filter(|claim| covers(claim, &surprise)).count();
        assert!(markdown.contains(&format!("| {surprises} | {cases} |")), "{markdown}");
        let gaps = junit.matches(r#"classname="campaign""#).count();
        assert_eq!(junit.matches("<testcase ").count() - gaps, claims.len(), "{junit}");
        assert_eq!(junit.matches("<failure").count(), surprises, "{junit}");
        for claim in claims {
            let id = text(&claim["id"]);
            assert!(html.contains(id) && junit.contains(id), "{path}: {id}");
            if let Some(found) = claim["counterexample"]["text"].as_str() {
                for report in [&html, &markdown, &junit] {
                    assert!(report.contains(found), "{path}: no {found} in:\n{report}");
                }
                assert!(latex.contains(&format!("{id}}}")) && latex.contains("clone"), "{latex}");
            }
        }
    }
}

#[test]
fn a_campaign_replays_merges_and_is_promoted() {
    let scratch = Scratch::of("release-1");
    assert_covers(&scratch.json("replay campaign", 1), &json!({"passed": 1, "failed": 1}));

    let merged = scratch.json("merge campaign --dir whole", 1);
    assert_eq!((&merged["missing_shards"], &merged["damaged"]), (&json!([0]), &json!([])));
    assert_covers(&scratch.json("report whole", 0), &scratch.stored_report("campaign-report.json"));

    scratch.json("promote campaign --corpus promoted", 0);
    let promoted = json!({"passed": 2, "failed": 0, "cases": [{"text": "clone([])"}]});
    assert_covers(&scratch.json("replay promoted", 0), &promoted);
}

#[test]
fn a_campaign_resumes_where_it_stopped() {
    let scratch = Scratch::of("release-1");
    let planted = "objects/theorem-2 objects/lemma-10 objects/theorem-2-as-printed \
        --mutant objects/clone-aliases --shard 1/2";
    for (folder, flags, claims, status) in [
        ("campaign", planted, 3, 1),
        ("enumeration", "objects/substitution --strategy enumerate", 1, 0),
    ] {
        // A limit of 0 runs nothing, so those cases are the stored ones.
        for (limit, each) in [(0, 12), (30, 30)] {
            let resume = format!("campaign --dir {folder} {flags} --cases {limit}");
            let totals = scratch.json(&resume, status);
            assert_eq!(totals["cases"], claims * each, "{resume}");
            assert_eq!(totals["damaged"], json!([]), "{resume}");
            assert_eq!(items(&totals["searches"]).len(), 1, "{resume}");
        }
    }
}
