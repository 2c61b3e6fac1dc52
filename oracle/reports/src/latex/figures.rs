//! The figures of a calculus: a macro for each, and a document that shows them all.

use std::fmt::Write;

use semoracle_engine::figures::{Content, Figure, Figures, Heading, Part, Row, Rule};

use super::formula::{formula, stacked};
use super::symbols::prose;

const STYLE: &str = include_str!("figures.tex");

pub fn document(figures: &Figures) -> String {
    let mut out = "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n".to_owned();
    out.push_str(&macros(figures));
    _ = writeln!(
        out,
        "\n\\begin{{document}}\n\\begin{{center}}\n{{\\LARGE {}\\par}}\\medskip\n{}\n\\end{{center}}",
        prose(&figures.calculus),
        prose(&figures.about)
    );
    for (title, section) in figures.sections() {
        _ = writeln!(out, "\n\\section*{{{title}}}");
        for figure in section {
            _ = writeln!(out, "\\semfigure{{{}}}\\bigbreak", figure.id);
        }
    }
    out + "\\end{document}\n"
}

/// For the preamble of a paper.
pub fn macros(figures: &Figures) -> String {
    let mut out = format!(
        "% Written by `semoracle typeset`. Show a figure with \\semfigure{{{}/grammar}}, or with\n\
         % any other id that follows a \\semdefine.\n{STYLE}",
        figures.calculus
    );
    for figure in &figures.figures {
        for part in &figure.parts {
            let Some(id) = &part.id else { continue };
            match &part.content {
                Content::Rule(one) => define(&mut out, id, &rule(one)),
                Content::Rows(_) => define(&mut out, id, &run(std::slice::from_ref(part))),
            }
        }
        define(&mut out, &figure.id, &whole(figure));
    }
    out
}

fn define(out: &mut String, id: &str, body: &str) {
    _ = writeln!(out, "\n\\semdefine{{{id}}}{{%\n{body}}}");
}

fn whole(figure: &Figure) -> String {
    let heading = match &figure.heading {
        Heading::None => None,
        Heading::Form { form, remark } => {
            Some(format!("\\semform{{{}}}{{{}}}", formula(form), prose(remark)))
        }
        Heading::Title { title, name, about } => {
            let name = if name.is_empty() { String::new() } else { format!(" ({})", prose(name)) };
            Some(format!("\\semtitle{{{}}}{{{name}}}{{{}}}", prose(title), prose(about)))
        }
    };
    heading.into_iter().chain(figure.runs().map(run)).collect::<Vec<_>>().join("%\n")
}

fn run(parts: &[Part]) -> String {
    let part = |part: &Part| match (&part.content, &part.id) {
        (Content::Rule(_), Some(id)) => format!("\\semfigure{{{id}}}"),
        (Content::Rule(one), None) => rule(one),
        (Content::Rows(rows), _) => rows.iter().map(row).collect::<Vec<_>>().join("%\n"),
    };
    let (name, between) = match &parts[0] {
        first if first.is_rule() => ("semrules", "\\semand\n"),
        // Sorts are set apart, and the clauses of a function are not.
        Part { id: Some(_), .. } => ("semrows", "\\semgap\n"),
        Part { id: None, .. } => ("semrows", "%\n"),
    };
    format!("\\{name}{{%\n{}}}", parts.iter().map(part).collect::<Vec<_>>().join(between))
}

fn row(Row { left, sign, right, note }: &Row) -> String {
    let cells = [left, sign, right, note].map(|cell| format!("{{{}}}", formula(cell)));
    format!("\\semrow{}", cells.concat())
}

fn rule(rule: &Rule) -> String {
    format!(
        "\\semrule{{{}}}\n  {{{}}}\n  {{{}}}",
        prose(rule.name.as_deref().unwrap_or("")),
        stacked(rule.premises.iter().map(Vec::as_slice)),
        stacked(rule.conclusion.chunks(1))
    )
}
