//! `typeset`: a rule file as the figures of a paper.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use semoracle_engine::figures::Figures;
use semoracle_records::files;
use semoracle_reports::{html, latex};

use super::output::Output;
use super::scope::Scope;
use super::{Status, reports};

/// Typeset the grammar, rules and theorems of a rule file, as LaTeX or HTML
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle typeset lambda.sem --html lambda.html
  semoracle typeset lambda.sem --macros --latex figures.tex

With neither --latex nor --html, the LaTeX goes to standard output. So does a FILE of `-`.")]
pub struct Typeset {
    /// The rule file
    pub file: String,

    /// Write a document for pdflatex
    #[arg(long, value_name = "FILE")]
    latex: Option<PathBuf>,

    /// Write one self-contained HTML page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Leave the document out of the LaTeX, so that a paper can \input it and show each figure
    /// with \semfigure{ID}
    #[arg(long)]
    macros: bool,
}

type Renderer = fn(&Figures) -> String;

impl Typeset {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let figures = scope.rule_file(&self.file)?.figures();
        let as_latex = if self.macros { latex::figures::macros } else { latex::figures::document };
        let all: [(_, Renderer); 2] = [(&self.latex, as_latex), (&self.html, html::figures::page)];
        let wanted: Vec<_> =
            all.into_iter().filter_map(|(path, render)| Some((path.as_ref()?, render))).collect();
        reports::prepare(wanted.iter().map(|(path, _)| *path), out)?;
        for (path, render) in &wanted {
            files::replace(path, render(&figures).as_bytes())?;
        }
        if wanted.is_empty() {
            out.write_all(as_latex(&figures).as_bytes())?;
        }
        out.json(&figures)?;
        Ok(true)
    }
}
