//! Writing findings as a corpus file.

use std::path::Path;

use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::execution::{DEFAULT_FUEL, RunRequest};
use semoracle_kernel::{Lab, Limits};
use serde::Serialize;

use super::format::FORMAT;
use crate::campaign::records::Finding;
use crate::files;
use crate::input::BadInput;

/// The name of an example that is there only to be given to an implementation before the next.
pub const EARLIER: &str = "given before the failure";

/// A corpus file in the making.
#[derive(Default, Serialize)]
pub struct Draft {
    rules: Option<String>,
    #[serde(rename = "example", skip_serializing_if = "Vec::is_empty")]
    examples: Vec<Example>,
    #[serde(rename = "case", skip_serializing_if = "Vec::is_empty")]
    cases: Vec<Case>,
}

#[derive(Serialize)]
struct Example {
    name: String,
    calculus: String,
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
        self.cases.push(Case {
            name,
            claim: claim.to_owned(),
            mutant,
            input: input.to_owned(),
            expected,
        });
    }

    /// Adds `program` with the result that the defining machine gives.
    pub fn example(&mut self, name: String, calculus: &AnyCalculus, program: &str) {
        let request = RunRequest { machine: Some(0), fuel: DEFAULT_FUEL };
        let execution = calculus.semantics.execute(&Lab::new(Limits::RUN), program, request);
        let result = execution.ok().and_then(|mut execution| execution.results.pop());
        self.examples.push(Example {
            name,
            calculus: calculus.name.clone(),
            program: program.to_owned(),
            outcome: result.as_ref().map_or("unknown", |result| result.outcome.keyword()),
            value: result.and_then(|result| result.value()),
        });
    }

    /// Adds a failure of an external implementation, after the programs that it depends on.
    pub fn failure(
        &mut self,
        name: String,
        calculus: &AnyCalculus,
        counterexample: &Counterexample,
    ) {
        for program in &counterexample.explanation.after {
            self.example(EARLIER.to_owned(), calculus, program);
        }
        self.example(name, calculus, &counterexample.text);
    }

    /// A finding of a campaign, with what is expected of its claim.
    pub fn of(catalog: &Catalog, finding: &Finding) -> Result<Draft, BadInput> {
        let mut draft = Draft::default();
        let (claim, name) = finding.key();
        let text = &finding.counterexample.text;
        match claim == ClaimInfo::external(&finding.calculus).id {
            true => {
                draft.failure(name, catalog.calculus(&finding.calculus)?, &finding.counterexample)
            }
            false => draft.case(name, &claim, finding.mutant.clone(), text, finding.expected),
        }
        Ok(draft)
    }

    pub fn text(&self) -> Result<String, BadInput> {
        let body = toml::to_string(self).map_err(|error| BadInput::new(error.to_string()))?;
        Ok(format!("format = {FORMAT}\n\n{body}"))
    }

    /// Writes the file, with the way from there to the rule file of `calculus` if it has one.
    pub fn save(mut self, path: &Path, calculus: &AnyCalculus) -> Result<(), BadInput> {
        files::ensure_writable(path)?;
        let rules = calculus.source.as_ref().and_then(|source| source.path.as_ref());
        self.rules = rules.and_then(|rules| way_to(Path::new(rules), path));
        files::replace(path, self.text()?.as_bytes())
    }
}

/// The path of the file `target`, relative to the folder of the file `start`.
fn way_to(target: &Path, start: &Path) -> Option<String> {
    let folder = |file| files::folder_of(file).canonicalize().ok();
    let way = pathdiff::diff_paths(folder(target)?.join(target.file_name()?), folder(start)?)?;
    way.to_str().filter(|_| target.is_file()).map(str::to_owned)
}
