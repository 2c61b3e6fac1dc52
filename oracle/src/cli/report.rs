//! `report`: stored results as documents.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use semoracle_records::campaign::gaps::Demands;
use semoracle_records::campaign::{Contents, is_campaign};
use semoracle_records::input::BadInput;
use semoracle_records::results::{RESULTS_FILE, Results};
use semoracle_records::store;
use semoracle_reports::markdown;
use serde_json::json;

use super::Status;
use super::output::{Output, warn};
use super::reports::{Records, ReportFlags};
use super::scope::Scope;
use crate::RuleFile;

/// Render stored results; with no flag for a format, print them as Markdown
#[derive(Args)]
#[command(after_help = "Example:
  semoracle report night --html night.html")]
pub struct Render {
    /// A campaign, a folder of `check --save`, or a file with the output of `check --json`
    #[arg(value_name = "DIR")]
    path: PathBuf,

    #[command(flatten)]
    reports: ReportFlags,
}

impl Render {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        self.reports.prepare(out)?;
        let campaign = is_campaign(&self.path).then(|| Contents::read(&self.path)).transpose()?;
        if let Some(contents) = &campaign {
            super::campaign::warn_of(contents);
        }
        let (catalog, mut results) = match &campaign {
            Some(contents) => {
                let catalog = scope.as_stored(contents.sources.values());
                let results = contents.results(&catalog);
                (catalog, results)
            }
            None => {
                let results = saved_results(&self.path)?;
                (scope.as_stored(&results.sources), results)
            }
        };
        let catalog = &catalog;
        results.add_missing_grades(catalog);
        warn_of_edits(scope, &results);
        let gaps = campaign.as_ref().map(|contents| contents.gaps(&results, Demands::default()));
        let gaps = gaps.unwrap_or_default();
        let records = Records { results: &results, campaign: campaign.as_ref(), gaps: &gaps };
        self.reports.write(catalog, records)?;
        if self.reports.is_empty() {
            write!(out, "{}", markdown::render(&records.report(catalog)))?;
        }
        out.json(&json!(results))?;
        Ok(true)
    }
}

/// A report is about the rules that were tested, which a reader might take for those of today.
fn warn_of_edits(scope: &Scope<'_>, results: &Results) {
    for stored in &results.sources {
        let given = scope.rule_file(&stored.calculus).ok().cloned();
        let path = stored.path.as_deref().map(Path::new).filter(|path| path.is_file());
        let today = given.or_else(|| RuleFile::read(path?).ok());
        if let Some(today) = today.filter(|today| !today.source().has_same_rules(stored)) {
            let name = today.source().name();
            warn(format_args!("{name} has changed since; this report is of the stored rules"));
        }
    }
}

fn saved_results(path: &Path) -> Result<Results, BadInput> {
    let file = if path.is_dir() { path.join(RESULTS_FILE) } else { path.to_owned() };
    if path.is_dir() && !file.exists() {
        let message = format!("{} holds neither a campaign nor a {RESULTS_FILE}", path.display());
        return Err(BadInput::new(message));
    }
    store::read(&file).map_err(|error| error.refusal())
}
