//! Error messages, with an excerpt where they have a place.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Source;

/// Bytes shown on each side of the fault. One line may be megabytes long.
const MARGIN: usize = 60;

pub fn plain(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))])
}

pub fn located(
    source: &Source,
    level: Level<'_>,
    span: Range<usize>,
    message: &str,
    help: Option<&str>,
) -> String {
    let text = &source.text;
    let start = text.floor_char_boundary(span.start);
    let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
    let line = text[..start].matches('\n').count() + 1;
    let column = text[line_start..start].chars().count() + 1;

    let from = text.ceil_char_boundary(start.saturating_sub(MARGIN)).max(line_start);
    let to = text.floor_char_boundary(start + MARGIN).min(line_end);
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let before = ellipsis(from > line_start);
    let excerpt = format!("{before}{}{} ", &text[from..to], ellipsis(to < line_end));
    let shift = |position: usize| position - from + before.len();
    let blamed = shift(start)..shift(text.floor_char_boundary(span.end).clamp(start, to));

    // A snippet's own heading would count columns from the start of the excerpt.
    let place = Origin::path(&source.name).line(line).char_column(column);
    let snippet =
        Snippet::source(&excerpt).line_start(line).annotation(AnnotationKind::Primary.span(blamed));
    let renderer = Renderer::styled().term_width(4 * MARGIN);
    let heading = renderer.render(&[level.clone().primary_title(message).element(place)]);
    let help = help.map(|help| Level::HELP.message(help));
    let body = Group::with_level(level).element(snippet).elements(help);
    format!("{heading}\n{}", renderer.render(&[body]))
}
