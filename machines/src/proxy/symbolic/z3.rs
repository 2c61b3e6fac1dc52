//! Asking Z3, if it is on `PATH`, about conditions over the reals.

use std::fmt::Write as _;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Condition, Solution, Tree, UNDECIDED};
use crate::deep;

const DEADLINE: Duration = Duration::from_secs(10);

/// Floats cannot hold every real, so a model in whole numbers is tried if the first one does not check.
pub fn solve(conditions: &[Condition<'_>]) -> Solution {
    let Some(model) = ask(conditions, false)? else { return Ok(None) };
    if conditions.iter().all(|condition| condition.holds_in(&model)) {
        return Ok(Some(model));
    }
    Ok(ask(conditions, true).ok().flatten().or(Some(model)))
}

fn ask(conditions: &[Condition<'_>], is_whole: bool) -> Solution {
    let (count, mut script) = (
        Condition::variables(conditions),
        String::from("(set-option :pp.decimal true) (set-option :pp.decimal_precision 20)\n"),
    );
    for index in 0..count {
        _ = writeln!(script, "(declare-const x{index} Real)");
        script.extend(is_whole.then(|| format!("(assert (is_int x{index}))\n")));
    }
    for Condition { is_true, is_equality, sides: [a, b] } in conditions {
        let comparison =
            format!("({} {} {})", if *is_equality { "=" } else { "<" }, term(a), term(b));
        _ = writeln!(script, "(assert (= {is_true} {comparison}))");
    }
    script.push_str("(check-sat)\n");
    script.extend((0..count).map(|index| format!("(eval x{index} :completion true)\n")));
    let reply = exchange(script).ok_or(UNDECIDED)?;
    let mut lines = reply.lines();
    match lines.next() {
        Some("unsat") => Ok(None),
        Some("sat") => lines
            .map(number)
            .collect::<Option<Vec<_>>>()
            .filter(|model| model.len() == count)
            .map(Some)
            .ok_or(UNDECIDED),
        _ => Err(UNDECIDED),
    }
}

fn term(tree: &Tree<'_>) -> String {
    match tree {
        Tree::Variable(index) => format!("x{index}"),
        Tree::Number(n) if *n < 0.0 => format!("(- {})", -n),
        Tree::Number(n) => n.to_string(),
        Tree::Arithmetic(op, [a, b]) => {
            deep(|| format!("({} {} {})", op.spelling(), term(a), term(b)))
        }
    }
}

/// `2.5`, `(- 2.5)`, or `0.333?` if it is cut short.
fn number(line: &str) -> Option<f64> {
    line.replace(['(', ')', '?', ' '], "").parse().ok()
}

fn exchange(script: String) -> Option<String> {
    let mut child = Command::new("z3")
        .args(["-in", "-t:5000"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let ((mut input, mut output), (send, receive)) =
        (child.stdin.take().zip(child.stdout.take())?, mpsc::channel());
    std::thread::spawn(move || input.write_all(script.as_bytes()));
    std::thread::spawn(move || {
        let mut reply = String::new();
        send.send(output.by_ref().take(1 << 20).read_to_string(&mut reply).map(|_| reply))
    });
    let reply = receive.recv_timeout(DEADLINE);
    _ = (child.kill(), child.wait());
    reply.ok()?.ok()
}
