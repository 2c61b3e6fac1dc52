//! Markdown, for an issue tracker or the summary of a CI job.

use std::fmt::{self, Write};

use indicatif::HumanCount;
use semoracle_engine::claim::Standing;
use semoracle_engine::derivation::Derivation;
use semoracle_engine::flaw::Grade;
use semoracle_records::results::{Causes, Examples, Summary};

use crate::report::{Report, Section, caveats, grade_in_words};
use crate::terminal::{self, colourless};

pub fn render(report: &Report<'_>) -> String {
    let mut text = String::new();
    _ = document(&mut text, report);
    text
}

fn document(out: &mut String, report: &Report<'_>) -> fmt::Result {
    writeln!(
        out,
        "# Results\n\n{}. \"Held\" means that no counterexample was found.\n",
        plain(&report.provenance())
    )?;
    for gap in report.gaps {
        writeln!(out, "**Not complete:** {}.\n", plain(&gap.message))?;
    }
    summary(out, report)?;
    if let Some(all) = &report.results.examples {
        examples(out, all)?;
    }
    for result in &report.results.claims {
        if report.is_surprise(result) && result.verdict != Standing::Refuted {
            let id = plain(&result.claim.id);
            let cases = HumanCount(result.cases);
            writeln!(
                out,
                "\n## {id}: {}\n\nNo counterexample in {cases} cases.",
                report.verdict(result)
            )?;
        }
    }
    causes(out, &Causes::of(&report.results.claims))?;
    let sections = report.sections();
    for section in &sections {
        let heading = format!("{}: {}", section.result.claim.id, report.verdict(section.result));
        // In a long report, only the surprises are unfolded.
        if section.result.as_expected && sections.len() > 3 {
            writeln!(
                out,
                "\n<details><summary>{}</summary>\n",
                maud::html! { (one_line(&heading)) }.0
            )?;
            counterexample(out, report, section)?;
            writeln!(out, "\n</details>")?;
        } else {
            writeln!(out, "\n## {}\n", plain(&heading))?;
            counterexample(out, report, section)?;
        }
    }
    Ok(())
}

fn summary(out: &mut String, report: &Report<'_>) -> fmt::Result {
    if report.results.claims.is_empty() {
        return writeln!(out, "No claim was tested.");
    }
    let subject = if report.has_any_paper() { "paper" } else { "calculus" };
    writeln!(
        out,
        "| {subject} | held | refuted as expected | unexpected | cases |\n|---|--:|--:|--:|--:|"
    )?;
    for paper in report.papers() {
        let Summary { held, refuted, cases, .. } = Summary::of(paper.claims.iter().copied());
        let unexpected = paper.claims.iter().filter(|result| report.is_surprise(result)).count();
        writeln!(
            out,
            "| {} | {held} | {refuted} | {unexpected} | {} |",
            plain(paper.title),
            HumanCount(cases)
        )?;
    }
    Ok(())
}

fn examples(out: &mut String, examples: &Examples) -> fmt::Result {
    writeln!(out, "\n## Examples\n\n{examples}.")?;
    for example in examples.not_passed() {
        let heading = format!("{}: {}", example.place(), example.verdict_in_words());
        write!(out, "\n### {}\n\n{}", plain(&heading), fenced("text", &example.text))?;
        if !example.why.is_empty() {
            write!(out, "\n{}", derivations(&example.why))?;
        }
    }
    Ok(())
}

fn derivations(all: &[Derivation]) -> String {
    let trees = colourless(|out| terminal::derivations(out, all));
    let lines = trees.lines().map(|line| line.strip_prefix("  ").unwrap_or(line));
    fenced("text", &lines.collect::<Vec<_>>().join("\n"))
}

fn causes(out: &mut String, causes: &Causes<'_>) -> fmt::Result {
    if causes.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n## As printed\n\nCounted by cause: {causes}.\n")?;
    for cause in causes.with(Grade::Error) {
        let ids = plain(&cause.ids().to_string());
        writeln!(out, "- **Error** ({ids}): {}", plain(&cause.flaw.cause))?;
    }
    Ok(())
}

fn counterexample(out: &mut String, report: &Report<'_>, section: &Section<'_>) -> fmt::Result {
    let claim = &section.result.claim;
    let counterexample = section.counterexample;
    let why = &counterexample.explanation;
    if !claim.citation.is_empty() {
        writeln!(out, "{}\n", plain(&claim.citation))?;
    }
    if !claim.statement.is_empty() {
        let whose = if report.is_paraphrase(section.result) { ", in our words" } else { "" };
        writeln!(out, "Tested{whose}: {}\n", plain(&claim.statement))?;
    }
    if let Some(flaw) = section.result.shown_flaw() {
        writeln!(out, "Grade: {}. {}\n", grade_in_words(flaw), plain(&flaw.cause))?;
    }
    writeln!(
        out,
        "Counterexample, of size {}:\n\n{}",
        counterexample.size,
        fenced("text", &counterexample.text)
    )?;
    for caveat in caveats(counterexample) {
        writeln!(out, "Note: {}\n", plain(&caveat))?;
    }
    let results: String =
        why.results.iter().map(|r| format!("{}: {}\n", r.machine, r.result)).collect();
    writeln!(out, "What happens: {}.\n", plain(&why.kind))?;
    if !results.is_empty() {
        writeln!(out, "{}", fenced("text", &results))?;
    }
    if let Some((at, diff)) = why.parting.as_ref().zip(why.diff.as_ref()) {
        let (left, right) = (plain(&at.left.machine), plain(&at.right.machine));
        writeln!(
            out,
            "At step {}, {left} (−) and {right} (+) part:\n\n{}",
            at.step,
            fenced("diff", diff)
        )?;
    }
    if !why.derivations.is_empty() {
        writeln!(out, "{}", derivations(&why.derivations))?;
    }
    if let Some(repair) = &section.repair {
        writeln!(
            out,
            "Repair: {} ({}: {}.)\n",
            plain(repair.statement),
            plain(repair.id),
            repair.standing()
        )?;
    }
    write!(out, "To reproduce:\n\n{}", fenced("sh", &counterexample.reproduce))
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// `text` with nothing in it that Markdown or HTML would act on.
fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for (index, c) in one_line(text).trim().chars().enumerate() {
        let is_special = "\\`*_[]<>|&~#$!@".contains(c) || index == 0 && "-+=".contains(c);
        escaped.extend(is_special.then_some('\\').into_iter().chain([c]));
        // GitHub makes mentions and links to issues after it has undone the backslashes.
        if c == '@' || c == '#' {
            escaped.push_str("&#8203;");
        }
    }
    escaped
}

/// The fence is longer than any run of backticks within it.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}{language}\n{}\n{fence}\n", text.trim_end())
}
