//! The flags that write results to files.

use std::path::PathBuf;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_records::campaign::Contents;
use semoracle_records::files;
use semoracle_records::input::BadInput;
use semoracle_records::results::Results;
use semoracle_records::results::background::Background;
use semoracle_reports::{Report, html, junit, latex, markdown};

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

    pub fn prepare(&self) -> Result<(), BadInput> {
        self.wanted().try_for_each(|(path, _)| files::ensure_writable(path))
    }

    pub fn write(
        &self,
        catalog: &Catalog,
        results: &Results,
        campaign: Option<&Contents>,
    ) -> Result<(), BadInput> {
        if self.is_empty() {
            return Ok(());
        }
        let report = gather(catalog, results, campaign);
        for (path, render) in self.wanted() {
            files::replace(path, render(&report).as_bytes())?;
        }
        Ok(())
    }

    pub fn write_campaign(&self, catalog: &Catalog, contents: &Contents) -> Result<(), BadInput> {
        self.write(catalog, &contents.results(catalog), Some(contents))
    }
}

pub fn gather<'r>(
    catalog: &'r Catalog,
    results: &'r Results,
    campaign: Option<&'r Contents>,
) -> Report<'r> {
    Report { results, campaign, background: Background::gather(catalog, results, campaign) }
}
