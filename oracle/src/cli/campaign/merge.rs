use std::path::PathBuf;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_records::campaign::gaps::Demands;
use semoracle_records::campaign::merge::merge;

use super::summary;
use crate::cli::Status;
use crate::cli::output::Output;
use crate::cli::reports::{Records, ReportFlags};

/// Join the folders of a campaign's shards, in any order and as often as you like
#[derive(Args)]
#[command(after_help = "Example:
  semoracle merge part-0 part-1 --dir whole")]
pub struct Merge {
    /// The folders to read
    #[arg(value_name = "DIR", required = true)]
    inputs: Vec<PathBuf>,

    /// The folder to add them to, which is made if need be
    #[arg(long, value_name = "OUT")]
    dir: PathBuf,

    /// Exit with status 1 if a shard is missing, or was cut short
    #[arg(long)]
    complete: bool,

    #[command(flatten)]
    reports: ReportFlags,
}

impl Merge {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        self.reports.prepare(out)?;
        let contents = merge(&self.inputs, &self.dir)?;
        summary::warn_of(&contents);
        let results = contents.results(catalog);
        let gaps = contents.gaps(&results, Demands { all_shards: self.complete, cases: None });
        let records = Records { results: &results, campaign: Some(&contents), gaps: &gaps };
        let written = self.reports.write(catalog, records);
        let mut document = summary::show(out, &self.dir, &contents, &results, &gaps)?;
        document["missing_shards"] = contents.missing_shards().into();
        out.json(&document)?;
        written?;
        Ok(contents.is_as_expected() && !gaps.iter().any(|gap| gap.fails))
    }
}
