//! Reading one answer of a child.

use semoracle_engine::peer::Reply;
use semoracle_kernel::clipped;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::child::Fault;
use super::printable;
use crate::corpus::format::OUTCOMES;

#[derive(Deserialize)]
struct Answer {
    id: Value,
    outcome: String,
    value: Option<Value>,
    output: Option<Vec<String>>,
}

pub fn parse(line: &[u8], id: u64) -> Result<Reply, Fault> {
    let shown = || clipped(printable(line), 300);
    let garbage = |why: String| Fault::Garbage(shown(), clipped(printable(why.as_bytes()), 300));
    let json = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
    // By way of a map, because serde would take an array for a struct.
    let answer = serde_json::from_slice::<Map<_, _>>(json).and_then(Answer::deserialize);
    let answer = answer.map_err(|error| garbage(error.to_string()))?;
    if answer.id.as_f64() != Some(id as f64) {
        return Err(Fault::WrongId(shown(), id));
    }
    if !OUTCOMES.contains(&answer.outcome.as_str()) {
        return Err(garbage(format!("an outcome is one of: {}", OUTCOMES.join(", "))));
    }
    let text = |value: Value| match value {
        Value::String(text) => printable(text.as_bytes()),
        other => other.to_string(),
    };
    Ok(Reply { outcome: answer.outcome, value: answer.value.map(text), output: answer.output })
}
