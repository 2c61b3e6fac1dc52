//! How the examples of rule files went.

use std::fmt;

use semoracle_engine::derivation::Derivation;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Examples {
    pub passed: usize,
    pub failed: usize,
    /// Those that ran into a limit, so that nothing is known of them.
    pub skipped: usize,
    pub details: Vec<ExampleResult>,
}

/// One premise under `example`.
#[derive(Clone, Serialize, Deserialize)]
pub struct ExampleResult {
    pub calculus: String,
    pub file: String,
    pub line: usize,
    pub text: String,
    pub verdict: ExampleVerdict,
    /// Why it was skipped.
    pub reason: Option<String>,
    /// How close it came, if it does not hold.
    pub why: Vec<Derivation>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ExampleVerdict {
    Passed,
    Failed,
    Skipped,
}

impl Examples {
    pub fn new(details: Vec<ExampleResult>) -> Examples {
        let count = |verdict| details.iter().filter(|example| example.verdict == verdict).count();
        Examples {
            passed: count(ExampleVerdict::Passed),
            failed: count(ExampleVerdict::Failed),
            skipped: count(ExampleVerdict::Skipped),
            details,
        }
    }

    /// Those that failed or were skipped.
    pub fn not_passed(&self) -> impl Iterator<Item = &ExampleResult> {
        self.details.iter().filter(|example| example.verdict != ExampleVerdict::Passed)
    }
}

/// Such as `5 examples: 4 passed, 1 failed`.
impl fmt::Display for Examples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Examples { passed, failed, skipped, details } = self;
        let noun = if details.len() == 1 { "example" } else { "examples" };
        write!(f, "{} {noun}: {passed} passed, {failed} failed", details.len())?;
        if *skipped > 0 { write!(f, ", {skipped} skipped") } else { Ok(()) }
    }
}

impl ExampleResult {
    /// `file:line`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }

    pub fn verdict_in_words(&self) -> String {
        match (self.verdict, &self.reason) {
            (ExampleVerdict::Passed, _) => "holds".to_owned(),
            (ExampleVerdict::Failed, _) => "does not hold".to_owned(),
            (ExampleVerdict::Skipped, Some(reason)) => format!("skipped, as it is {reason}"),
            (ExampleVerdict::Skipped, None) => "skipped".to_owned(),
        }
    }
}
