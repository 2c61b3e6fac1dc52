//! Derivations: as inference trees where they fit on the page, and otherwise as indented lists.

use std::fmt::{self, Write};

use semoracle_engine::derivation::Derivation;
use semoracle_engine::notation::Syntax;

use super::symbols::prose;
use super::term;
use crate::tree::{self, Node, Room};

const ROOM: Room = Room { height: 10, lines: 200 };

/// About how many characters of small type a line of the page holds.
const PAGE_WIDTH: usize = 90;

/// The characters that the space between two premises is worth.
const GAP: usize = 4;

pub fn derivations(
    out: &mut String,
    syntax: Option<&dyn Syntax>,
    all: &[Derivation],
) -> fmt::Result {
    for part in all.iter().flat_map(|derivation| tree::parts(derivation, ROOM)) {
        writeln!(out, "\\textit{{{}}}\\par\\nopagebreak", prose(&part.title))?;
        for root in &part.roots {
            if width(root) <= PAGE_WIDTH {
                writeln!(out, "{{\\small\\centering${}$\\par}}\n", inference(syntax, root))?;
            } else {
                writeln!(out, "{{\\small\\setlength{{\\parskip}}{{0pt}}")?;
                list(out, syntax, root, 0)?;
                writeln!(out, "}}\n")?;
            }
        }
    }
    Ok(())
}

fn width(node: &Node) -> usize {
    let premises: usize = node.premises.iter().map(|premise| width(premise) + GAP).sum();
    let label = node.label().map_or(0, |label| label.chars().count() + 2);
    node.text.chars().count().max(premises.saturating_sub(GAP)) + label
}

fn line(syntax: Option<&dyn Syntax>, node: &Node) -> String {
    let text = term(syntax, &node.text);
    if node.holds { text } else { format!("\\fails {text}") }
}

fn label(node: &Node) -> String {
    node.label().map(|label| format!("\\rulename{{{}}}", prose(&label))).unwrap_or_default()
}

fn inference(syntax: Option<&dyn Syntax>, node: &Node) -> String {
    let line = line(syntax, node);
    let premises: Vec<_> = match node.continued_in {
        Some(part) => vec![format!("\\text{{see part {part}}}")],
        None => node.premises.iter().map(|premise| inference(syntax, premise)).collect(),
    };
    // The rule of a line that fails is that of the line below, so it does not go beside the premises.
    let (line, beside) = match node.holds {
        true => (line, label(node)),
        false => (format!("{line}\\;\\text{{{}}}", label(node)), String::new()),
    };
    if premises.is_empty() && beside.is_empty() {
        return line;
    }
    format!("\\inference{{{}}}{{{line}}}{{{beside}}}", premises.join("\\qquad\n"))
}

fn list(out: &mut String, syntax: Option<&dyn Syntax>, node: &Node, depth: usize) -> fmt::Result {
    write!(out, "\\indented{{{depth}}}${}$\\quad {}", line(syntax, node), label(node))?;
    if let Some(part) = node.continued_in {
        write!(out, " see part {part}")?;
    }
    writeln!(out, "\\par")?;
    node.premises.iter().try_for_each(|premise| list(out, syntax, premise, depth + 1))
}
