//! A calculus that is loaded from a rule file.

mod disk;
mod load;

use std::error::Error;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use semoracle_engine::UnknownName;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::execution::{DEFAULT_FUEL, RunRequest};
use semoracle_engine::figures::Figures;
use semoracle_engine::source::RuleSource;
use semoracle_kernel::{Lab, Limits, Outcome, Run};
use semoracle_records::input::{BadInput, Source};
use semoracle_records::results::{ExampleResult, ExampleVerdict, Examples};
use semoracle_reports::terminal::{self, colourless};
use semoracle_sem::{Example, Solutions, Truth};

use crate::{RuleSamples, Suite};

/// A calculus that is written as a `.sem` file. It is cheap to clone.
///
/// This is the body of a `#[test]` that checks a file's examples and theorems:
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("lambda.sem");
/// # semoracle::built_in().assert(&["new", path.to_str().unwrap()]);
/// let rules = semoracle::RuleFile::read(path)?;
/// rules.assert(&["check", "--seed=1", "--cases=500"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RuleFile {
    rules: semoracle_sem::RuleFile,
    source: Arc<RuleSource>,
}

/// What is wrong with a rule file, or with what was asked of it, as the command line would say it.
#[derive(Clone, PartialEq, Eq)]
pub struct RuleFileError(String);

impl RuleFile {
    /// Loads the file at `path`, with the files that it extends.
    ///
    /// # Errors
    ///
    /// With every problem of the file, each with its place and an excerpt.
    pub fn read(path: impl AsRef<Path>) -> Result<RuleFile, RuleFileError> {
        RuleFile::from_disk(path.as_ref(), &mut |_| ()).map_err(RuleFileError::of)
    }

    /// Loads `text`, which messages call `name`. It cannot extend a file, and nothing is read.
    ///
    /// # Errors
    ///
    /// As for [`RuleFile::read`].
    ///
    /// ```
    /// let text = "format 1\ncalculus coins \"A coin\"\nsyntax c ::= heads | tails\n";
    /// assert_eq!(semoracle::RuleFile::from_text("coins.sem", text)?.name(), "coins");
    ///
    /// let error = semoracle::RuleFile::from_text("coins.sem", "format 1\nsintax c").unwrap_err();
    /// assert!(error.to_string().contains("coins.sem:2:1"));
    /// # Ok::<(), semoracle::RuleFileError>(())
    /// ```
    pub fn from_text(name: &str, text: &str) -> Result<RuleFile, RuleFileError> {
        let no_files = &mut |_: &str, _: &str| {
            Err("rules that are given as text cannot extend a file".to_owned())
        };
        let main = Source::from_bytes(name, text.as_bytes());
        main.and_then(|main| load::load(main, None, no_files)).map_err(RuleFileError::of)
    }

    /// The name of its calculus.
    pub fn name(&self) -> &str {
        self.rules.name()
    }

    /// The ids of its claims.
    pub fn claims(&self) -> Vec<String> {
        self.calculus().claims.into_iter().map(|claim| claim.info.id).collect()
    }

    /// What looks like a mistake, although the file loads.
    pub fn warnings(&self) -> Vec<String> {
        self.styled_warnings().iter().map(|warning| unstyled(warning)).collect()
    }

    /// Runs a command on this file alone, as [`Suite::assert`] does.
    ///
    /// # Panics
    ///
    /// With the report, if the command would not exit with status 0.
    #[track_caller]
    pub fn assert(&self, arguments: &[&str]) {
        Suite::new("semoracle").with_rules(self.clone()).assert(arguments);
    }

    /// Runs its examples. One that hits a limit is skipped.
    ///
    /// # Errors
    ///
    /// If one does not hold, with the reason.
    pub fn check_examples(&self) -> Result<(), RuleFileError> {
        let examples = Examples::new(self.examples().map_err(RuleFileError::of)?);
        match examples.failed {
            0 => Ok(()),
            _ => Err(RuleFileError(
                colourless(|out| terminal::examples(out, &examples)).trim().to_owned(),
            )),
        }
    }

