//! External implementations: sound ones, wrong ones and unruly ones.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::harness::{Output, items, line, listed, project, semoracle, text};

/// A child in the shell's language. `$id` and `$request` are set when `each` runs.
pub fn child(each: &str) -> String {
    format!(r#"while read -r request; do id=${{request#*\"id\":}}; id=${{id%%,*}}; {each}; done"#)
}

pub fn answering(outcome: &str) -> String {
    format!(r#"echo "{{\"id\":$id,\"outcome\":\"{outcome}\"}}""#)
}

pub fn diff(calculus: &str, command: &str, flags: &str) -> Output {
    let mut arguments = vec!["diff", calculus, "--external", command, "--seed=1", "--json"];
    arguments.extend(flags.split_whitespace());
    semoracle(&arguments)
}

pub fn finding(output: Output) -> Value {
    let mut report = output.exits(1).json();
    assert_eq!(report["agree"], false);
    report["counterexample"].take()
}

fn adapter(runtime: &str, file: &str) -> String {
    let path = project().join("ci/adapters").join(file);
    format!("{runtime} {}", shlex::try_quote(path.to_str().unwrap()).unwrap())
}

#[test]
fn a_wrong_answer_is_shrunk_through_the_child_stored_and_reproduced() {
    let folder = tempfile::tempdir().unwrap();
    let optimist = child(&answering("value"));
    let saved = folder.path().to_str().unwrap();
    let found = finding(diff("sec", &optimist, &format!("--save {saved}")));
    assert_eq!((text(&found["text"]), &found["size"]), ("fail", &Value::from(1)), "{found:#}");
    line(text(&found["reproduce"]).strip_prefix("semoracle ").unwrap()).exits(1);
    semoracle(&["replay", saved]).exits(0);
    semoracle(&["replay", saved, "--external", &optimist]).exits(1).prints("is error, not value");
}

#[test]
fn every_calculus_sends_an_ast_whose_tags_are_documented() {
    fn check(ast: &Value, manual: &str) {
        let parts = ast.as_array().map_or(&[][..], Vec::as_slice);
        // A list of names has no tag, and no list within it.
        if let [Value::String(tag), rest @ ..] = parts
            && rest.iter().any(Value::is_array)
        {
            assert!(manual.contains(&format!("[\"{tag}\"")), "{tag} is not in the manual");
        }
        for part in parts {
            check(part, manual);
        }
    }
    let manual = fs::read_to_string(project().join("docs/ast.md")).unwrap();
    for calculus in listed("calculi") {
        let suite =
            line(&format!("generate {calculus} --count 200 --seed 1 --json")).exits(0).json();
        for program in items(&suite["programs"]) {
            assert!(program["ast"].is_array() && program["outcome"].is_string(), "{program}");
            check(&program["ast"], &manual);
        }
        let found = finding(diff(&calculus, &child(&answering("diverges")), ""));
        assert!(text(&found["kind"]).ends_with("not diverges"), "{found:#}");
    }
}

#[test]
fn each_kind_of_misbehaviour_is_reported_under_its_name() {
    for (each, kind) in [
        ("exit 3", "crashes"),
        ("kill -SEGV $$", "crashes"),
        ("sleep 100 & exit 3", "crashes"),
        ("sleep 100", "hangs"),
        ("yes", "floods its output"),
        ("cat /dev/zero", "floods its output"),
        ("echo hello", "prints garbage"),
        (r"printf '\377\033[2J\n'", "prints garbage"),
        (&answering("splendid"), "prints garbage"),
        (&format!("id=77; {}", answering("value")), "answers the wrong id"),
    ] {
        let command = child(&format!("echo last words >&2; {each}"));
        let found = finding(diff("sec", &command, "--timeout 0.3s --jobs 1"));
        assert_eq!(found["kind"], format!("the child {kind}"), "{each}");
        assert_eq!(items(&found["results"]).last().unwrap()["result"], "last words", "{each}");
        assert!(found["size"].as_u64().unwrap() <= 2, "{found:#}");
    }
    let deaf = finding(diff("sec", "sleep 100", "--timeout 0.1s"));
    assert_eq!(deaf["kind"], "the child never reads");
}

#[test]
fn a_child_that_crashes_on_one_construct_is_restarted_while_that_is_shrunk() {
    let each = format!("case $request in *clone*) exit 1;; esac; {}", answering("unknown"));
    assert_eq!(finding(diff("objects", &child(&each), ""))["text"], "clone([])");
}

#[test]
#[cfg(target_os = "linux")]
fn there_is_one_child_for_each_job_and_its_whole_group_is_reaped() {
    for (each, is_sound) in [(answering("unknown"), true), ("sleep 100".to_owned(), false)] {
        let folder = tempfile::tempdir().unwrap();
        let log = folder.path().join("ids");
        let command = format!("sleep 100 & echo $! >>{}; {}", log.display(), child(&each));
        let timeout = if is_sound { "20s" } else { "0.1s" };
        diff("sec", &command, &format!("--jobs 2 --cases 500 --timeout {timeout}")).exits(1);
        let ids = fs::read_to_string(log).unwrap();
        assert!(!ids.is_empty() && (!is_sound || ids.lines().count() <= 2), "{ids}");
        assert!(ids.lines().all(|id| !Path::new("/proc").join(id).exists()), "{ids}");
    }
}

#[test]
fn a_command_that_cannot_start_is_bad_usage() {
    diff("sec", "/no/such/program", "").refuses(&["cannot start", "/no/such/program"]);
    diff("sec", "echo 'unclosed", "").refuses(&["cannot start"]);
    diff("sec", " ", "").refuses(&["needs a command"]);
}

#[test]
fn a_child_that_knows_nothing_does_not_pass() {
    let report = diff("rebind", &child(&answering("unknown")), "--cases 300").exits(1).json();
    assert_eq!((&report["agree"], text(&report["verdict"])), (&Value::from(false), "inconclusive"));
}

#[test]
fn a_ground_value_is_compared_up_to_layout_and_no_other_is() {
    for (program, value, status) in
        [("(1, ())", "( 1,())", 0), ("(1, ())", "(2, ())", 1), ("(1, \\x:int. x)", "anything", 0)]
    {
        let reply = format!(r#"echo '{{"id":1,"outcome":"value","value":"{value}"}}'"#);
        semoracle(&["diff", "rebind", "--external", &child(&reply), "-e", program]).exits(status);
    }
}

#[test]
fn a_campaign_goes_on_after_a_finding_and_keeps_two_bugs_apart() {
    let folder = tempfile::tempdir().unwrap();
    let each = format!(
        r#"case $request in *'"test",["a","b"]'*) echo oops; continue;; esac; {}"#,
        answering("value")
    );
    let dir = folder.path().to_str().unwrap();
    let command = child(&each);
    let arguments = [
        "campaign",
        "sec",
        "--dir",
        dir,
        "--external",
        &command,
        "--cases=400",
        "--seed=1",
        "--json",
    ];
    let report = semoracle(&arguments).exits(1).json();
    let kinds: Vec<_> =
        items(&report["findings"]).iter().map(|found| text(&found["kind"])).collect();
    assert!(kinds.contains(&"the child prints garbage"), "{kinds:?}");
    assert!(kinds.contains(&"the outcome is error, not value"), "{kinds:?}");
    assert_eq!(report["cases"], 400);
}

#[test]
#[ignore = "needs python3"]
fn the_template_agrees_until_its_bug_is_planted() {
    let template = adapter("python3", "template.py");
    diff("rebind", &template, "--cases 5000").exits(0);
    let found = finding(diff("rebind", &format!("{template} --bug"), ""));
    assert!(found["size"].as_u64().unwrap() <= 12, "{found:#}");
}

#[test]
#[ignore = "needs racket"]
fn rackets_continuation_marks_agree() {
    let racket = adapter("racket", "marks.rkt");
    let report = diff("marks", &racket, "--cases 12000 --timeout 20s").exits(0).json();
    assert!(report["nontrivial"].as_u64().unwrap() >= 10_000, "{report}");
}

#[test]
#[ignore = "needs a JDK"]
fn the_jvm_agrees_with_limited_privileges_and_differs_with_plain_ones() {
    let jvm = adapter("sh", "jvm/run");
    let report = diff("sec", &jvm, "--cases 16000 --timeout 20s").exits(0).json();
    assert!(report["nontrivial"].as_u64().unwrap() >= 10_000, "{report}");
    let found = finding(diff("sec", &format!("{jvm} --plain"), "--timeout 20s"));
    let manual = fs::read_to_string(project().join("docs/external.md")).unwrap();
    assert!(manual.contains(text(&found["text"])), "{found:#}");
}

#[test]
fn a_jdk_that_no_longer_inspects_the_stack_is_named_and_blames_no_program() {
    let folder = tempfile::tempdir().unwrap();
    let java = folder.path().join("java");
    fs::write(&java, "#!/bin/sh\necho 'openjdk version \"24.0.1\" 2025-04-15' >&2\n").unwrap();
    fs::set_permissions(&java, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    let jvm = format!("PATH={}:$PATH {}", folder.path().display(), adapter("sh", "jvm/run"));
    diff("sec", &jvm, "").refuses(&["JDK 24"]);
}
