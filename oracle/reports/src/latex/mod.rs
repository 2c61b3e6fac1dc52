//! LaTeX: a document with a section for each counterexample, which pdflatex compiles as it is.

mod derivation;
pub mod figures;
mod formula;
mod symbols;

use std::fmt::{self, Write};

use semoracle_engine::notation::Syntax;
use semoracle_kernel::clipped;
use semoracle_records::results::{Causes, Examples};

use crate::alignment::{Alignment, Entry, Row};
use crate::excerpt;
use crate::faces::{Face, faces};
use crate::report::{Report, Section, caveats, grade_in_words};
use derivation::derivations;
use symbols::{math, prose};

const LONGEST_TERM: usize = 3_000;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\newcommand{\kw}[1]{\mathsf{#1}}
\newcommand{\id}[1]{\mathit{#1}}
\newcommand{\rulename}[1]{{\footnotesize\textsf{(#1)}}}
% A redex is set between corners, so that it may break across lines.
\newcommand{\redex}[1]{\boldsymbol{\llcorner}#1\boldsymbol{\lrcorner}}
\newcommand{\gap}{\ \allowbreak}
% Premises, conclusion and rule. The baseline is that of the conclusion, so that premises line up.
\newcommand{\inference}[3]{\begin{array}[b]{@{}c@{}}#1\\\hline#2\end{array}\,\raisebox{1.8ex}{#3}}
\newcommand{\indented}[1]{\hangindent=\dimexpr#1em+2em\relax\hspace*{#1em}}
\newcommand{\fails}{{\boxtimes}\;}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\begin{document}
";

pub fn render(report: &Report<'_>) -> String {
    let mut text = PREAMBLE.to_owned();
    for gap in report.gaps {
        _ = writeln!(text, "\\textbf{{Not complete:}} {}.\n", prose(&gap.message));
    }
    let causes = Causes::of(&report.results.claims);
    if !causes.is_empty() {
        _ = writeln!(text, "As printed, counted by cause: {causes}.");
    }
    if let Some(all) = &report.results.examples {
        _ = examples(&mut text, report, all);
    }
    let sections = report.sections();
    for section in &sections {
        _ = counterexample(&mut text, report, section);
    }
    let none = if sections.is_empty() { "No counterexample was found. " } else { "" };
    format!(
        "{text}\n{{\\footnotesize {none}From {}.}}\n\\end{{document}}\n",
        prose(&report.provenance())
    )
}

fn examples(out: &mut String, report: &Report<'_>, examples: &Examples) -> fmt::Result {
    writeln!(out, "\n\\section*{{Examples}}\n{examples}.\n")?;
    for example in examples.not_passed() {
        let syntax = report.syntax(&example.calculus);
        let text = term(syntax, &clipped(&example.text, LONGEST_TERM));
        let verdict = prose(&example.verdict_in_words());
        writeln!(out, "\\textbf{{{}:}} {verdict}.", prose(&example.place()))?;
        writeln!(out, "\\begin{{center}}${text}$\\end{{center}}")?;
        derivations(out, syntax, &example.why)?;
    }
    Ok(())
}

fn counterexample(out: &mut String, report: &Report<'_>, section: &Section<'_>) -> fmt::Result {
    let claim = &section.result.claim;
    let why = &section.counterexample.explanation;
    let set = |text: &str| term(section.syntax, &clipped(text, LONGEST_TERM));
    writeln!(
        out,
        "\n\\section*{{A counterexample to the claim {}}}\n{}\n",
        prose(&claim.id),
        prose(&claim.citation)
    )?;
    if report.is_paraphrase(section.result) {
        writeln!(out, "\\textbf{{Tested,}} in our words: {}\n", prose(&claim.statement))?;
    } else if !claim.statement.is_empty() {
        writeln!(out, "\\textbf{{Tested:}} {}\n", prose(&claim.statement))?;
    }
    if let Some(flaw) = section.result.shown_flaw() {
        let grade = prose(&grade_in_words(flaw));
        writeln!(out, "\\textbf{{Grade:}} {grade}. {}\n", prose(&flaw.cause))?;
    }
    writeln!(out, "\\begin{{center}}${}$\\end{{center}}", set(&section.counterexample.text))?;
    for caveat in caveats(section.counterexample) {
        writeln!(out, "Note: {}\n", prose(&clipped(caveat, LONGEST_TERM)))?;
    }
    writeln!(out, "What happens: {}.\n", prose(&why.kind))?;
    for result in &why.results {
        writeln!(
            out,
            "\\hangindent=2em \\textbf{{{}}}\\quad ${}$\n",
            prose(&result.machine),
            set(&result.result)
        )?;
    }
    if let Some(at) = why.parting_within() {
        writeln!(out, "At step {} they part:\n", at.step)?;
        for side in [&at.left, &at.right] {
            writeln!(
                out,
                "\\hangindent=2em \\textbf{{{}}}\\quad ${}$\n",
                prose(&side.machine),
                set(&side.state)
            )?;
        }
    }
    derivations(out, section.syntax, &why.derivations)?;
    if let Some(traces) = &section.traces {
        table(out, section.syntax, traces)?;
    }
    if let Some(repair) = &section.repair {
        writeln!(
            out,
            "\\textbf{{Repair.}} {} ({}.)",
            prose(repair.statement),
            prose(&repair.standing())
        )?;
    }
    Ok(())
}

fn table(out: &mut String, syntax: Option<&dyn Syntax>, traces: &Alignment) -> fmt::Result {
    let count = traces.headings.len();
    let column = format!(
        ">{{\\raggedright\\arraybackslash}}p{{{:.2}\\linewidth}}",
        0.93 / count as f64 - 0.03
    );
    let heads: String =
        traces.headings.iter().map(|name| format!(" & \\textbf{{{}}}", prose(name))).collect();
    writeln!(
        out,
        "{{\\small\\begin{{longtable}}{{r{}}}\n{heads} \\\\ \\hline\\endhead",
        column.repeat(count)
    )?;
    for row in &traces.rows {
        let Row::Moment { number, cells, is_parting } = row else {
            writeln!(out, "$\\vdots$ \\\\")?;
            continue;
        };
        write!(out, "{}{number}", if *is_parting { "$\\blacktriangleright$\\," } else { "" })?;
        for cell in cells {
            let entries: Vec<_> = cell.iter().map(|one| entry(syntax, one)).collect();
            write!(out, " & {}", entries.join("\\par "))?;
        }
        writeln!(out, " \\\\[0.5ex]")?;
    }
    writeln!(out, "\\end{{longtable}}}}")
}

fn entry(syntax: Option<&dyn Syntax>, entry: &Entry) -> String {
    match entry {
        Entry::Gap(_) => "$\\vdots$".to_owned(),
        Entry::End(result) => format!("${}$", term(syntax, result)),
        Entry::Step { rule, state, redex } => {
            let piece = |(text, is_redex)| match is_redex {
                true => format!("\\redex{{{}}}", term(syntax, text)),
                false => term(syntax, text),
            };
            let state: String = excerpt::pieces(state, redex.as_ref()).map(piece).collect();
            let rule = if rule.is_empty() {
                String::new()
            } else {
                format!("\\rulename{{{}}} ", prose(rule))
            };
            format!("{rule}${state}{{}}$")
        }
    }
}

fn term(syntax: Option<&dyn Syntax>, text: &str) -> String {
    let piece = |(text, face): (&str, Face)| match face {
        Face::Keyword => format!("\\kw{{{}}}", math(text)),
        Face::Variable => format!("\\id{{{}}}", math(text)),
        Face::Plain => math(text),
    };
    format!("{{}}{}", faces(syntax, text).into_iter().map(piece).collect::<String>())
}
