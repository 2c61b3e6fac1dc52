//! Checking stored cases against the machines of today.

use std::path::Path;
use std::sync::Arc;

use semoracle_engine::UnknownName;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::{Catalog, ClaimRef, MutantRef};
use semoracle_engine::claim::Standing;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::execution::{DEFAULT_FUEL, Execution, RunRequest};
use semoracle_engine::explanation::Explanation;
use semoracle_engine::notation::Printed;
use semoracle_engine::verdict::{Failure, Pass};
use semoracle_kernel::{Lab, Limits, Parsed, TraceStep, clipped};
use serde::Serialize;
use toml::Spanned;

use super::artifact::Artifact;
use super::format::{ClaimCase, CorpusFile, Example, OUTCOMES, error_in};
use super::save::Draft;
use crate::campaign::records::Finding;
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
    /// Whether it is outside the hypotheses of its claim, so that nothing was compared.
    pub discarded: bool,
    /// Each way in which it differs from what is expected.
    pub problems: Vec<String>,
    pub failure: Option<Explanation>,
}

/// Replays cases, over `mutant` if one is given.
#[derive(Clone, Copy)]
pub struct Replayer<'s> {
    pub catalog: &'s Catalog,
    pub mutant: Option<MutantRef<'s>>,
    /// An implementation that is given the examples too, perhaps of one calculus only.
    pub external: Option<(&'s Arc<External>, Option<&'s AnyCalculus>)>,
}

