use std::path::PathBuf;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_records::campaign::merge::merge;

use super::summary;
use crate::cli::Status;
use crate::cli::output::Output;
use crate::cli::reports::ReportFlags;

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

    /// Exit with status 1 if a shard is missing
    #[arg(long)]
    complete: bool,

    #[command(flatten)]
    reports: ReportFlags,
}

impl Merge {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        self.reports.prepare()?;
        let contents = merge(&self.inputs, &self.dir)?;
        let missing = contents.missing_shards();
        summary::name_damage(&contents);
        self.reports.write_campaign(catalog, &contents)?;
        summary::show(out, catalog, &self.dir, &contents, &missing)?;
        Ok(contents.is_as_expected() && (missing.is_empty() || !self.complete))
    }
}
