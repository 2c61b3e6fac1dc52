//! Asking Z3, if it is on `PATH`, about conditions over the reals.

use std::fmt::Write as _;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Condition, Solution, Tree, UNDECIDED, falsity};
use crate::deep;

const DEADLINE: Duration = Duration::from_secs(10);
const LONGEST_REPLY: u64 = 1 << 20;

pub fn solve(conditions: &[Condition<'_>]) -> Solution {
    falsity::solve(conditions, solve_for_numbers)
}

/// Floats cannot hold every real, so if the first model does not check, a whole one is tried.
fn solve_for_numbers(conditions: &[Condition<'_>]) -> Solution {
    let Some(model) = ask(conditions, false)? else { return Ok(None) };
    if conditions.iter().all(|condition| condition.holds_in(&model)) {
        return Ok(Some(model));
    }
    Ok(ask(conditions, true).ok().flatten().or(Some(model)))
}

fn ask(conditions: &[Condition<'_>], is_whole: bool) -> Solution {
    let count = Condition::variables(conditions);
    let reply = exchange(script(conditions, count, is_whole)).ok_or(UNDECIDED)?;
    let mut lines = reply.lines();
    match lines.next() {
        Some("unsat") => Ok(None),
        Some("sat") => {
            let model: Vec<_> = lines.map(number).collect();
            let is_complete = model.len() == count && !model.contains(&None);
            if is_complete { Ok(Some(model)) } else { Err(UNDECIDED) }
        }
        _ => Err(UNDECIDED),
    }
}

/// Asks whether the conditions have a model, and for the value of each of `count` variables.
fn script(conditions: &[Condition<'_>], count: usize, is_whole: bool) -> String {
    let mut script = String::new();
    script.push_str("(set-option :pp.decimal true) (set-option :pp.decimal_precision 20)\n");
    for index in 0..count {
        _ = writeln!(script, "(declare-const x{index} Real)");
        if is_whole {
            _ = writeln!(script, "(assert (is_int x{index}))");
        }
    }
    for Condition { is_true, is_equality, sides: [a, b] } in conditions {
        let comparison =
            format!("({} {} {})", if *is_equality { "=" } else { "<" }, term(a), term(b));
        _ = writeln!(script, "(assert (= {is_true} {comparison}))");
    }
    script.push_str("(check-sat)\n");
    for index in 0..count {
        _ = writeln!(script, "(eval x{index} :completion true)");
    }
    script
}

fn term(tree: &Tree<'_>) -> String {
    match tree {
        Tree::Variable(index) => format!("x{index}"),
        Tree::Number(n) if *n < 0.0 => format!("(- {})", -n),
        Tree::Number(n) => n.to_string(),
        Tree::False => "false".to_owned(),
        Tree::Arithmetic(op, [a, b]) => {
            deep(|| format!("({} {} {})", op.spelling(), term(a), term(b)))
        }
    }
}

/// `2.5`, `(- 2.5)`, or `0.333?` if it is cut short.
fn number(line: &str) -> Option<f64> {
    line.replace(['(', ')', '?', ' '], "").parse().ok()
}

/// What Z3 prints for `script`. Threads write and read, so that no pipe blocks past the deadline.
fn exchange(script: String) -> Option<String> {
    let mut child = Command::new("z3")
        .args(["-in", "-t:5000"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let mut input = child.stdin.take()?;
    let mut output = child.stdout.take()?;
    let (send, receive) = mpsc::channel();
    std::thread::spawn(move || input.write_all(script.as_bytes()));
    std::thread::spawn(move || {
        let mut reply = String::new();
        send.send(output.by_ref().take(LONGEST_REPLY).read_to_string(&mut reply).map(|_| reply))
    });
    let reply = receive.recv_timeout(DEADLINE);
    _ = child.kill();
    _ = child.wait();
    reply.ok()?.ok()
}
