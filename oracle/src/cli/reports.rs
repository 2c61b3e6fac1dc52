//! The flags that write results to files.

use std::path::PathBuf;

use clap::Args;

use crate::campaign::Contents;
use crate::engine::suite::Suite;
use crate::files;
use crate::input::BadInput;
use crate::report::{Report, html, junit, latex, markdown};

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

    pub fn write(&self, report: &Report<'_>) -> Result<(), BadInput> {
        self.wanted().try_for_each(|(path, render)| files::replace(path, render(report).as_bytes()))
    }

    pub fn write_campaign(&self, suite: &Suite, contents: &Contents) -> Result<(), BadInput> {
        self.write(&Report { suite, results: &contents.results(suite), campaign: Some(contents) })
    }
}
