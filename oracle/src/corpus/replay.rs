//! Checking stored cases against the machines of today.

use std::path::Path;
use std::sync::Arc;

use semoracle_machines::{Lab, Limits, Parsed, TraceStep, clipped};
use serde::Serialize;
use toml::Spanned;

use super::format::{ClaimCase, CorpusFile, Example, OUTCOMES, error_in};
use super::save::Draft;
use crate::campaign::records::StoredFinding;
use crate::engine::claim::Standing;
use crate::engine::counterexample::{Explanation, explain};
use crate::engine::family::{DEFAULT_FUEL, Execution, Family, RunRequest};
use crate::engine::fuzz::Artifact;
use crate::engine::suite::{ClaimRef, MutantRef, Suite, UnknownName};
use crate::external::External;
use crate::input::{BadInput, MAX_INPUT_BYTES, Source};

/// How one stored case went.
#[derive(Serialize)]
pub struct Replayed {
    pub file: String,
    pub name: String,
    pub claim: Option<String>,
    pub text: String,
    pub passed: bool,
    /// Each way in which it differs from what is expected.
    pub problems: Vec<String>,
    pub failure: Option<Explanation>,
}

/// Replays cases, over `mutant` if one is given.
#[derive(Clone, Copy)]
pub struct Replayer<'s> {
    pub suite: &'s Suite,
    pub mutant: Option<MutantRef<'s>>,
    /// An implementation that is given the examples too, perhaps of one calculus only.
    pub external: Option<(&'s Arc<External>, Option<&'s Family>)>,
}

impl Replayer<'_> {
    pub fn file(self, source: &Source) -> Result<Vec<Replayed>, BadInput> {
        let file = CorpusFile::parse(source)?;
        let examples = file.examples.iter().map(|example| self.example(source, example));
        examples.chain(file.cases.iter().map(|case| self.stored_case(source, case))).collect()
    }

    pub fn finding(self, path: &Path, finding: &StoredFinding) -> Result<Vec<Replayed>, BadInput> {
        let text = Draft::of(self.suite, finding)?.text()?;
        self.file(&Source { name: path.display().to_string(), text })
    }

    /// Replays the file at `path` if it is the input of a fuzzer, and no corpus file.
    pub fn artifact(self, path: &Path) -> Option<Replayed> {
        let is_small = path.metadata().ok()?.len() <= MAX_INPUT_BYTES as u64;
        let bytes =
            (is_small && path.extension().is_none()).then(|| std::fs::read(path).ok())??;
        let is_corpus = Source::from_bytes("", &bytes).is_ok_and(|s| CorpusFile::parse(&s).is_ok());
        let artifact = Artifact::read(self.suite, &bytes).filter(|_| !is_corpus)?;
        let lab = Lab::new(Limits::SEARCH);
        let ((name, text), failure) = (artifact.describe(&lab), artifact.check(&lab).err());
        Some(Replayed {
            file: path.display().to_string(),
            name: name.to_owned(),
            claim: name.contains('/').then(|| name.to_owned()),
            text,
            passed: failure.is_none(),
            problems: Vec::new(),
            failure: failure.map(Explanation::from),
        })
    }

    /// Checks `text` against `claim`.
    pub fn case(self, claim: ClaimRef<'_>, text: &str, expected: Standing) -> Parsed<Replayed> {
        let subject = claim.subject(self.mutant);
        let failure = subject.try_text(&Lab::new(Limits::RUN), text)?.err();
        let found = if failure.is_some() { Standing::Refuted } else { Standing::Holds };
        let problem = match &failure {
            Some(failure) if failure.0.is_panic => Some("the check panics".to_owned()),
            _ if found == expected => None,
            Some(_) => Some(format!("it refutes {}", claim.info().id)),
            None => Some(format!("it no longer refutes {}", claim.info().id)),
        };
        Ok(Replayed {
            file: String::new(),
            name: claim.info().id.clone(),
            claim: Some(claim.info().id.clone()),
            text: text.trim().to_owned(),
            passed: problem.is_none(),
            problems: problem.into_iter().collect(),
            failure: failure.map(|failure| explain(&*subject, text, failure)),
        })
    }

    fn stored_case(self, source: &Source, case: &ClaimCase) -> Result<Replayed, BadInput> {
        let claim = look_up(source, &case.claim, |id| self.suite.claim(id))?;
        let mutant = case.mutant.as_ref().map(|id| look_up(source, id, |id| self.suite.mutant(id)));
        let replayer = Replayer { mutant: mutant.transpose()?.or(self.mutant), ..self };
        let replayed = replayer.case(claim, case.input.get_ref(), case.expected);
        let replayed = replayed.map_err(|error| error_in(source, &case.input, &error))?;
        Ok(Replayed { file: source.name.clone(), name: case.name.clone(), ..replayed })
    }

    fn example(self, source: &Source, example: &Example) -> Result<Replayed, BadInput> {
        let family = look_up(source, &example.calculus, |name| self.suite.family(name))?;
        if !OUTCOMES.contains(&example.outcome.get_ref().as_str()) {
            let message = format!("an outcome is one of: {}", OUTCOMES.join(", "));
            return Err(source.error(example.outcome.span(), &message));
        }
        let machine =
            example.machine.as_ref().map(|name| look_up(source, name, |name| family.machine(name)));
        let mutant = self.mutant.and_then(|mutant| mutant.index_in(family));
        let request = RunRequest { machine: machine.transpose()?, mutant, fuel: DEFAULT_FUEL };
        let execution =
            family.code.execute(&Lab::tracing(Limits::RUN), example.program.get_ref(), request);
        let execution = execution.map_err(|error| error_in(source, &example.program, &error))?;
        let mut problems = differences(family, example, &execution);
        let is_wanted = |only: Option<&Family>| only.is_none_or(|only| only.name == family.name);
        let mut failure = execution.failure;
        if let Some((external, _)) = self.external.filter(|&(_, only)| is_wanted(only)) {
            let subject = family.code.against(mutant, external.clone());
            if let Ok(Err(theirs)) =
                subject.try_text(&Lab::new(Limits::RUN), example.program.get_ref())
            {
                problems.push("the external implementation fails".to_owned());
                failure = Some(theirs);
            }
        }
        Ok(Replayed {
            file: source.name.clone(),
            name: example.name.clone(),
            claim: None,
            text: example.program.get_ref().trim().to_owned(),
            passed: problems.is_empty(),
            problems,
            failure: failure.map(Explanation::from),
        })
    }
}

