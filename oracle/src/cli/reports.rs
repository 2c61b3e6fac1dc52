//! The flags that write results to files.

use std::path::PathBuf;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_records::campaign::Contents;
use semoracle_records::campaign::gaps::Gap;
use semoracle_records::files;
use semoracle_records::input::BadInput;
use semoracle_records::results::Results;
use semoracle_records::results::background::Background;
use semoracle_reports::{Report, html, junit, latex, markdown};

use super::output::Output;

#[derive(Args)]
#[command(next_help_heading = "Reports")]
pub struct ReportFlags {
    /// Write one self-contained HTML page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Write Markdown, for an issue tracker or a CI summary
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,

    /// Write each counterexample with its trace as a LaTeX document
    #[arg(long, value_name = "FILE")]
    latex: Option<PathBuf>,

    /// Write JUnit XML, with a test for each claim
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

type Renderer = fn(&Report<'_>) -> String;

impl ReportFlags {
    fn wanted(&self) -> impl Iterator<Item = (&PathBuf, Renderer)> {
        let all: [(_, Renderer); 4] = [
            (&self.html, html::render),
            (&self.markdown, markdown::render),
            (&self.latex, latex::render),
            (&self.junit, junit::render),
        ];
        all.into_iter().filter_map(|(path, render)| Some((path.as_ref()?, render)))
    }

    pub fn is_empty(&self) -> bool {
        self.wanted().next().is_none()
    }

    pub fn prepare(&self, out: &mut Output) -> Result<(), BadInput> {
        prepare(self.wanted().map(|(path, _)| path), out)
    }

    /// One that cannot be written does not keep the others from it.
    pub fn write(&self, catalog: &Catalog, records: Records<'_>) -> Result<(), BadInput> {
        if self.is_empty() {
            return Ok(());
        }
        let report = records.report(catalog);
        let written =
            self.wanted().map(|(path, render)| files::replace(path, render(&report).as_bytes()));
        written.collect::<Vec<_>>().into_iter().collect()
    }
}

/// Finds out before any search that a report cannot be written, and keeps standard output for one
/// that goes there.
pub fn prepare<'p>(
    paths: impl Iterator<Item = &'p PathBuf>,
    out: &mut Output,
) -> Result<(), BadInput> {
    let paths: Vec<_> = paths.collect();
    let to_stdout = paths.iter().filter(|path| files::is_stdout(path)).count();
    if to_stdout + usize::from(out.is_json()) > 1 {
        return Err(BadInput::new("only one report, or --json, can go to standard output"));
    }
    if to_stdout > 0 {
        out.divert();
    }
    paths.into_iter().try_for_each(|path| files::ensure_writable(path))
}

/// What a report is made from.
#[derive(Clone, Copy)]
pub struct Records<'r> {
    pub results: &'r Results,
    pub campaign: Option<&'r Contents>,
    pub gaps: &'r [Gap],
}

impl<'r> Records<'r> {
    pub fn report(self, catalog: &'r Catalog) -> Report<'r> {
        let Records { results, campaign, gaps } = self;
        Report {
            results,
            campaign,
            gaps,
            background: Background::gather(catalog, results, campaign),
        }
    }
}
