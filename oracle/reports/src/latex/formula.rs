//! The formulas of figures, in math mode.

use semoracle_engine::figures::{Face, Formula, Space, Token};
use semoracle_kernel::clipped;

use super::symbols::{accented, math, prose, typewriter};

/// In characters. A longer line would be scaled down until it could not be read.
const LONGEST_LINE: usize = 130;

/// TeX cannot measure a box of some thousand characters.
const LONGEST_TOKEN: usize = 500;

pub fn formula(tokens: &[Token]) -> String {
    tokens.iter().map(|one| format!("{}{}", space(one), token(one))).collect()
}

/// The rows of an array, each with formulas side by side.
pub fn stacked<'f>(lines: impl Iterator<Item = &'f [Formula]>) -> String {
    let rows: Vec<_> = lines.flat_map(wrapped).collect();
    rows.join("\\\\\n   ")
}

fn wrapped(line: &[Formula]) -> Vec<String> {
    let mut rows = Vec::new();
    let mut row = String::new();
    let mut room = LONGEST_LINE;
    let pieces = line.iter().flat_map(|formula| {
        let is_long = width(formula) > LONGEST_LINE;
        let pieces = formula.chunk_by(move |_, _| !is_long).enumerate();
        pieces.map(|(index, piece)| (if index == 0 { "\\qquad " } else { "" }, piece))
    });
    for (gap, piece) in pieces {
        if width(piece) > room && !row.is_empty() {
            rows.push(std::mem::take(&mut row));
            room = LONGEST_LINE;
        }
        if !row.is_empty() {
            row.push_str(gap);
        }
        row.push_str(&formula(piece));
        room = room.saturating_sub(width(piece));
    }
    rows.push(row);
    rows
}

fn width(tokens: &[Token]) -> usize {
    let own = |it: &Token| it.text.chars().count() + usize::from(it.space_before != Space::None);
    tokens.iter().map(|token| own(token) + width(&token.label)).sum()
}

fn space(token: &Token) -> &'static str {
    match token.space_before {
        Space::None => "",
        Space::Word => "\\semspace ",
        Space::Wide => "\\semwide ",
    }
}

fn token(token: &Token) -> String {
    let text = clipped(&token.text, LONGEST_TOKEN);
    let mut out = match token.face {
        _ if !token.label.is_empty() => format!("{{\\xrightarrow{{{}}}}}", formula(&token.label)),
        Face::Metavariable => accented(&text, variable),
        Face::Keyword => format!("\\semkeyword{{{}}}", math(&text)),
        Face::Symbol => math(&text),
        Face::Operator => format!("\\semoperator{{{}}}", math(&text)),
        Face::Literal => format!("\\semliteral{{{}}}", typewriter(&text)),
        Face::Prose => format!("\\semprose{{{}}}", prose(&text)),
    };
    // The text may end in a script of its own, as `eᵢ` does, and TeX allows only one.
    if out.contains(['_', '^']) {
        out = format!("{{{out}}}");
    }
    if !token.subscript.is_empty() {
        out += &format!("_{{{}}}", math(&clipped(&token.subscript, LONGEST_TOKEN)));
    }
    if !token.superscript.is_empty() {
        let mark = |c: char| if c == '′' { "\\prime".to_owned() } else { math(&c.to_string()) };
        let marks: String = token.superscript.chars().take(LONGEST_TOKEN).map(mark).collect();
        out += &format!("^{{{marks}}}");
    }
    out
}

/// A lone letter is in math italic already, and `\mathit` is for words.
fn variable(root: &str) -> String {
    match root.chars().count() {
        1 => math(root),
        _ => format!("\\semvariable{{{}}}", math(root)),
    }
}
