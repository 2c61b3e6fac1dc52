use std::path::PathBuf;

use clap::Args;
use semoracle_records::campaign::gaps::Demands;
use semoracle_records::campaign::merge::{Merged, merge};

use super::edits::{Edits, Today};
use super::summary;
use crate::RuleFile;
use crate::cli::Status;
use crate::cli::output::Output;
use crate::cli::reports::{Records, ReportFlags};
use crate::cli::scope::Scope;

/// Join the folders of a campaign's shards, in any order and as often as you like
#[derive(Args)]
#[command(after_help = "Example:
  semoracle merge part-0 part-1 --dir whole")]
pub struct Merge {
    /// The folders to read
    #[arg(value_name = "DIR", required = true)]
    pub inputs: Vec<PathBuf>,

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
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        self.reports.prepare(out)?;
        let given: Vec<_> = scope.rule_files().map(RuleFile::source).collect();
        let Merged { folder, mut contents, edits } = merge(&self.inputs, &self.dir, &given)?;
        summary::warn_of(&contents);
        let catalog = &scope.as_stored(contents.sources.values());
        let today = Today { catalog, claims: &[], external: None };
        let edits = Edits::settle(out, &folder, &mut contents, edits, &today)?;
        let results = contents.results(catalog);
        let gaps = contents.gaps(&results, Demands { all_shards: self.complete, cases: None });
        let records = Records { results: &results, campaign: Some(&contents), gaps: &gaps };
        let written = self.reports.write(catalog, records);
        let mut document = summary::show(out, &self.dir, &contents, &results, &gaps)?;
        document["missing_shards"] = contents.missing_shards().into();
        edits.add_to(&mut document);
        out.json(&document)?;
        written?;
        Ok(contents.is_as_expected() && !gaps.iter().any(|gap| gap.fails))
    }
}