fn look_up<T>(
    source: &Source,
    name: &Spanned<String>,
    find: impl FnOnce(&str) -> Result<T, UnknownName>,
) -> Result<T, BadInput> {
    find(name.get_ref()).map_err(|error| source.error(name.span(), &error.0))
}

fn differences(family: &Family, example: &Example, execution: &Execution) -> Vec<String> {
    let mut problems = Vec::new();
    if execution.failure.is_some() {
        problems.push("the machines disagree".to_owned());
    }
    let mut compare = |what: &str, expected: Option<&str>, found: Option<&str>| {
        let is_alike = expected.zip(found).is_some_and(|(a, b)| family.lexicon.reads_alike(a, b));
        if !is_alike {
            let show = |text: Option<&str>| {
                text.map_or("none".to_owned(), |text| format!("`{}`", clipped(text.trim(), 2000)))
            };
            problems.push(format!("{what}: expected {}, found {}", show(expected), show(found)));
        }
        is_alike
    };
    let first = &execution.results[0];
    let steps = (example.steps.map(|steps| steps.to_string()), first.steps.to_string());
    for (what, expected, found) in [
        ("outcome", Some(example.outcome.get_ref()), Some(first.outcome.keyword())),
        ("value", example.value.as_ref(), first.value.as_deref()),
        ("answer", example.answer.as_ref(), first.answer.as_deref()),
        ("steps", steps.0.as_ref(), Some(&steps.1)),
    ] {
        if let Some(expected) = expected {
            compare(what, Some(expected), found);
        }
    }
    for (title, expected) in &example.listings {
        let found = execution.listings.iter().find(|(found, _)| found == title);
        compare(title, Some(expected), found.map(|(_, listing)| listing.as_str()));
    }
    type Column = fn(&TraceStep) -> &str;
    let columns: [(_, _, Column); 2] = [
        ("rule", &example.rules, |step| step.rule),
        ("state", &example.states, |step| &step.state),
    ];
    for (what, expectations, column) in columns {
        for (machine, expected) in expectations {
            let trace = execution.traces.iter().rfind(|trace| trace.machine == machine);
            let steps = trace.map_or(&[][..], |trace| &trace.steps);
            // A run that does not end is compared as far as the expectation goes.
            let length = expected.len().max(if first.outcome.ended() { steps.len() } else { 0 });
            _ = (0..length).all(|index| {
                let what = format!("{machine}, {what} {}", index + 1);
                compare(
                    &what,
                    expected.get(index).map(String::as_str),
                    steps.get(index).map(column),
                )
            });
        }
    }
    problems
}
