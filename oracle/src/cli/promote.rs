//! `promote`: a finding becomes a case of the corpus.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use semoracle_choices::Choices;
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

/// Add findings to a corpus, so that `replay` checks them from now on
#[derive(Args)]
#[command(after_help = "Example:
  semoracle promote night --corpus corpus/cases")]
pub struct Promote {
    /// A finding's file, a file that --save wrote, or a campaign for all its unexpected findings
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// The folder of the corpus, which has one for each calculus
    #[arg(long, value_name = "DIR", default_value = "corpus/cases")]
    corpus: PathBuf,
}

impl Promote {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let mut entries = Vec::new();
        for path in &self.paths {
            for source in sources(catalog, path)? {
                // Nothing that `replay` would refuse gets into the corpus.
                Replayer { catalog, mutant: None, external: None }.file(&source)?;
                entries.push(entry(catalog, &source)?);
            }
        }
        let mut files = Vec::new();
        for (calculus, name, draft) in entries {
            let digest = Choices::stream(0, &draft.text()?) as u32;
            let path = self.corpus.join(calculus).join(format!("{name}-{digest:08x}.toml"));
            // One that is there may have been edited since.
            let is_new = !path.exists();
            if is_new {
                draft.save(&path)?;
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

/// The findings at `path`, each as a corpus file.
fn sources(catalog: &Catalog, path: &Path) -> Result<Vec<Source>, BadInput> {
    let findings = match path.extension() {
        _ if is_campaign(path) => {
            Contents::read(path)?.findings.into_values().filter(|f| !f.is_expected()).collect()
        }
        Some(end) if end == "json" => vec![read_finding(path)?],
        _ => return Ok(vec![Source::read(path)?]),
    };
    let name = path.display().to_string();
    let source =
        |finding| Ok(Source { name: name.clone(), text: Draft::of(catalog, finding)?.text()? });
    findings.iter().map(source).collect()
}

/// The first case of a file, which is the shrunk one, with its calculus and a name for it.
fn entry<'c>(catalog: &'c Catalog, source: &Source) -> Result<(&'c str, String, Draft), BadInput> {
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
        return Ok((&claim.calculus.name, id.rsplit('/').next().unwrap_or(id).to_owned(), draft));
    }
    let empty = || BadInput::new(format!("{} holds no case", source.name));
    let failing =
        file.examples.iter().position(|example| example.name != EARLIER).ok_or_else(empty)?;
    let calculus = catalog.calculus(file.examples[failing].calculus.get_ref())?;
    for example in &file.examples[..=failing] {
        draft.example(example.name.clone(), calculus, example.program.get_ref());
    }
    Ok((&calculus.name, "external".to_owned(), draft))
}
