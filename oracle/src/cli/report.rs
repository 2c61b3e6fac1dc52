//! `report`: stored results as documents.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_records::campaign::gaps::Demands;
use semoracle_records::campaign::{Contents, is_campaign};
use semoracle_records::input::BadInput;
use semoracle_records::results::{RESULTS_FILE, Results};
use semoracle_records::store;
use semoracle_reports::markdown;
use serde_json::json;

use super::Status;
use super::output::Output;
use super::reports::{Records, ReportFlags};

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
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        self.reports.prepare(out)?;
        let campaign = is_campaign(&self.path).then(|| Contents::read(&self.path)).transpose()?;
        if let Some(contents) = &campaign {
            super::campaign::warn_of(contents);
        }
        let mut results = match &campaign {
            Some(contents) => contents.results(catalog),
            None => saved_results(&self.path)?,
        };
        results.add_missing_grades(catalog);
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

fn saved_results(path: &Path) -> Result<Results, BadInput> {
    let file = if path.is_dir() { path.join(RESULTS_FILE) } else { path.to_owned() };
    if path.is_dir() && !file.exists() {
        let message = format!("{} holds neither a campaign nor a {RESULTS_FILE}", path.display());
        return Err(BadInput::new(message));
    }
    store::read(&file).map_err(|error| error.refusal())
}
