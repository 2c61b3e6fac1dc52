//! Derivations as indented trees, with each conclusion above its premises.

use std::io::{self, Write};

use anstyle::AnsiColor;
use semoracle_engine::derivation::Derivation;

use super::{BAD, FAINT, styled};
use crate::tree::{self, Node, Room};

/// For the evidence of a failure, which must leave the rest of a report in view.
const BRIEF: Room = Room { height: 16, lines: 120 };

/// For a derivation that the user asked for.
const AMPLE: Room = Room { height: 24, lines: 5_000 };

pub fn derivations(out: &mut impl Write, all: &[Derivation]) -> io::Result<()> {
    all.iter().try_for_each(|one| derivation(out, one, BRIEF))
}

pub fn whole_derivations(out: &mut impl Write, all: &[Derivation]) -> io::Result<()> {
    all.iter().try_for_each(|one| derivation(out, one, AMPLE))
}

fn derivation(out: &mut impl Write, derivation: &Derivation, room: Room) -> io::Result<()> {
    for part in tree::parts(derivation, room) {
        if !part.title.is_empty() {
            writeln!(out, "  {}:", part.title)?;
        }
        for root in &part.roots {
            node(out, root, "", "")?;
        }
    }
    Ok(())
}

/// `branch` leads to this line, and `trunk` passes the lines of its premises.
fn node(out: &mut impl Write, line: &Node, branch: &str, trunk: &str) -> io::Result<()> {
    write!(out, "    {}", styled(FAINT, branch))?;
    match line.holds {
        true => write!(out, "{}", line.text)?,
        false => write!(out, "{}", styled(BAD, format_args!("✗ {}", line.text)))?,
    }
    if let Some(label) = line.label() {
        write!(out, "   {}", styled(AnsiColor::Cyan.on_default(), format_args!("({label})")))?;
    }
    if let Some(part) = line.continued_in {
        write!(out, "   {}", styled(FAINT, format_args!("see part {part}")))?;
    }
    writeln!(out)?;
    for (number, premise) in (1..).zip(&line.premises) {
        let (twig, rest) =
            if number == line.premises.len() { ("└ ", "  ") } else { ("├ ", "│ ") };
        node(out, premise, &format!("{trunk}{twig}"), &format!("{trunk}{rest}"))?;
    }
    Ok(())
}
