//! Writing findings as a corpus file.

use std::path::Path;

use semoracle_machines::{Lab, Limits};
use serde::Serialize;

use super::format::FORMAT;
use crate::campaign::records::StoredFinding;
use crate::engine::claim::{ClaimInfo, Standing};
use crate::engine::family::{DEFAULT_FUEL, Family, RunRequest};
use crate::engine::suite::Suite;
use crate::files;
use crate::input::BadInput;

/// A corpus file in the making.
#[derive(Default, Serialize)]
pub struct Draft {
    #[serde(rename = "example", skip_serializing_if = "Vec::is_empty")]
    examples: Vec<Example>,
    #[serde(rename = "case", skip_serializing_if = "Vec::is_empty")]
    cases: Vec<Case>,
}

#[derive(Serialize)]
struct Example {
    name: String,
    calculus: &'static str,
    program: String,
    outcome: &'static str,
    value: Option<String>,
}

#[derive(Serialize)]
struct Case {
    name: String,
    claim: String,
    mutant: Option<String>,
    input: String,
    expected: Standing,
}

impl Draft {
    pub fn case(
        &mut self,
        name: String,
        claim: &str,
        mutant: Option<String>,
        input: &str,
        expected: Standing,
    ) {
        let (claim, input) = (claim.to_owned(), input.to_owned());
        self.cases.push(Case { name, claim, mutant, input, expected });
    }

    /// Adds `program` with the result that the defining machine gives.
    pub fn example(&mut self, name: String, family: &Family, program: &str) {
        let request = RunRequest { machine: Some(0), mutant: None, fuel: DEFAULT_FUEL };
        let execution = family.code.execute(&Lab::new(Limits::RUN), program, request);
        let result = execution.ok().and_then(|mut execution| execution.results.pop());
        let (outcome, value) = result.map_or(("unknown", None), |r| (r.outcome.keyword(), r.value));
        let (calculus, program) = (family.name, program.to_owned());
        self.examples.push(Example { name, calculus, program, outcome, value });
    }

    /// A finding of a campaign, with what is expected of its claim.
    pub fn of(suite: &Suite, finding: &StoredFinding) -> Result<Draft, BadInput> {
        let (mut draft, (claim, name)) = (Draft::default(), finding.key());
        let (text, mutant) = (&finding.counterexample.text, finding.mutant.clone());
        match claim == ClaimInfo::external(&finding.calculus).id {
            true => draft.example(name, suite.family(&finding.calculus)?, text),
            false => draft.case(name, &claim, mutant, text, finding.expected),
        }
        Ok(draft)
    }

    pub fn text(&self) -> Result<String, BadInput> {
        let body = toml::to_string(self).map_err(|error| BadInput::new(error.to_string()))?;
        Ok(format!("format = {FORMAT}\n\n{body}"))
    }

    pub fn save(&self, path: &Path) -> Result<(), BadInput> {
        files::replace(path, self.text()?.as_bytes())
    }
}
