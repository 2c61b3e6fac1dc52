//! The first screen: for each paper, what held and what was refuted.

use indicatif::HumanCount;
use maud::{Markup, html};
use semoracle_engine::claim::Standing;
use semoracle_engine::flaw::Grade;
use semoracle_engine::typed::conventions;
use semoracle_records::results::{Causes, ClaimResult, Summary};

use crate::report::{Paper, Report};

/// The class that gives a verdict its colour.
pub fn tone(report: &Report<'_>, result: &ClaimResult) -> &'static str {
    if let Some(flaw) = result.shown_flaw() {
        return flaw.grade.name();
    }
    match result.verdict {
        _ if report.is_surprise(result) => "surprise",
        _ if report.is_pending(result) => "pending",
        Standing::Holds => "held",
        _ if report.fails_as_printed(result) => "printed",
        _ => "control",
    }
}

pub fn header(report: &Report<'_>, has_counterexamples: bool, has_plots: bool) -> Markup {
    let claims = &report.results.claims;
    let count = |wanted| claims.iter().filter(|result| tone(report, result) == wanted).count();
    let causes = Causes::of(claims);
    let failed_examples = report.results.failed_examples();
    let legend = [
        ("surprise", "not as expected"),
        ("held", "held"),
        ("printed", "failing as printed, with no grade"),
        ("control", "refuted by design"),
        ("pending", "with too few cases so far"),
    ];
    html! {
        header {
            h1 {
                @match count("surprise") {
                    0 if failed_examples == 1 => "1 example does not hold",
                    0 if failed_examples > 1 => { (failed_examples) " examples do not hold" },
                    0 if !report.gaps.is_empty() => "Not complete",
                    0 => "No surprises",
                    1 => "1 claim did not end as expected",
                    many => { (many) " claims did not end as expected" },
                }
                @if !claims.is_empty() { small { " in " (HumanCount(Summary::of(claims).cases)) " cases" } }
            }
            nav {
                @if report.results.examples.is_some() { a href="#examples" { "Examples" } }
                @if has_counterexamples { a href="#counterexamples" { "Counterexamples" } }
                @if has_plots { a href="#plots" { "Plots" } }
                @if !claims.is_empty() { a href="#claims" { "Every claim" } }
                @if !report.results.sources.is_empty() { a href="#rules" { "Rules" } }
            }
            @for gap in report.gaps { p.chips { span.chip.surprise { (gap.message) } } }
            p.legend {
                @for (tone, meaning) in legend {
                    @if count(tone) > 0 { span { i.dot.(tone) {} b { (count(tone)) } " " (meaning) } }
                }
            }
            @if !causes.is_empty() {
                p.legend {
                    span.faint { "As printed, counted by cause:" }
                    @for grade in Grade::ALL {
                        @if let Some(counted) = causes.counted(grade) {
                            span title=(grade.meaning()) { i.dot.(grade.name()) {} (counted) }
                        }
                    }
                }
            }
            p.faint { (report.provenance()) ". “Held” means that no counterexample was found. It is no proof." }
        }
    }
}

pub fn papers(report: &Report<'_>, papers: &[Paper<'_>]) -> Markup {
    let label = if report.has_any_paper() { "Papers" } else { "Calculi" };
    html! { section #papers aria-label=(label) { @for one in papers { (paper(report, one)) } } }
}

/// Each error in a paper, with the claims that it makes fail.
pub fn errors(report: &Report<'_>) -> Markup {
    let causes = Causes::of(&report.results.claims);
    html! {
        @if causes.counted(Grade::Error).is_some() {
            section #errors {
                h2 { "Errors " small { (Grade::Error.meaning()) } }
                ol.errors {
                    @for cause in causes.with(Grade::Error) {
                        li {
                            (cause.flaw.cause)
                            @for result in &cause.claims {
                                @let name = conventions::without_ending(&result.claim.id);
                                " " a.chip.error href=(link(result)) { (name) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn link(result: &ClaimResult) -> String {
    match result.counterexample {
        Some(_) => format!("#{}-case-1", result.claim.id),
        None => format!("#{}", result.claim.id),
    }
}

/// The tones whose claims a paper's row names, each with its heading.
const LISTED: [(&str, &str); 6] = [
    ("surprise", "Not as expected"),
    ("error", "Errors"),
    ("slip", "Slips"),
    ("reading", "Readings"),
    ("remark", "Remarks"),
    ("printed", "Failing as printed"),
];

fn paper(report: &Report<'_>, paper: &Paper<'_>) -> Markup {
    let with = |wanted| paper.claims.iter().filter(move |result| tone(report, result) == wanted);
    let held = Summary::of(with("held").copied());
    // The calculus is left out where the paper has but one.
    let name = |result: &'_ ClaimResult| {
        let id = conventions::without_ending(&result.claim.id);
        let prefix = |id: &str| id.split('/').next().map(str::to_owned);
        let is_alone = paper.claims.iter().all(|other| prefix(&other.claim.id) == prefix(id));
        id.split_once('/').filter(|_| is_alone).map_or(id, |(_, name)| name).to_owned()
    };
    html! {
        article.paper {
            div {
                h3 { (paper.title) }
                p.faint { (paper.byline) }
            }
            div {
                p.dots {
                    @for result in &paper.claims {
                        @let label = format!("{}: {}", result.claim.id, report.verdict(result));
                        a.dot.(tone(report, result)) href=(link(result)) title=(label) tabindex="-1" {}
                    }
                }
                @if held.held > 0 { p { b { (held.held) " held" } " over " (HumanCount(held.cases)) " cases" } }
                @for (tone, heading) in LISTED {
                    @if with(tone).next().is_some() {
                        p.chips {
                            span.faint { (heading) }
                            @for result in with(tone) { " " a.chip.(tone) href=(link(result)) { (name(result)) } }
                        }
                    }
                }
            }
        }
    }
}
