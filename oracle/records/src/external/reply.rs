//! Reading one answer of a child.

use semoracle_engine::peer::Reply;
use semoracle_kernel::clipped;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::child::Fault;
use super::printable;
use crate::corpus::format::OUTCOMES;

const KEYS: [&str; 5] = ["format", "id", "outcome", "value", "output"];

pub struct Answer {
    pub reply: Reply,
    pub unknown_keys: Vec<String>,
}

#[derive(Deserialize)]
struct Line {
    id: Value,
    outcome: String,
    value: Option<Value>,
    output: Option<Vec<String>>,
}

pub fn parse(line: &[u8], id: u64) -> Result<Answer, Fault> {
    let shown = || clipped(printable(line), 300);
    let garbage = |why: String| Fault::Garbage(shown(), clipped(printable(why.as_bytes()), 300));
    let json = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
    // By way of a map, because serde would take an array for a struct.
    let members: Map<_, _> =
        serde_json::from_slice(json).map_err(|error| garbage(error.to_string()))?;
    let unknown = members.keys().filter(|key| !KEYS.contains(&key.as_str()));
    let unknown_keys = unknown.map(|key| clipped(printable(key.as_bytes()), 40)).collect();
    let answer = Line::deserialize(members).map_err(|error| garbage(error.to_string()))?;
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
    let reply =
        Reply { outcome: answer.outcome, value: answer.value.map(text), output: answer.output };
    Ok(Answer { reply, unknown_keys })
}
