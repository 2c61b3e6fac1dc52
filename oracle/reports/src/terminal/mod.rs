//! Failures and traces as text for a terminal.

mod derivation;
mod style;

use std::io::{self, Write};

use anstyle::AnsiColor;
use semoracle_engine::claim::{ClaimInfo, FEWEST_NONTRIVIAL, RAREST_NONTRIVIAL, Standing};
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::explanation::{Explanation, Parting, Side};
use semoracle_engine::flaw::Grade;
use semoracle_engine::semantics::SpaceSeries;
use semoracle_kernel::Trace;
use semoracle_records::results::{Causes, ClaimResult, ExampleResult, ExampleVerdict, Examples};
use similar::{ChangeTag, TextDiff};

use crate::report::{caveats, grade_in_words};

pub use derivation::{derivations, whole_derivations};
pub use style::{BAD, FAINT, GOOD, HEADING, NOTABLE, counted, grouped, styled};

/// Derivations deeper than this are indented no further.
const DEEPEST_INDENT: usize = 20;

pub fn width<'t>(texts: impl IntoIterator<Item = &'t str>) -> usize {
    texts.into_iter().map(|text| text.chars().count()).max().unwrap_or(0)
}

/// What `show` writes, without the colours.
pub fn colourless(show: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut text = Vec::new();
    _ = show(&mut text);
    anstream::adapter::strip_str(&String::from_utf8_lossy(&text)).to_string()
}

/// Each example that did not pass.
pub fn examples(out: &mut impl Write, examples: &Examples) -> io::Result<()> {
    for one in examples.not_passed() {
        writeln!(out)?;
        example(out, one)?;
    }
    Ok(())
}

pub(crate) fn example(out: &mut impl Write, example: &ExampleResult) -> io::Result<()> {
    let style = if example.verdict == ExampleVerdict::Failed { BAD } else { NOTABLE };
    let verdict = styled(style, example.verdict_in_words());
    writeln!(out, "{}: example {verdict}", example.place())?;
    for line in example.text.lines() {
        writeln!(out, "    {}", styled(HEADING, line))?;
    }
    derivations(out, &example.why)
}

/// Such as `5 examples: 4 passed, 1 failed`.
pub fn example_counts(out: &mut impl Write, examples: &Examples) -> io::Result<()> {
    writeln!(out, "{}", styled(if examples.failed == 0 { GOOD } else { BAD }, examples))
}

pub fn details(out: &mut impl Write, result: &ClaimResult) -> io::Result<()> {
    let ClaimInfo { id, citation, statement, .. } = &result.claim;
    writeln!(out, "\n{}", styled(if result.as_expected { HEADING } else { BAD }, id))?;
    if !citation.is_empty() {
        writeln!(out, "  {citation}")?;
    }
    if !statement.is_empty() {
        writeln!(out, "  tested: {statement}")?;
    }
    if let Some(flaw) = result.shown_flaw() {
        writeln!(out, "  grade: {}\n  cause: {}", grade_in_words(flaw), flaw.cause)?;
    }
    match (&result.counterexample, result.verdict) {
        (Some(refutation), _) => {
            if !result.as_expected && !result.claim.expected_kinds.is_empty() {
                let kinds = result.claim.expected_kinds.join("; or ");
                writeln!(out, "  the failure that is expected is another: {kinds}")?;
            }
            counterexample(out, refutation)
        }
        (None, Standing::Inconclusive) => writeln!(
            out,
            "  only {} of {} cases were nontrivial; it takes {FEWEST_NONTRIVIAL}, and 1 in {RAREST_NONTRIVIAL}",
            grouped(result.nontrivial),
            grouped(result.cases),
        ),
        (None, _) => writeln!(out, "  a counterexample is expected, but none was found"),
    }
}

/// How many causes of each grade there are, and then each error.
pub fn causes(out: &mut impl Write, causes: &Causes<'_>) -> io::Result<()> {
    if causes.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}", styled(HEADING, format_args!("as printed, counted by cause: {causes}")))?;
    for cause in causes.with(Grade::Error) {
        writeln!(out, "  {}  {}", styled(NOTABLE, Grade::Error), cause.ids())?;
        writeln!(out, "         {}", cause.flaw.cause)?;
    }
    Ok(())
}

