//! The report of `check` as text.

use std::io::{self, Write};

use super::{ClaimReport, Report};
use crate::cli::output::{BAD, FAINT, GOOD, HEADING, NOTABLE, counted, grouped, styled};
use crate::cli::render;
use crate::engine::claim::{ClaimInfo, Standing};
use crate::engine::search::{FEWEST_NONTRIVIAL, RAREST_NONTRIVIAL};

/// The table of claims, printed a row at a time.
pub struct Table {
    id_width: usize,
}

impl Table {
    pub fn start<'s>(
        out: &mut impl Write,
        claims: impl Iterator<Item = &'s ClaimInfo>,
    ) -> io::Result<Table> {
        let id_width = render::width(claims.map(|claim| claim.id.as_str()));
        let heading = format!(
            "{:id_width$}  {:20} {:>11} {:>10} {:>6} {:>7}",
            "claim", "verdict", "cases", "nontrivial", "size", "seconds"
        );
        writeln!(out, "\n{}", styled(FAINT, heading))?;
        Ok(Table { id_width })
    }

    pub fn row(&self, out: &mut impl Write, report: &ClaimReport<'_>) -> io::Result<()> {
        let (style, verdict) = match (report.verdict, report.as_expected) {
            (Standing::Holds, true) => (GOOD, "holds"),
            (Standing::Holds, false) => (BAD, "holds, UNEXPECTED"),
            (Standing::Refuted, true) => (NOTABLE, "refuted, as expected"),
            (Standing::Refuted, false) => (BAD, "refuted, UNEXPECTED"),
            (Standing::Inconclusive, _) => (BAD, "inconclusive"),
        };
        writeln!(
            out,
            "{:width$}  {:20} {:>11} {:>9.0}% {:>6.1} {:>7.2}",
            report.claim.id,
            styled(style, verdict),
            grouped(report.cases),
            100.0 * report.nontrivial as f64 / report.cases.max(1) as f64,
            report.mean_size,
            report.seconds,
            width = self.id_width,
        )
    }
}

/// What follows the table. Surprises come last, where a terminal leaves them in view.
pub fn finish(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    let (expected, unexpected): (Vec<_>, Vec<_>) =
        report.claims.iter().partition(|claim| claim.as_expected);
    expected.iter().chain(&unexpected).try_for_each(|claim| details(out, claim))?;
    writeln!(out)?;
    for rules in
        report.unfired_rules.chunk_by(|a, b| (a.calculus, a.machine) == (b.calculus, b.machine))
    {
        let names: Vec<_> = rules.iter().map(|rule| rule.rule).collect();
        let never = styled(NOTABLE, "never fired");
        writeln!(
            out,
            "{never} in {} {}: {}",
            rules[0].calculus,
            rules[0].machine,
            names.join(", ")
        )?;
    }
    let held = expected.iter().filter(|claim| claim.verdict == Standing::Holds).count();
    writeln!(
        out,
        "{}: {held} with no counterexample, {} refuted as expected, {}; {} of {} fired",
        counted(report.claims.len(), "claim"),
        expected.len() - held,
        styled(
            if unexpected.is_empty() { GOOD } else { BAD },
            format!("{} unexpected", unexpected.len())
        ),
        report.rules.len() - report.unfired_rules.len(),
        counted(report.rules.len(), "rule"),
    )
}

fn details(out: &mut impl Write, report: &ClaimReport<'_>) -> io::Result<()> {
    if report.as_expected && report.counterexample.is_none() {
        return Ok(());
    }
    let ClaimInfo { id, citation, statement, .. } = report.claim;
    writeln!(out, "\n{}", styled(if report.as_expected { HEADING } else { BAD }, id))?;
    writeln!(out, "  {citation}\n  {statement}")?;
    match (&report.counterexample, report.verdict) {
        (Some(counterexample), _) => render::counterexample(out, counterexample),
        (None, Standing::Inconclusive) => writeln!(
            out,
            "  only {} of {} cases were nontrivial; it takes {FEWEST_NONTRIVIAL}, and 1 in {RAREST_NONTRIVIAL}",
            grouped(report.nontrivial),
            grouped(report.cases),
        ),
        (None, _) => writeln!(out, "  a counterexample is expected, but none was found"),
    }
}