impl Replayer<'_> {
    pub fn file(self, source: &Source) -> Result<Vec<Replayed>, BadInput> {
        let file = CorpusFile::parse(source)?;
        let examples = file.examples.iter().map(|example| self.example(source, example));
        examples.chain(file.cases.iter().map(|case| self.stored_case(source, case))).collect()
    }

    pub fn finding(self, path: &Path, finding: &Finding) -> Result<Vec<Replayed>, BadInput> {
        let text = Draft::of(self.catalog, finding)?.text()?;
        self.file(&Source { name: path.display().to_string(), text })
    }

    /// Replays the file at `path` if it is the input of a fuzzer, and no corpus file.
    pub fn artifact(self, path: &Path) -> Option<Replayed> {
        let is_small = path.metadata().ok()?.len() <= MAX_INPUT_BYTES as u64;
        let bytes =
            (is_small && path.extension().is_none()).then(|| std::fs::read(path).ok())??;
        let is_corpus = Source::from_bytes("", &bytes).is_ok_and(|s| CorpusFile::parse(&s).is_ok());
        let artifact = Artifact::read(self.catalog, &bytes).filter(|_| !is_corpus)?;
        let lab = Lab::new(Limits::SEARCH);
        let (name, text) = artifact.describe(&lab);
        let failure = artifact.check(&lab).err();
        Some(Replayed {
            file: path.display().to_string(),
            name: name.to_owned(),
            claim: (!matches!(artifact, Artifact::Program(..))).then(|| name.to_owned()),
            text,
            passed: failure.is_none(),
            discarded: false,
            problems: Vec::new(),
            failure: failure.map(Explanation::from),
        })
    }

    /// Checks `text` against `claim`.
    pub fn case(self, claim: ClaimRef<'_>, text: &str, expected: Standing) -> Parsed<Replayed> {
        let property = claim.property(self.mutant);
        let verdict = property.try_text(&Lab::new(Limits::RUN), text)?;
        let is_discarded = matches!(verdict, Ok(Pass::Discarded));
        let failure = verdict.err();
        let found = if failure.is_some() { Standing::Refuted } else { Standing::Holds };
        let kinds = &claim.info().expected_kinds;
        let is_known =
            |failure: &Failure| kinds.is_empty() || kinds.iter().any(|k| k == failure.kind());
        let problem = match &failure {
            Some(failure) if failure.is_panic() => Some("the check panics".to_owned()),
            Some(failure) if found == expected && !is_known(failure) => {
                Some(format!("it refutes {} in another way than is expected", claim.info().id))
            }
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
            discarded: is_discarded,
            problems: problem.into_iter().collect(),
            failure: failure.map(|failure| {
                let case = Printed { text: text.to_owned(), size: 0 };
                let mut counterexample = Counterexample::new(case, failure);
                counterexample.explain(&*property);
                counterexample.explanation
            }),
        })
    }

    fn stored_case(self, source: &Source, case: &ClaimCase) -> Result<Replayed, BadInput> {
        let claim = look_up(source, &case.claim, |id| self.catalog.claim(id))?;
        let mutant =
            case.mutant.as_ref().map(|id| look_up(source, id, |id| self.catalog.mutant(id)));
        let replayer = Replayer { mutant: mutant.transpose()?.or(self.mutant), ..self };
        let replayed = replayer.case(claim, case.input.get_ref(), case.expected);
        let replayed = replayed.map_err(|error| error_in(source, &case.input, &error))?;
        Ok(Replayed { file: source.name.clone(), name: case.name.clone(), ..replayed })
    }

    fn example(self, source: &Source, example: &Example) -> Result<Replayed, BadInput> {
        let calculus = look_up(source, &example.calculus, |name| self.catalog.runnable(name))?;
        if !OUTCOMES.contains(&example.outcome.get_ref().as_str()) {
            let message = format!("an outcome is one of: {}", OUTCOMES.join(", "));
            return Err(source.error(example.outcome.span(), &message));
        }
        let machine = example
            .machine
            .as_ref()
            .map(|name| look_up(source, name, |name| calculus.machine(name)));
        let semantics = calculus.semantics_with(self.mutant);
        let request = RunRequest { machine: machine.transpose()?, fuel: DEFAULT_FUEL };
        let execution =
            semantics.execute(&Lab::tracing(Limits::RUN), example.program.get_ref(), request);
        let execution = execution.map_err(|error| error_in(source, &example.program, &error))?;
        let mut problems = differences(calculus, example, &execution);
        let is_wanted =
            |only: Option<&AnyCalculus>| only.is_none_or(|only| only.name == calculus.name);
        let mut failure = execution.failure;
        if let Some((external, _)) = self.external.filter(|&(_, only)| is_wanted(only)) {
            let property = semantics.against(&calculus.name, external.clone());
            if let Ok(Err(theirs)) =
                property.try_text(&Lab::new(Limits::RUN), example.program.get_ref())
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
            discarded: false,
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

fn differences(calculus: &AnyCalculus, example: &Example, execution: &Execution) -> Vec<String> {
    let mut problems = Vec::new();
    if execution.failure.is_some() {
        problems.push("the machines disagree".to_owned());
    }
    let mut compare = |what: &str, expected: Option<&str>, found: Option<&str>| {
        let is_alike = expected
            .zip(found)
            .is_some_and(|(a, b)| calculus.semantics.notation().reads_alike(a, b));
        if !is_alike {
            let show = |text: Option<&str>| {
                text.map_or("none".to_owned(), |text| format!("`{}`", clipped(text.trim(), 2000)))
            };
            problems.push(format!("{what}: expected {}, found {}", show(expected), show(found)));
        }
        is_alike
    };
    let first = &execution.results[0];
    let expected_steps = example.steps.map(|steps| steps.to_string());
    for (what, expected, found) in [
        ("outcome", Some(example.outcome.get_ref()), Some(first.outcome.keyword())),
        ("value", example.value.as_ref(), first.value().as_deref()),
        ("answer", example.answer.as_ref(), first.answer.as_deref()),
        ("steps", expected_steps.as_ref(), Some(&first.steps.to_string())),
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
            for index in 0..length {
                let what = format!("{machine}, {what} {}", index + 1);
                let expected = expected.get(index).map(String::as_str);
                if !compare(&what, expected, steps.get(index).map(column)) {
                    break;
                }
            }
        }
    }
    problems
}
