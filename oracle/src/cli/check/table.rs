//! The report of `check` as text.

use std::io::{self, Write};

use crate::cli::output::{BAD, FAINT, GOOD, HEADING, NOTABLE, counted, grouped, styled};
use crate::cli::render;
use crate::engine::claim::{ClaimInfo, Standing};
use crate::engine::search::{Exhausted, FEWEST_NONTRIVIAL, RAREST_NONTRIVIAL};
use crate::engine::suite::ClaimRef;
use crate::results::{ClaimResult, Results, RuleCount, Summary};

/// The table, printed a row at a time: one for each claim, or if it is brief for each calculus.
pub struct Table {
    is_brief: bool,
    width: usize,
}

impl Table {
    pub fn start(
        out: &mut impl Write,
        claims: &[ClaimRef<'_>],
        is_brief: bool,
    ) -> io::Result<Table> {
        let names = claims.iter().map(|c| if is_brief { c.family.name } else { &c.info().id });
        let width = render::width(names.chain(["calculus"]));
        let heading = match is_brief {
            true => format!("{:width$}  hold  refuted  unexpected       cases seconds", "calculus"),
            false => format!(
                "{:width$}  {:20} {:>11} {:>10} {:>6} {:>7}",
                "claim", "verdict", "cases", "nontrivial", "size", "seconds"
            ),
        };
        writeln!(out, "\n{}", styled(FAINT, heading))?;
        Ok(Table { is_brief, width })
    }

    pub fn after_claim(&self, out: &mut impl Write, result: &ClaimResult) -> io::Result<()> {
        if self.is_brief {
            return Ok(());
        }
        let style = match result.verdict {
            _ if !result.as_expected => BAD,
            Standing::Holds => GOOD,
            _ => NOTABLE,
        };
        let reach = match result.exhausted {
            Some(Exhausted::Size(size)) => format!("  no counterexample up to size {size}"),
            Some(Exhausted::Distance(steps)) => {
                format!("  no counterexample up to distance {steps} from the simplest case")
            }
            None => String::new(),
        };
        writeln!(
            out,
            "{:width$}  {:20} {:>11} {:>9.0}% {:>6.1} {:>7.2}{reach}",
            result.claim.id,
            styled(style, result.verdict_in_words()),
            grouped(result.cases),
            100.0 * result.nontrivial as f64 / result.cases.max(1) as f64,
            result.mean_size,
            result.seconds,
            width = self.width,
        )?;
        out.flush()
    }

    pub fn after_calculus(&self, out: &mut impl Write, results: &[ClaimResult]) -> io::Result<()> {
        let (true, [first, ..]) = (self.is_brief, results) else { return Ok(()) };
        let Summary { held, refuted, unexpected, cases, seconds } = Summary::of(results);
        writeln!(
            out,
            "{:width$}  {:>4}  {:>7}  {:>10} {:>11} {seconds:>7.2}",
            first.calculus,
            styled(GOOD, held),
            styled(if refuted > 0 { NOTABLE } else { FAINT }, refuted),
            styled(if unexpected > 0 { BAD } else { FAINT }, unexpected),
            grouped(cases),
            width = self.width,
        )?;
        out.flush()
    }

    /// What follows the table. Surprises come last, where a terminal leaves them in view.
    pub fn finish(&self, out: &mut impl Write, command: &str, all: &Results) -> io::Result<()> {
        let (expected, unexpected): (Vec<_>, Vec<_>) =
            all.claims.iter().partition(|claim| claim.as_expected);
        let mut refuted = expected.into_iter().filter(|claim| claim.counterexample.is_some());
        if !self.is_brief {
            refuted.try_for_each(|claim| details(out, claim))?;
        }
        unexpected.into_iter().try_for_each(|claim| details(out, claim))?;
        writeln!(out)?;
        for rules in RuleCount::by_machine(&all.unfired_rules) {
            let names: Vec<_> = rules.iter().map(|rule| rule.rule.as_str()).collect();
            let (never, RuleCount { calculus, machine, .. }) =
                (styled(NOTABLE, "never fired"), &rules[0]);
            writeln!(out, "{never} in {calculus} {machine}: {}", names.join(", "))?;
        }
        let Summary { held, refuted: as_expected, unexpected, .. } = Summary::of(&all.claims);
        writeln!(
            out,
            "{}: {held} with no counterexample, {as_expected} refuted as expected, {}; {} of {} fired",
            counted(all.claims.len(), "claim"),
            styled(if unexpected == 0 { GOOD } else { BAD }, format!("{unexpected} unexpected")),
            all.rules.len() - all.unfired_rules.len(),
            counted(all.rules.len(), "rule"),
        )?;
        refuted.next().map_or(Ok(()), |example| {
            let id = &example.claim.id;
            writeln!(
                out,
                "To see a counterexample, run `{command} check {id}`; for all, add --verbose."
            )
        })
    }
}

/// What a terminal shows of a claim that was refuted or is not as expected, without the colours.
pub fn plain_details(result: &ClaimResult) -> String {
    let mut text = anstream::StripStream::new(Vec::new());
    _ = details(&mut text, result);
    String::from_utf8_lossy(&text.into_inner()).trim().to_owned()
}

fn details(out: &mut impl Write, result: &ClaimResult) -> io::Result<()> {
    let ClaimInfo { id, citation, statement, .. } = &result.claim;
    writeln!(out, "\n{}", styled(if result.as_expected { HEADING } else { BAD }, id))?;
    let mut lines = [citation, statement].into_iter().filter(|line| !line.is_empty());
    lines.try_for_each(|line| writeln!(out, "  {line}"))?;
    match (&result.counterexample, result.verdict) {
        (Some(counterexample), _) => render::counterexample(out, counterexample),
        (None, Standing::Inconclusive) => writeln!(
            out,
            "  only {} of {} cases were nontrivial; it takes {FEWEST_NONTRIVIAL}, and 1 in {RAREST_NONTRIVIAL}",
            grouped(result.nontrivial),
            grouped(result.cases),
        ),
        (None, _) => writeln!(out, "  a counterexample is expected, but none was found"),
    }
}
