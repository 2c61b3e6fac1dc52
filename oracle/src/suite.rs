//! A set of calculi, and the ways to run the command line on it.

use std::process::ExitCode;

use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::corpus::artifact::Artifact;

use crate::{Calculus, RuleFile};

/// A set of calculi with their corpus: all that the command line works on.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     // Each calculus is added by `.with::<MyCalculus>()`.
///     semoracle::Suite::new("my-checker").main()
/// }
/// ```
pub struct Suite {
    pub(crate) catalog: Catalog,
    pub(crate) corpus: Vec<(&'static str, &'static str)>,
    pub(crate) rule_files: Vec<RuleFile>,
    /// What makes the other calculi, as a command may need a catalog of its own.
    compiled: Vec<fn() -> Vec<AnyCalculus>>,
}

/// The calculi that ship with semoracle, and their corpus.
pub fn built_in() -> Suite {
    let suite = Suite::new("semoracle").with_compiled(semoracle_claims::calculi);
    // Each corpus folder is named after its calculus.
    let mut corpus = semoracle_corpus::files();
    corpus.retain(|(path, _)| {
        path.split_once('/').is_some_and(|(name, _)| suite.catalog.calculus(name).is_ok())
    });
    suite.with_corpus(corpus)
}

impl Suite {
    /// An empty suite. `command` is the name of its binary, for help and for commands in reports.
    pub fn new(command: &'static str) -> Suite {
        let catalog = Catalog { command: command.to_owned(), calculi: Vec::new() };
        Suite { catalog, corpus: Vec::new(), rule_files: Vec::new(), compiled: Vec::new() }
    }

    /// Adds a calculus.
    #[must_use]
    pub fn with<C: Calculus>(self) -> Suite {
        self.with_compiled(|| vec![AnyCalculus::of::<C>()])
    }

    fn with_compiled(mut self, make: fn() -> Vec<AnyCalculus>) -> Suite {
        self.compiled.push(make);
        let is_free =
            |new: &AnyCalculus| self.rule_files.iter().all(|file| file.name() != new.name);
        self.catalog.calculi.extend(make().into_iter().filter(is_free));
        self
    }

    /// Adds the calculus of a rule file, in place of any other of its name and of that one's corpus.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("lambda.sem");
    /// # semoracle::built_in().assert(&["new", path.to_str().unwrap()]);
    /// use semoracle::{RuleFile, Suite};
    ///
    /// let suite = Suite::new("my-checker").with_rules(RuleFile::read(path)?);
    /// suite.assert(&["run", "lambda", "-e", "1 + 2"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_rules(mut self, file: RuleFile) -> Suite {
        if self.catalog.calculus(file.name()).is_ok() {
            let folder = format!("{}/", file.name());
            self.corpus.retain(|(path, _)| !path.starts_with(&folder));
        }
        shadow(&mut self.catalog, &file);
        self.rule_files.retain(|other| other.name() != file.name());
        self.rule_files.push(file);
        self
    }

    /// Its calculi and those of `files`. Of two with one name, the later stays.
    pub(crate) fn catalog_with(&self, files: &[RuleFile]) -> Catalog {
        let calculi = self.compiled.iter().flat_map(|make| make()).collect();
        let mut catalog = Catalog { command: self.catalog.command.clone(), calculi };
        for file in self.rule_files.iter().chain(files) {
            shadow(&mut catalog, file);
        }
        catalog
    }

    /// Adds corpus files, as `(path, text)`, for `replay` to check by default.
    #[must_use]
    pub fn with_corpus(
        mut self,
        files: impl IntoIterator<Item = (&'static str, &'static str)>,
    ) -> Suite {
        self.corpus.extend(files);
        self
    }

    /// Runs the command line of this process.
    pub fn main(&self) -> ExitCode {
        crate::cli::main(self)
    }

    /// Runs a command, as the body of a `#[test]`. Give it a `--seed`, or each run draws a new one.
    ///
    /// # Panics
    ///
    /// With the report, if the command would not exit with status 0.
    ///
    /// ```
    /// # #[cfg(feature = "objects")]
    /// semoracle::built_in().assert(&["check", "objects/theorem-1", "--cases=500", "--seed=1"]);
    /// ```
    #[track_caller]
    pub fn assert(&self, arguments: &[&str]) {
        if let Err(report) = crate::cli::capture(self, arguments) {
            panic!("{} {}\n{report}", self.catalog.command, arguments.join(" "));
        }
    }

    /// The body of a fuzz target. `bytes` name a claim or a calculus, and give either the choices
    /// of a case or a text to parse. `replay` reads the same bytes from a file.
    ///
    /// # Panics
    ///
    /// If they refute a claim that should hold, or break a generator, parser or machine.
    ///
    /// ```
    /// semoracle::built_in().fuzz(b"objects/theorem-1\nclone([l = sigma(s) s]).l");
    /// ```
    pub fn fuzz(&self, bytes: &[u8]) {
        let Some(artifact) = Artifact::read(&self.catalog, bytes) else { return };
        let lab = Lab::new(Limits::SEARCH);
        if let Err(failure) = artifact.check(&lab) {
            let (name, text) = artifact.describe(&lab);
            panic!("{name}: {}\n{text}", failure.kind());
        }
    }
}

fn shadow(catalog: &mut Catalog, file: &RuleFile) {
    catalog.calculi.retain(|calculus| calculus.name != file.name());
    catalog.calculi.push(file.calculus());
}
