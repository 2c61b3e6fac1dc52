//! Programs, machines, observers and theorems, as sentences with "if" and "then".

use semoracle_engine::figures::{Content, Figure, FigureKind, Formula, Heading, Part, Row, Space};
use semoracle_rules::model::{Ending, Statement};

use super::formula::{Setter, joined, listed, prose, separated, shares_line};
use super::ids::Ids;
use crate::document::{Document, MachineText, TheoremText, extent};
use crate::text::{Text, scan};

pub fn ways_to_run(setter: &Setter<'_>, document: &Document<'_>, ids: &mut Ids<'_>) -> Vec<Figure> {
    let Some((program, premises)) = document.program else { return Vec::new() };
    let program = setter.one_line(program);
    let subject = joined([program.clone(), prose("is a program")], Space::Word);
    let mut figures = vec![Figure {
        id: ids.add("program", ""),
        kind: FigureKind::Program,
        heading: title("Programs", "", ""),
        parts: parts(condition(setter, subject, premises)),
    }];
    for (kind, word, all) in [
        (FigureKind::Machine, "Machine", &document.machines),
        (FigureKind::Observer, "Observer", &document.observers),
    ] {
        figures.extend(all.iter().map(|machine| Figure {
            id: ids.add(&word.to_lowercase(), machine.name.as_str()),
            kind,
            heading: title(word, machine.name.as_str(), &machine.about),
            parts: parts(outcomes(setter, &program, machine)),
        }));
    }
    figures
}

fn outcomes(setter: &Setter<'_>, program: &Formula, machine: &MachineText<'_>) -> Vec<Row> {
    let subject = |words: Formula| joined([program.clone(), words], Space::Word);
    let result = match machine.gives {
        Some(term) => joined([prose("gives"), setter.one_line(term)], Space::Word),
        None => prose("is observed"),
    };
    let mut rows = condition(setter, subject(result), machine.premises);
    for &(ending, premises) in &machine.endings {
        let words = match ending {
            Ending::Error => "otherwise ends in error",
            Ending::Unmodelled => "otherwise has an unknown outcome",
            Ending::Value => continue,
        };
        rows.extend(condition(setter, subject(prose(words)), premises));
    }
    rows
}

pub fn theorem(
    setter: &Setter<'_>,
    theorem: &TheoremText<'_>,
    tested: &Statement,
    ids: &mut Ids<'_>,
) -> Figure {
    let mark = |name| theorem.marks.iter().find(|mark| mark.name.as_str() == name);
    let mut rows = conjunction(setter, "If", theorem.hypotheses);
    let first_word = if rows.is_empty() { "" } else { "then" };
    let ways = theorem.conclusion.map(|text| alternatives(text, tested)).unwrap_or_default();
    for (index, way) in ways.into_iter().enumerate() {
        rows.extend(conjunction(setter, if index == 0 { first_word } else { "or" }, way));
    }
    if let Some(agree) = mark("@agree") {
        let names = agree.arguments.split(|piece| piece.is(",")).filter(|name| !name.is_empty());
        let names = listed(names.map(|name| prose(extent(name).as_str())));
        let sentence = [prose("These machines give the same results:"), names];
        rows.push(Row { right: joined(sentence, Space::Word), ..Row::default() });
    }
    let word = if mark("@refuted").is_some() { "Refuted claim" } else { "Theorem" };
    Figure {
        id: ids.add("theorem", theorem.name.as_str()),
        kind: FigureKind::Theorem,
        heading: title(word, theorem.name.as_str(), &theorem.about),
        parts: parts(rows),
    }
}

/// Cuts a conclusion at each `or` that the loader took for the start of another way to conclude.
fn alternatives<'t>(mut rest: Text<'t>, tested: &Statement) -> Vec<Text<'t>> {
    let mut ways = Vec::new();
    if let Statement::Implies(_, all) = tested {
        for first in all.iter().skip(1).filter_map(|way| way.first()) {
            let before = rest.at(rest.start..first.span.bytes.start);
            let Some(at) = before.as_str().rfind("or") else { continue };
            let or = rest.at(rest.start + at..rest.start + at + "or".len());
            ways.push(rest.before(or));
            rest = rest.after(or);
        }
    }
    ways.push(rest);
    ways
}

fn title(title: &str, name: &str, about: &str) -> Heading {
    Heading::Title { title: title.to_owned(), name: name.to_owned(), about: about.to_owned() }
}

fn parts(rows: Vec<Row>) -> Vec<Part> {
    vec![Part { id: None, content: Content::Rows(rows) }]
}

/// "`subject` if `premises`".
fn condition(setter: &Setter<'_>, subject: Formula, premises: Text<'_>) -> Vec<Row> {
    let mut rows = conjunction(setter, "if", premises);
    match rows.first_mut() {
        Some(first) => first.left = subject,
        None => rows.push(Row { left: subject, ..Row::default() }),
    }
    rows
}

/// A row for each line of `premises`, of which the first starts with `first_word`.
fn conjunction(setter: &Setter<'_>, first_word: &str, premises: Text<'_>) -> Vec<Row> {
    let premises = scan::separated(premises);
    let lines = premises.chunk_by(|&one, &next| shares_line(one, next));
    let row = |(index, line): (usize, &[Text<'_>])| Row {
        sign: prose(if index == 0 { first_word } else { "and" }),
        right: separated(line.iter().map(|&premise| setter.one_line(premise)), &prose("and")),
        ..Row::default()
    };
    lines.enumerate().map(row).collect()
}
