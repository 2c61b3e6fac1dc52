//! One counterexample, with its traces.

use maud::{Markup, html};
use semoracle_engine::explanation::Parting;
use semoracle_engine::notation::Syntax;
use semoracle_kernel::clipped;
use similar::{ChangeTag, TextDiff};

use super::derivation::derivations;
use super::overview::tone;
use crate::alignment::{Alignment, Entry, Row};
use crate::excerpt;
use crate::faces::{Face, faces};
use crate::report::{Report, Section, caveats, grade_in_words};

const RESULT_BYTES: usize = 2_000;

pub fn render(report: &Report<'_>, section: &Section<'_>) -> Markup {
    let Section { result, counterexample, anchor, syntax, repair, traces } = section;
    let claim = &result.claim;
    let why = &counterexample.explanation;
    html! {
        article.exhibit.(tone(report, result)) id=(anchor) {
            h3 { a href={ "#" (claim.id) } { (claim.id) } " " span.chip.(tone(report, result)) { (report.verdict(result)) } }
            @if !claim.citation.is_empty() { p.faint { (claim.citation) } }
            @if let Some(flaw) = result.shown_flaw() {
                h4 { "Cause" }
                p { (flaw.cause) " " span.faint { "Grade: " (grade_in_words(flaw)) "." } }
            }
            @if !claim.statement.is_empty() {
                h4 { "Tested " @if report.is_paraphrase(result) { span.faint { "in our words" } } }
                p.statement { (claim.statement) }
            }
            h4 { "Counterexample " span.faint { "of " (counterexample.size) @if counterexample.size == 1 { " node" } @else { " nodes" } } }
            .copyable { pre.term { (typeset(*syntax, &counterexample.text)) } button.copy { "Copy" } }
            @for caveat in caveats(counterexample) { p.state { (caveat) } }
            h4 { "What happens" }
            p { (why.kind) @if !why.results.is_empty() { ":" } }
            dl { @for one in &why.results { dt { (one.machine) } dd.state { (clipped(&one.result, RESULT_BYTES)) } } }
            @if let Some(at) = why.parting_within() { (parting(at)) }
            @if !why.derivations.is_empty() { h4 { "Derivations" } (derivations(&why.derivations)) }
            @if let Some(traces) = traces { (stepper(traces)) }
            @if let Some(repair) = repair {
                h4 { "Repair" }
                p.repair {
                    (repair.statement) " "
                    span.faint {
                        @if repair.result.is_some() { a href={ "#" (repair.id) } { (repair.id) } } @else { (repair.id) }
                        ": " (repair.standing()) "."
                    }
                }
            }
            h4 { "Reproduce" }
            .copyable { pre.command { (counterexample.reproduce) } button.copy { "Copy" } }
        }
    }
}

fn typeset(syntax: Option<&dyn Syntax>, text: &str) -> Markup {
    html! {
        @for (piece, face) in faces(syntax, text) {
            @match face {
                Face::Keyword => b { (piece) },
                Face::Variable => var { (piece) },
                Face::Plain => (piece),
            }
        }
    }
}

fn parting(at: &Parting) -> Markup {
    let [left, right] = [&at.left, &at.right].map(|side| clipped(&side.state, RESULT_BYTES));
    let diff = TextDiff::from_words(&left, &right);
    html! {
        p { "They part at step " (at.step) ":" }
        dl {
            @for (side, own) in [(&at.left, ChangeTag::Delete), (&at.right, ChangeTag::Insert)] {
                dt { (side.machine) @if let Some(rule) = &side.rule { " " span.rule { (rule) } } }
                dd.state {
                    @for change in diff.iter_all_changes() {
                        @if change.tag() == own { ins { (change.value()) } }
                        @if change.tag() == ChangeTag::Equal { (change.value()) }
                    }
                }
            }
        }
    }
}

fn stepper(traces: &Alignment) -> Markup {
    html! {
        h4 { @if traces.headings.len() == 1 { "Trace" } @else { "Traces" } }
        .stepper tabindex="0" role="group" aria-label="Traces; step with the arrow keys" {
            p.controls {
                button data-key="ArrowLeft" aria-label="Previous step" { "←" }
                button data-key="ArrowRight" aria-label="Next step" { "→" }
                span.faint { kbd { "←" } kbd { "→" } " step, " kbd { "d" } " first difference; " mark { "redex" } }
            }
            .scroll {
                table {
                    thead { tr { th {} @for heading in &traces.headings { th scope="col" { (heading) } } } }
                    tbody { @for one in &traces.rows { (row(one, traces.headings.len())) } }
                }
            }
        }
    }
}

fn row(row: &Row, columns: usize) -> Markup {
    html! {
        @match row {
            Row::Gap(count) => tr.gap { td {} td colspan=(columns) { "⋮ " (count) " left out" } },
            Row::Moment { number, cells, is_parting } => {
                tr.moment.parting[*is_parting] {
                    th scope="row" { (number) @if *is_parting { span title="the first difference" { " ≠" } } }
                    @for cell in cells { td { @for one in cell { (entry(one)) } } }
                }
            },
        }
    }
}

fn entry(entry: &Entry) -> Markup {
    html! {
        @match entry {
            Entry::Gap(count) => p.faint { "⋮ " (count) " steps" },
            Entry::End(result) => p.state { span.rule { "result" } (result) },
            Entry::Step { rule, state, redex } => p.state {
                @if !rule.is_empty() { span.rule { (rule) } }
                @for (piece, is_redex) in excerpt::pieces(state, redex.as_ref()) {
                    @if is_redex { mark { (piece) } } @else { (piece) }
                }
            },
        }
    }
}