    /// Runs `program` on the first machine. The answer is its value, as `run --json` gives it.
    ///
    /// # Errors
    ///
    /// If the file has no machine, or the text is no program.
    pub fn run(&self, program: &str) -> Result<Run<String>, RuleFileError> {
        let calculus = self.runnable()?;
        let source =
            Source::from_bytes("<program>", program.as_bytes()).map_err(RuleFileError::of)?;
        let request = RunRequest { machine: Some(0), fuel: DEFAULT_FUEL };
        let execution = calculus.semantics.execute(&Lab::new(Limits::RUN), &source.text, request);
        let execution = execution
            .map_err(|error| RuleFileError::of(source.error(error.span, &error.message)))?;
        let result = &execution.results[0];
        Ok(Run { outcome: result.outcome, steps: result.steps, answer: result.value() })
    }

    /// Its programs, as `generate` makes them.
    ///
    /// # Errors
    ///
    /// If the file has no machine.
    pub fn programs(&self) -> Result<RuleSamples, RuleFileError> {
        Ok(RuleSamples::programs(self.runnable()?))
    }

    /// The cases of the claim with this `id`, as `check` makes them.
    ///
    /// # Errors
    ///
    /// If there is no such claim.
    pub fn cases(&self, id: &str) -> Result<RuleSamples, RuleFileError> {
        Ok(RuleSamples::cases(self.catalog().claim(id).map_err(RuleFileError::unknown)?))
    }

    fn runnable(&self) -> Result<AnyCalculus, RuleFileError> {
        let mut catalog = self.catalog();
        catalog.runnable(self.name()).map_err(RuleFileError::unknown)?;
        Ok(catalog.calculi.remove(0))
    }

    fn catalog(&self) -> Catalog {
        Catalog { command: String::new(), calculi: vec![self.calculus()] }
    }
}

/// What the command line needs besides.
impl RuleFile {
    /// `on_read` hears of each file before it is read, even of one that is missing.
    pub(crate) fn from_disk(
        path: &Path,
        on_read: &mut dyn FnMut(&Path),
    ) -> Result<RuleFile, BadInput> {
        disk::read(path, on_read)
    }

    /// Loads the copy that stored results have.
    pub(crate) fn from_stored(source: &RuleSource) -> Result<RuleFile, BadInput> {
        load::stored(source)
    }

    pub(crate) fn source(&self) -> &RuleSource {
        &self.source
    }

    pub(crate) fn figures(&self) -> Figures {
        self.rules.figures()
    }

    pub(crate) fn calculus(&self) -> AnyCalculus {
        AnyCalculus { source: Some(self.source().clone()), ..self.rules.calculus() }
    }

    pub(crate) fn styled_warnings(&self) -> Vec<String> {
        load::warnings(self.rules.files(), self.rules.warnings())
    }

    pub(crate) fn examples(&self) -> Result<Vec<ExampleResult>, BadInput> {
        let examples = load::guarded(self.source.name(), || self.rules.examples())?;
        Ok(examples.into_iter().map(|example| self.result_of(example)).collect())
    }

    fn result_of(&self, Example { file, span, text, truth, why }: Example) -> ExampleResult {
        let file = &self.rules.files()[file];
        let (verdict, reason) = match truth {
            Truth::Holds => (ExampleVerdict::Passed, None),
            Truth::Fails => (ExampleVerdict::Failed, None),
            Truth::Unknown(limit) => {
                (ExampleVerdict::Skipped, Some(Outcome::Unknown(limit).to_string()))
            }
        };
        ExampleResult {
            calculus: self.name().to_owned(),
            file: file.name.clone(),
            line: 1 + file.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count(),
            text,
            verdict,
            reason,
            why,
        }
    }

    pub(crate) fn query(&self, judgment: &Source, fuel: u64) -> Result<Solutions, BadInput> {
        let solved = load::guarded(self.source.name(), || self.rules.query(&judgment.text, fuel))?;
        solved.map_err(|error| judgment.error(error.span, &error.message))
    }
}

impl fmt::Debug for RuleFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the rules of {} in {}", self.name(), self.source.name())
    }
}

fn unstyled(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

impl RuleFileError {
    fn of(error: BadInput) -> RuleFileError {
        RuleFileError(unstyled(&error.0))
    }

    fn unknown(error: UnknownName) -> RuleFileError {
        RuleFileError(error.0)
    }
}

impl fmt::Display for RuleFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The message itself, as that is what `unwrap` and `?` show in a test.
impl fmt::Debug for RuleFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", self.0)
    }
}

impl Error for RuleFileError {}
