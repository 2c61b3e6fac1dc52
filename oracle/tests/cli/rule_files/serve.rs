//! `serve`, alone and as the child of `diff`.

use serde_json::{Value, json};

use super::{Desk, SUMS, replaced};
use crate::harness::{finish, line, text};

/// The answers to these lines, and the notes.
fn serve(desk: &Desk, arguments: &str, input: &[u8]) -> (Vec<Value>, String) {
    let output = finish(&mut desk.shell(&format!("semoracle serve {arguments}")), input).exits(0);
    let answers = output.stdout.lines().map(|line| serde_json::from_str(line).unwrap());
    (answers.collect(), output.stderr)
}

#[test]
fn a_file_agrees_with_itself_and_not_with_its_mutant() {
    let desk = Desk::new();
    let diff = "diff sums.sem --seed 1 --cases 300 --timeout 20s --json --external 'semoracle serve sums.sem";
    let agreed = desk.run(&format!("{diff}'")).exits(0).json();
    assert!(agreed["values_compared"].as_u64().unwrap() > 100, "{agreed}");

    let planted = desk.run(&format!("{diff} --mutant sums/subtract' --save found")).exits(1).json();
    desk.paste(text(&planted["counterexample"]["reproduce"])).exits(1).prints("values differ");
    desk.run("replay found --external 'semoracle serve sums.sem'").exits(0);
    desk.run("replay found --external 'semoracle serve sums.sem --mutant sums/subtract'").exits(1);
}

#[test]
fn a_machine_of_a_built_in_calculus_is_served_too() {
    let child = format!("{} serve objects --machine zam", env!("CARGO_BIN_EXE_semoracle"));
    let diff = format!("diff objects --seed 1 --cases 200 --timeout 20s --external '{child}'");
    line(&diff).exits(0).prints("no disagreement");
    line("serve objects --machine zan").refuses(&["`zam`"]);
}

#[test]
fn a_bad_line_is_noted_and_the_next_is_answered() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    let mut input = b"garbage\n\xFF\xFE\n\n[1]\n{\"program\": \"1\"}\n".to_vec();
    input.extend(
        format!(
            r#"{{"id": 1}}
            {{"id": 2, "program": "1 +"}}
            {{"id": 3, "program": 7}}
            {{"id": 4, "program": "1", "format": 99}}
            {{"id": 5, "program": "1 + true"}}
            {{"id": 6, "program": "1 + 2", "fuel": 0, "ast": {deep}}}"#
        )
        .bytes(),
    );
    let (answers, notes) = serve(&Desk::new(), "sums.sem --json", &input);
    let unknown = (1..=4).map(|id| json!({"id": id, "outcome": "unknown"}));
    let known =
        [json!({"id": 5, "outcome": "stuck"}), json!({"id": 6, "outcome": "value", "value": "3"})];
    assert_eq!(answers, Vec::from_iter(unknown.chain(known)));
    assert_eq!(notes.matches("error").count(), 8, "{notes}");
}

#[test]
fn a_program_that_never_ends_is_unknown() {
    let desk = Desk::new();
    desk.write("sums.sem", replaced(SUMS, "E[$(n1 + n2)]", "E[$(n1 + 1) + n2]"));
    let request = format!(r#"{{"id": 1, "program": "1 + 2", "fuel": {}}}"#, u64::MAX);
    for limit in ["--fuel 100", "--time 0.05"] {
        let (answers, _) = serve(&desk, &format!("sums.sem {limit}"), request.as_bytes());
        assert_eq!(answers, [json!({"id": 1, "outcome": "unknown"})]);
    }
}
