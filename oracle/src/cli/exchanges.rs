//! What was compared with an external implementation, and what was not.

use std::io::{self, Write};

use semoracle_kernel::separated;
use semoracle_records::external::Exchanges;
use semoracle_reports::terminal::counted;
use serde_json::{Value, json};

use super::output::{Output, warn};

/// Warnings go to standard error, so that they show under `--json` too.
pub fn show(out: &mut Output, exchanges: &Exchanges) -> io::Result<()> {
    let values = counted(exchanges.values_compared as usize, "value");
    let outputs = counted(exchanges.outputs_compared as usize, "output");
    writeln!(out, "compared {values} and {outputs}, besides the outcomes")?;
    out.flush()?;
    if exchanges.values_compared == 0 && exchanges.judged > 0 {
        warn("no value was compared; give each result under the key `value`");
    }
    if !exchanges.unknown_keys.is_empty() {
        let keys = separated(exchanges.unknown_keys.iter().map(|key| format!("`{key}`")), ", ");
        warn(format_args!("the answers have keys that the protocol does not, and ignores: {keys}"));
    }
    for (count, what) in [
        (exchanges.unconfirmed_faults, "crash or stall"),
        (exchanges.unconfirmed_answers, "wrong answer"),
    ] {
        if count > 0 {
            let programs = counted(count as usize, "program");
            warn(format_args!(
                "a {what} on {programs} did not recur on a new child, and is no finding"
            ));
        }
    }
    Ok(())
}

/// `document`, with the counts of `exchanges` among its keys.
pub fn added_to(mut document: Value, exchanges: &Exchanges) -> Value {
    if let (Some(all), Value::Object(counts)) = (document.as_object_mut(), json!(exchanges)) {
        all.extend(counts);
    }
    document
}
