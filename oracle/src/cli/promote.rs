//! `promote`: a finding becomes a case of the corpus.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use semoracle_choices::Choices;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::Standing;
use semoracle_records::campaign::{Contents, is_campaign, read_finding};
use semoracle_records::corpus::format::CorpusFile;
use semoracle_records::corpus::replay::Replayer;
use semoracle_records::corpus::save::{Draft, EARLIER};
use semoracle_records::input::{BadInput, Source};
use serde_json::json;

use super::Status;
use super::output::Output;
use super::scope::Scope;
use super::stored::{Rules, StoredRules};

/// Add findings to a corpus, so that `replay` checks them from now on
#[derive(Args)]
#[command(after_help = "Example:
  semoracle promote night --corpus corpus/cases")]
pub struct Promote {
    /// A finding's file, a file that --save wrote, or a campaign for all its unexpected findings
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,

    /// The folder of the corpus, which has one for each calculus
    #[arg(long, value_name = "DIR", default_value = "corpus/cases")]
    corpus: PathBuf,
}

impl Promote {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        if self.paths.is_empty() {
            Err(BadInput::new("a rule file holds no finding; give the path of one too"))?;
        }
        let mut stored = StoredRules::new(scope);
        let found = self.paths.iter().map(|path| sources(&mut stored, path));
        let found = found.collect::<Result<Vec<_>, _>>()?;
        let mut entries = Vec::new();
        for (rules, sources) in &found {
            let catalog = rules.catalog();
            for source in sources {
                // Nothing that `replay` would refuse gets into the corpus.
                Replayer { catalog, mutant: None, external: None }.file(source)?;
                entries.push(entry(catalog, source)?);
            }
        }
        let mut files = Vec::new();
        for (calculus, name, draft) in entries {
            let digest = Choices::stream(0, &draft.text()?) as u32;
            let path = self.corpus.join(&calculus.name).join(format!("{name}-{digest:08x}.toml"));
            // One that is there may have been edited since.
            let is_new = !path.exists();
            if is_new {
                draft.save(&path, calculus)?;
                writeln!(out, "added {}", path.display())?;
            } else {
                writeln!(out, "already there: {}", path.display())?;
            }
            files.push(path.display().to_string());
        }
        if files.is_empty() {
            writeln!(out, "there is no unexpected finding to promote")?;
        }
        out.json(&json!({"files": files}))?;
        Ok(true)
    }
}

/// The findings at `path`, each as a corpus file, and their rules.
fn sources<'s>(
    stored: &mut StoredRules<'s>,
    path: &Path,
) -> Result<(Rules<'s>, Vec<Source>), BadInput> {
    let (findings, rules) = match path.extension() {
        _ if is_campaign(path) => {
            let contents = Contents::read(path)?;
            let rules = stored.of_campaign(&contents)?;
            (contents.findings.into_values().filter(|f| !f.is_expected()).collect(), rules)
        }
        Some(end) if end == "json" => (vec![read_finding(path)?], stored.of_finding(path)?),
        _ => {
            let source = Source::read(path)?;
            return Ok((stored.of_corpus(path, &source)?, vec![source]));
        }
    };
    let name = path.display().to_string();
    let source = |finding| {
        Ok(Source { name: name.clone(), text: Draft::of(rules.catalog(), finding)?.text()? })
    };
    let sources = findings.iter().map(source).collect::<Result<_, BadInput>>()?;
    Ok((rules, sources))
}

/// The first case of a file, which is the shrunk one, with its calculus and a name for it.
fn entry<'c>(
    catalog: &'c Catalog,
    source: &Source,
) -> Result<(&'c AnyCalculus, String, Draft), BadInput> {
    let file = CorpusFile::parse(source)?;
    let mut draft = Draft::default();
    if let Some(case) = file.cases.first() {
        let claim = catalog.claim(case.claim.get_ref())?;
        let input = case.input.get_ref();
        let id = &claim.info().id;
        draft.case(case.name.clone(), id, None, input, claim.info().expected);
        if let Some(mutant) = &case.mutant {
            let name = format!("the same under {mutant}");
            draft.case(name, id, Some(mutant.get_ref().clone()), input, Standing::Refuted);
        }
        return Ok((claim.calculus, id.rsplit('/').next().unwrap_or(id).to_owned(), draft));
    }
    let empty = || BadInput::new(format!("{} holds no case", source.name));
    let failing =
        file.examples.iter().position(|example| example.name != EARLIER).ok_or_else(empty)?;
    let calculus = catalog.calculus(file.examples[failing].calculus.get_ref())?;
    for example in &file.examples[..=failing] {
        draft.example(example.name.clone(), calculus, example.program.get_ref());
    }
    Ok((calculus, "external".to_owned(), draft))
}
