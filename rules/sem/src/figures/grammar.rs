//! The sorts, with their productions on the lines that they were written on.

use semoracle_engine::figures::{Content, Figure, FigureKind, Formula, Heading, Part, Row, Space};

use super::formula::{Setter, joined, listed, prose, separated, shares_line, sign};
use super::ids::Ids;
use crate::document::{Mark, SortText, SortTextKind, extent, split_marks};
use crate::text::scan::Piece;

pub fn figure(setter: &Setter<'_>, sorts: &[SortText<'_>], ids: &mut Ids<'_>) -> Figure {
    let id = ids.add("grammar", "");
    let part = |sort: &SortText<'_>| Part {
        id: Some(ids.add("grammar", sort.roots[0].as_str())),
        content: Content::Rows(rows(setter, sort)),
    };
    let parts = sorts.iter().map(part).collect();
    Figure { id, kind: FigureKind::Grammar, heading: Heading::None, parts }
}

fn rows(setter: &Setter<'_>, sort: &SortText<'_>) -> Vec<Row> {
    let roots = listed(sort.roots.iter().map(|&root| setter.one_line(root)));
    let description = description(setter, sort.kind);
    let productions = sort.levels.concat();
    let lines = productions.chunk_by(|one, next| shares_line(extent(one), extent(next)));
    let mut rows: Vec<_> = lines.map(|line| row(setter, line)).collect();
    let Some(first) = rows.first_mut() else {
        return vec![Row { left: roots, right: description, ..Row::default() }];
    };
    first.left = roots;
    first.sign = sign("::=");
    if !description.is_empty() {
        first.note = description;
    }
    rows
}

fn row(setter: &Setter<'_>, line: &[Vec<Piece<'_>>]) -> Row {
    let (productions, marks): (Vec<_>, Vec<_>) = line.iter().map(|it| split_marks(it)).unzip();
    let productions = productions.into_iter().map(|pieces| setter.pieces(pieces));
    let mut notes: Vec<_> = marks.iter().flatten().map(|mark| note(setter, mark)).collect();
    notes.dedup();
    Row {
        left: Formula::new(),
        sign: sign("|"),
        right: separated(productions, &sign("|")),
        note: listed(notes),
    }
}

fn note(setter: &Setter<'_>, mark: &Mark<'_>) -> Formula {
    match mark.name.as_str() {
        "@left" => prose("left-associative"),
        "@right" => prose("right-associative"),
        _ => {
            // The calculus may have a keyword `in` of its own, and this is not it.
            let word = |piece: &Piece<'_>| match piece.is("in") {
                true => prose("in"),
                false => setter.one_line(piece.text),
            };
            let phrases = mark.arguments.split(|piece| piece.is(","));
            let phrases = phrases.map(|phrase| joined(phrase.iter().map(word), Space::Word));
            joined([prose("binds"), listed(phrases)], Space::Word)
        }
    }
}

fn description(setter: &Setter<'_>, kind: SortTextKind<'_>) -> Formula {
    let set = |text| setter.one_line(text);
    let words = match kind {
        SortTextKind::Syntax => Vec::new(),
        SortTextKind::Name => vec![prose("names")],
        SortTextKind::Integer => vec![prose("integers")],
        SortTextKind::Natural => vec![prose("natural numbers")],
        SortTextKind::String => vec![prose("strings")],
        SortTextKind::Subset { of } => vec![prose("subset of"), set(of)],
        SortTextKind::Context { of, hole: None } => vec![prose("contexts of"), set(of)],
        SortTextKind::Context { of, hole: Some(hole) } => {
            vec![prose("contexts of"), set(of), prose("with a hole for"), set(hole)]
        }
        SortTextKind::Map { key, value: None } => vec![prose("finite sets of"), set(key)],
        SortTextKind::Map { key, value: Some(value) } => {
            vec![prose("finite maps from"), set(key), prose("to"), set(value)]
        }
    };
    joined(words, Space::Word)
}
