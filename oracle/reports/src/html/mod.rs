//! One self-contained HTML file. `maud` escapes every text that goes into it.

mod charts;
mod claims;
mod counterexample;
mod derivation;
pub mod figures;
mod overview;
mod rule_files;

use maud::{DOCTYPE, PreEscaped, html};

use crate::Report;

/// Nothing is fetched, so the page works offline, and stays so whatever is in it.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn render(report: &Report<'_>) -> String {
    let papers = report.papers();
    let sections = report.sections();
    let plots = charts::plots(report);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (report.background.command) " report" }
                style { (PreEscaped(include_str!("report.css"))) }
            }
            body {
                (overview::header(report, !sections.is_empty(), !plots.is_empty()))
                main {
                    @if !papers.is_empty() { (overview::papers(report, &papers)) }
                    @if let Some(examples) = &report.results.examples { (rule_files::examples(examples)) }
                    (overview::errors(report))
                    @if !sections.is_empty() {
                        section #counterexamples {
                            h2 { "Counterexamples" }
                            @for one in &sections { (counterexample::render(report, one)) }
                        }
                    }
                    @if !plots.is_empty() {
                        section #plots { h2 { "Plots" } .plots { @for plot in plots { (plot) } } }
                    }
                    @if !papers.is_empty() {
                        section #claims {
                            h2 { "Every claim" }
                            @for paper in &papers { (claims::of_paper(report, paper)) }
                        }
                    }
                    @if !report.results.sources.is_empty() { (rule_files::sources(&report.results.sources)) }
                }
                script { (PreEscaped(include_str!("report.js"))) }
            }
        }
    };
    page.into_string()
}
