//! What the cases of one claim were like, as text.

use std::io::{self, Write};

use semoracle_engine::search::Histogram;
use semoracle_records::results::{ClaimResult, RuleCount};
use semoracle_reports::terminal::{self, FAINT, HEADING, grouped, styled};

const BAR: f64 = 30.0;

pub fn show(out: &mut impl Write, result: &ClaimResult) -> io::Result<()> {
    let Some(stats) = &result.stats else { return Ok(()) };
    writeln!(out, "\n{}", styled(HEADING, &result.claim.id))?;
    let trivial = result.cases.saturating_sub(result.nontrivial + result.discarded);
    let worth =
        [("nontrivial", result.nontrivial), ("trivial", trivial), ("discarded", result.discarded)];
    bars(out, "cases", &worth)?;
    bars(out, "size, in nodes", &rows(&stats.sizes))?;
    bars(out, "steps of the longest run", &rows(&stats.steps))?;
    bars(out, "outcome on the first machine", &stats.outcomes.named())?;
    for rules in RuleCount::by_machine(&stats.rules) {
        let rows: Vec<_> = rules.iter().map(|rule| (&rule.rule, rule.count)).collect();
        bars(out, &format!("rules of {}", rules[0].machine), &rows)?;
    }
    match stats.pairs {
        0 => Ok(()),
        pairs => writeln!(out, "  {} pairs of consecutive rules", grouped(pairs as u64)),
    }
}

fn rows(histogram: &Histogram) -> Vec<(String, u64)> {
    histogram.bins().iter().map(|bin| (bin.label(), bin.count)).collect()
}

fn bars(out: &mut impl Write, title: &str, rows: &[(impl AsRef<str>, u64)]) -> io::Result<()> {
    let Some(most) = rows.iter().map(|row| row.1).max().filter(|&most| most > 0) else {
        return Ok(());
    };
    writeln!(out, "  {title}")?;
    let column = terminal::width(rows.iter().map(|row| row.0.as_ref())).max(20);
    for (label, count) in rows {
        let bar = "▇".repeat((BAR * *count as f64 / most as f64).round() as usize);
        writeln!(
            out,
            "    {:column$} {:>12} {}",
            label.as_ref(),
            grouped(*count),
            styled(FAINT, bar)
        )?;
    }
    Ok(())
}
