//! Asking Z3, if it is on `PATH`, about conditions over the reals.

use std::fmt::Write as _;
use std::io::{Read, Write};
use std::iter::zip;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Condition, Solution, Tree, UNDECIDED, falsity, is_model};
use crate::{Outcome, deep};

const DEADLINE: Duration = Duration::from_secs(10);
const LONGEST_REPLY: u64 = 4 << 20;
const SEPARATOR: char = '@';

/// Enough for all the digits of the smallest float.
const DECIMALS: usize = 400;
const IRRATIONAL_DIGITS: usize = 21;

pub fn solve(conditions: &[Condition<'_>]) -> Solution {
    falsity::solve(conditions, solve_for_numbers)
}

/// The numbers of a model as text, with no rounding to floats.
pub fn exact_model(conditions: &[Condition<'_>]) -> Option<Vec<String>> {
    let reals = ask(conditions, false).ok()??;
    Some(reals.iter().map(Real::exact).collect())
}

/// A number of a model in both of Z3's notations.
struct Real {
    /// `-2.5`, or `0.333?` if it is cut short.
    decimal: String,
    /// The words of an expression such as `(- (/ 1.0 3.0))`.
    words: Vec<String>,
}

impl Real {
    fn read(decimal: &str, expression: &str) -> Real {
        let expression = expression.replace(['(', ')'], " ");
        Real {
            decimal: decimal.replace(|c: char| c.is_whitespace() || c == '(' || c == ')', ""),
            words: expression.split_whitespace().map(str::to_owned).collect(),
        }
    }

    /// The nearest float.
    fn rounded(&self) -> Option<f64> {
        self.decimal.trim_end_matches('?').parse().ok()
    }

    /// A decimal if that ends, or else a fraction. An irrational number is cut, with `…`.
    fn exact(&self) -> String {
        let whole = |number: &str| number.strip_suffix(".0").unwrap_or(number).to_owned();
        let Some(digits) = self.decimal.strip_suffix('?') else { return whole(&self.decimal) };
        let sign = if digits.starts_with('-') { "-" } else { "" };
        let words: Vec<_> = self.words.iter().map(String::as_str).filter(|&w| w != "-").collect();
        if let ["/", above, below] = words[..] {
            return format!("{sign}{}/{}", whole(above), whole(below));
        }
        let first = digits.find(|c| matches!(c, '1'..='9')).max(digits.find('.')).unwrap_or(0);
        format!("{}…", &digits[..digits.len().min(first + IRRATIONAL_DIGITS)])
    }
}

/// Floats cannot hold every real, so if the first model does not check, a whole one is tried.
fn solve_for_numbers(conditions: &[Condition<'_>]) -> Solution {
    let Some(model) = ask_for_floats(conditions, false)? else { return Ok(None) };
    if is_model(&model, conditions) {
        return Ok(Some(model));
    }
    Ok(ask_for_floats(conditions, true).ok().flatten().or(Some(model)))
}

fn ask_for_floats(conditions: &[Condition<'_>], is_whole: bool) -> Solution {
    let reals = ask(conditions, is_whole)?;
    Ok(reals.map(|reals| reals.iter().map(Real::rounded).collect()))
}

fn ask(conditions: &[Condition<'_>], is_whole: bool) -> Result<Option<Vec<Real>>, Outcome> {
    let count = Condition::variables(conditions);
    let reply = exchange(script(conditions, count, is_whole)).ok_or(UNDECIDED)?;
    let parts: Vec<_> = reply.split(SEPARATOR).map(|part| part.trim_matches(is_padding)).collect();
    match parts[..] {
        ["unsat", ..] => Ok(None),
        ["sat", ref values @ ..] if values.len() == 2 * count => {
            let (expressions, decimals) = values.split_at(count);
            let model: Vec<_> = zip(decimals, expressions).map(|(d, e)| Real::read(d, e)).collect();
            let is_complete = model.iter().all(|real| real.rounded().is_some());
            if is_complete { Ok(Some(model)) } else { Err(UNDECIDED) }
        }
        _ => Err(UNDECIDED),
    }
}

/// Some versions of Z3 echo a string with its quotes.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || c == '"'
}

/// Asks whether the conditions have a model, and for each of `count` variables in both notations.
fn script(conditions: &[Condition<'_>], count: usize, is_whole: bool) -> String {
    let mut script = String::new();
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
    _ = writeln!(script, "(set-option :pp.decimal_precision {DECIMALS})");
    for is_decimal in [false, true] {
        _ = writeln!(script, "(set-option :pp.decimal {is_decimal})");
        for index in 0..count {
            _ = writeln!(script, "(echo \"{SEPARATOR}\") (eval x{index} :completion true)");
        }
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
