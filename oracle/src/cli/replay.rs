//! `replay`: stored cases, checked again.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::Standing;
use semoracle_records::campaign::{Contents, is_campaign, read_finding};
use semoracle_records::corpus::replay::{Replayed, Replayer};
use semoracle_records::external::External;
use semoracle_records::input::{BadInput, Source};
use semoracle_reports::terminal::{self, BAD, GOOD, counted, styled};
use serde_json::json;
use walkdir::WalkDir;

use super::options::{Planted, Timeout, inline};
use super::output::Output;
use super::scope::Scope;
use super::stored::StoredRules;
use super::{Status, exchanges};

/// Check stored cases again: corpus files, folders of them, or one case of a claim
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle replay
  semoracle replay --claim objects/theorem-1 -e 'clone([l = sigma(s) s]).l'")]
pub struct Replay {
    /// Corpus files, folders to search for *.toml, campaigns or their findings, or a fuzzer's artifacts [default: the built-in corpus]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The claim to check the case of -e against; the exit status is 1 if the case refutes it
    #[arg(long, value_name = "ID", requires = "case")]
    claim: Option<String>,

    /// The case itself, as a counterexample prints it
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "CASE",
        requires = "claim",
        allow_hyphen_values = true
    )]
    case: Option<OsString>,

    /// Also give each stored program to the implementation that this command starts, as `diff` does
    #[arg(long, value_name = "COMMAND", conflicts_with = "claim")]
    external: Option<String>,

    /// With --external: only the programs of this calculus
    #[arg(long, value_name = "NAME", requires = "external")]
    pub calculus: Option<String>,

    #[command(flatten)]
    timeout: Timeout,

    #[command(flatten)]
    planted: Planted,
}

