//! The child's side of the protocol: reading one request.

use std::collections::HashMap;
use std::io::{self, BufRead, Read};

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

/// The newest version of a request that this release reads.
const FORMAT: u64 = 1;

/// A request has its program twice: as text, and as a tree.
const LONGEST_LINE: u64 = 64 << 20;

pub struct Incoming {
    /// What the answer must repeat. Without one, there can be no answer.
    pub id: Option<Box<RawValue>>,
    /// What is asked, or what is wrong with the line.
    pub task: Result<Task, String>,
}

pub struct Task {
    pub program: String,
    pub fuel: Option<u64>,
}

/// The members stay text, as an `ast` may nest deeper than a parser of values allows.
type Members<'l> = HashMap<String, &'l RawValue>;

/// The next line that is not blank, unless the input has ended.
pub fn next(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut line = Vec::new();
    while line.trim_ascii().is_empty() {
        line.clear();
        if input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
    }
    if line.len() as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
        let why = format!("it is longer than {} MiB, which is the limit", LONGEST_LINE >> 20);
        return Ok(Some(Incoming { id: None, task: Err(why) }));
    }
    let json = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&line);
    Ok(Some(match serde_json::from_slice::<Members<'_>>(json) {
        Ok(members) => {
            Incoming { id: members.get("id").map(|&id| id.to_owned()), task: task(&members) }
        }
        Err(error) => Incoming { id: None, task: Err(format!("it is no JSON object: {error}")) },
    }))
}

fn task(members: &Members<'_>) -> Result<Task, String> {
    if !members.contains_key("id") {
        return Err("it has no `id`".to_owned());
    }
    if let Some(format) = member::<u64>(members, "format", "a whole number")?
        && format > FORMAT
    {
        return Err(format!(
            "it has format {format}, and this release reads up to format {FORMAT}"
        ));
    }
    Ok(Task {
        program: member(members, "program", "a string")?.ok_or("it has no `program`")?,
        fuel: member(members, "fuel", "a whole number")?,
    })
}

fn member<T: DeserializeOwned>(
    members: &Members<'_>,
    key: &str,
    kind: &str,
) -> Result<Option<T>, String> {
    let Some(value) = members.get(key) else { return Ok(None) };
    serde_json::from_str(value.get()).map_err(|_| format!("its `{key}` is not {kind}"))
}
