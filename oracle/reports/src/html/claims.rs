//! A row for each claim, which unfolds to what its cases were like.

use indicatif::HumanCount;
use maud::{Markup, html};
use semoracle_engine::search::Exhausted;
use semoracle_records::results::{ClaimResult, RuleCount, Stats};

use super::charts::{bars, histogram, rules};
use super::overview::tone;
use crate::report::{Paper, Report};

pub fn of_paper(report: &Report<'_>, paper: &Paper<'_>) -> Markup {
    html! {
        h3 { (paper.title) }
        @for result in &paper.claims {
            details.claim id=(result.claim.id) {
                summary {
                    i.dot.(tone(report, result)) {}
                    b { (result.claim.id) }
                    span { (result.claim.statement) }
                    span.count { (report.verdict(result)) small { (HumanCount(result.cases)) " cases" } }
                }
                (facts(paper, result))
                @if let Some(stats) = &result.stats { (charts(stats)) }
            }
        }
    }
}

fn facts(paper: &Paper<'_>, result: &ClaimResult) -> Markup {
    let place = paper.place(&result.claim.citation);
    html! {
        p {
            @if !place.is_empty() { (place) " · " }
            (HumanCount(result.nontrivial)) " nontrivial and " (HumanCount(result.discarded)) " discarded cases"
            " · " (format!("{:.1} nodes on average · {:.2} s", result.mean_size, result.seconds))
            @if let Some(Exhausted::Size(size)) = result.exhausted { " · no counterexample up to size " (size) }
            @if let Some(mutant) = &result.claim.kills { " · known to catch the planted bug " (mutant) }
            @if result.counterexample.is_some() { " · " a href={ "#" (result.claim.id) "-case-1" } { "counterexample" } }
        }
    }
}

fn charts(stats: &Stats) -> Markup {
    let outcomes = stats.outcomes.named().map(|(outcome, count)| (outcome.to_owned(), count));
    html! {
        .charts {
            (histogram("Size, in nodes", &stats.sizes))
            (histogram("Steps of the longest run", &stats.steps))
            (bars("Outcome on the first machine", &outcomes))
        }
        .charts { @for of_machine in RuleCount::by_machine(&stats.rules) { (rules(of_machine)) } }
    }
}