pub fn counterexample(out: &mut impl Write, counterexample: &Counterexample) -> io::Result<()> {
    writeln!(out, "  counterexample ({}):", counted(counterexample.size, "node"))?;
    for line in counterexample.text.lines() {
        writeln!(out, "    {}", styled(HEADING, line))?;
    }
    for caveat in caveats(counterexample) {
        writeln!(out, "  {}", styled(NOTABLE, caveat))?;
    }
    explanation(out, &counterexample.explanation)?;
    writeln!(out, "  reproduce:\n    {}", counterexample.reproduce)
}

pub fn explanation(out: &mut impl Write, why: &Explanation) -> io::Result<()> {
    writeln!(out, "  {}{}", why.kind, if why.results.is_empty() { "" } else { ":" })?;
    let column = width(why.results.iter().map(|result| result.machine.as_str()));
    for result in &why.results {
        let text = result.result.replace('\n', &format!("\n{:1$}", "", column + 6));
        writeln!(out, "    {:column$}  {text}", result.machine)?;
    }
    why.parting.as_ref().map_or(Ok(()), |at| parting(out, at))?;
    derivations(out, &why.derivations)
}

fn parting(out: &mut impl Write, at: &Parting) -> io::Result<()> {
    let side = |side: &Side| match &side.rule {
        Some(rule) => format!("{} ({rule})", side.machine),
        None => side.machine.clone(),
    };
    writeln!(out, "  they part at step {}: - {}, + {}", at.step, side(&at.left), side(&at.right))?;
    let (left, right) = (format!("{}\n", at.left.state), format!("{}\n", at.right.state));
    let diff = TextDiff::from_lines(&left, &right);
    for change in diff.iter_all_inline_changes() {
        let style = match change.tag() {
            ChangeTag::Delete => AnsiColor::Red.on_default(),
            ChangeTag::Insert => AnsiColor::Green.on_default(),
            ChangeTag::Equal => FAINT,
        };
        write!(out, "    {} ", styled(style, change.tag()))?;
        for &(is_changed, text) in change.values() {
            let style = if is_changed { style.underline() } else { style };
            write!(out, "{}", styled(style, text.trim_end_matches('\n')))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

pub fn trace(out: &mut impl Write, trace: &Trace) -> io::Result<()> {
    writeln!(out, "{}", styled(HEADING, trace.machine))?;
    let column = width(trace.steps.iter().map(|step| step.rule));
    if let Some(start) = &trace.start {
        writeln!(out, "  {:4} {:column$}  {start}", "", "")?;
    }
    let least = trace.steps.iter().map(|step| step.depth).min().unwrap_or(0);
    for (number, step) in (1..).zip(&trace.steps) {
        let rule = styled(AnsiColor::Cyan.on_default(), step.rule);
        let indent = "  ".repeat((step.depth - least).min(DEEPEST_INDENT));
        writeln!(out, "  {:4} {rule:column$}  {indent}{}", styled(FAINT, number), step.state)?;
    }
    if trace.truncated {
        writeln!(out, "       … (the rest is too long to keep)")?;
    }
    writeln!(out)
}

/// A column for each machine, and a row for each step.
pub fn space(out: &mut impl Write, all: &[SpaceSeries]) -> io::Result<()> {
    let names: String = all.iter().map(|(machine, _)| format!(" {machine:>8}")).collect();
    writeln!(out, "{}", styled(HEADING, format_args!("step{names}")))?;
    let cell =
        |space: Option<&usize>| format!(" {:>8}", space.map(usize::to_string).unwrap_or_default());
    for step in 0..all.iter().map(|(_, series)| series.len()).max().unwrap_or(0) {
        let cells: String = all.iter().map(|(_, series)| cell(series.get(step))).collect();
        writeln!(out, "{step:4}{}", cells.trim_end())?;
    }
    let peaks: String = all.iter().map(|(_, series)| cell(series.iter().max())).collect();
    writeln!(out, "{}\n", styled(HEADING, format_args!("peak{peaks}")))
}
