//! A set of calculi, and the ways to run the command line on it.

use std::process::ExitCode;

use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::corpus::artifact::Artifact;

use crate::Calculus;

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
}

/// The calculi that ship with semoracle, and their corpus.
pub fn built_in() -> Suite {
    let mut suite = Suite::new("semoracle");
    suite.catalog.calculi = semoracle_claims::calculi();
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
        Suite { catalog, corpus: Vec::new() }
    }

    /// Adds a calculus.
    #[must_use]
    pub fn with<C: Calculus>(mut self) -> Suite {
        self.catalog.calculi.push(AnyCalculus::of::<C>());
        self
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