impl Replay {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let external =
            self.external.as_ref().map(|command| self.timeout.external(command)).transpose()?;
        let mut cases = Vec::new();
        if self.paths.is_empty() {
            cases = self.without_paths(scope, external.as_ref())?;
        } else if self.claim.is_some() {
            Err(BadInput::new(
                "with --claim, the case is that of -e, and a path can only be a rule file",
            ))?;
        }
        let mut stored = StoredRules::new(scope);
        for path in &self.paths {
            if is_campaign(path) {
                let contents = Contents::read(path)?;
                super::campaign::warn_of(&contents);
                let rules = stored.of_campaign(&contents)?;
                let replayer = self.replayer(rules.catalog(), external.as_ref())?;
                for finding in contents.findings.values() {
                    cases.extend(replayer.finding(&path.join(finding.path()), finding)?);
                }
                continue;
            }
            if path.extension().is_some_and(|end| end == "json") {
                let finding = read_finding(path)?;
                let rules = stored.of_finding(path)?;
                cases.extend(
                    self.replayer(rules.catalog(), external.as_ref())?.finding(path, &finding)?,
                );
                continue;
            }
            for file in corpus_files(path)? {
                let plain = Replayer { catalog: scope.catalog(), mutant: None, external: None };
                if let Some(artifact) = plain.artifact(&file) {
                    writeln!(out, "{}, as a fuzzer's input for {}:", artifact.file, artifact.name)?;
                    indented(out, &artifact.text)?;
                    cases.push(artifact);
                    continue;
                }
                let source = Source::read(&file)?;
                let rules = stored.of_corpus(&file, &source)?;
                cases.extend(self.replayer(rules.catalog(), external.as_ref())?.file(&source)?);
            }
        }
        if let Some(external) = &external {
            external.has_started()?;
        }
        if cases.is_empty() && !self.paths.iter().any(|path| is_campaign(path)) {
            Err(BadInput::new(
                "there is no case to replay; a folder is searched for *.toml files",
            ))?;
        }
        let failed = cases.iter().filter(|case| !case.passed).count();
        show(out, &cases, failed)?;
        let mut document =
            json!({"passed": cases.len() - failed, "failed": failed, "cases": cases});
        let mut is_conclusive = true;
        if let Some(exchanges) = external.map(|external| external.exchanges()) {
            exchanges::show(out, &exchanges)?;
            is_conclusive =
                failed > 0 || exchanges.standing(self.calculus.is_some()) == Standing::Holds;
            if !is_conclusive {
                let asked = counted(exchanges.asked as usize, "program");
                let verdict = styled(BAD, "inconclusive");
                writeln!(
                    out,
                    "{verdict}: the implementation answered {} of {asked}",
                    exchanges.judged
                )?;
            }
            document = exchanges::added_to(document, &exchanges);
        }
        document["inconclusive"] = (!is_conclusive).into();
        out.json(&document)?;
        Ok(failed == 0 && is_conclusive)
    }

    fn replayer<'r>(
        &self,
        catalog: &'r Catalog,
        external: Option<&'r Arc<External>>,
    ) -> Result<Replayer<'r>, BadInput> {
        let only = self.calculus.as_ref().map(|name| catalog.runnable(name)).transpose()?;
        let external = external.map(|external| (external, only));
        Ok(Replayer { catalog, mutant: self.planted.find(catalog)?, external })
    }

    /// The case of `-e`, or else the corpus of the suite.
    fn without_paths(
        &self,
        scope: &Scope<'_>,
        external: Option<&Arc<External>>,
    ) -> Result<Vec<Replayed>, BadInput> {
        let replayer = self.replayer(scope.catalog(), external)?;
        if let Some((claim, case)) = self.claim.as_ref().zip(self.case.as_ref()) {
            let claim = scope.catalog().claim(claim)?;
            let source = inline(case)?;
            let replayed = replayer.case(claim, &source.text, Standing::Holds);
            return Ok(vec![replayed.map_err(|error| source.error(error.span, &error.message))?]);
        }
        if !scope.given.is_empty() {
            return Err(BadInput::new(
                "a rule file has no stored cases; give their path, or --claim and -e. `test` checks its examples",
            ));
        }
        let mut cases = Vec::new();
        for (name, text) in &scope.suite.corpus {
            cases.extend(replayer.file(&Source::from_bytes(name, text.as_bytes())?)?);
        }
        Ok(cases)
    }
}

fn corpus_files(path: &Path) -> Result<Vec<PathBuf>, BadInput> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible) {
        let entry = entry.map_err(|error| BadInput::new(error.to_string()))?;
        let is_toml = entry.path().extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"));
        if is_toml && entry.file_name() != "Cargo.toml" {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}

fn indented(out: &mut Output, text: &str) -> io::Result<()> {
    for line in text.lines() {
        writeln!(out, "    {line}")?;
    }
    Ok(())
}

fn show(out: &mut Output, cases: &[Replayed], failed: usize) -> io::Result<()> {
    for file in cases.chunk_by(|a, b| a.file == b.file) {
        if file.iter().all(|case| case.passed) && !file[0].file.is_empty() {
            writeln!(
                out,
                "{}  {} ({})",
                styled(GOOD, "ok"),
                file[0].file,
                counted(file.len(), "case")
            )?;
        }
        for case in file.iter().filter(|case| !case.passed) {
            let place =
                if case.file.is_empty() { String::new() } else { format!("{}: ", case.file) };
            writeln!(out, "{}  {place}{}", styled(BAD, "FAILED"), case.name)?;
            indented(out, &case.text)?;
            for problem in &case.problems {
                writeln!(out, "  {problem}")?;
            }
            if let Some(failure) = &case.failure {
                terminal::explanation(out, failure)?;
            }
        }
    }
    writeln!(out, "{} replayed, {failed} failed", counted(cases.len(), "case"))?;
    match cases.iter().filter(|case| case.discarded).count() {
        0 => Ok(()),
        outside => {
            writeln!(out, "{outside} of them lay outside the hypotheses, so nothing was compared")
        }
    }
}
