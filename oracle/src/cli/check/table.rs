//! The report of `check` as text.

use std::io::{self, Write};

use semoracle_engine::catalog::ClaimRef;
use semoracle_engine::claim::Standing;
use semoracle_engine::search::Exhausted;
use semoracle_records::results::{Causes, ClaimResult, Results, RuleCount, Summary};
use semoracle_reports::terminal::{self, BAD, FAINT, GOOD, NOTABLE, counted, grouped, styled};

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
        let names = claims.iter().map(|c| if is_brief { &*c.calculus.name } else { &*c.info().id });
        let width = terminal::width(names.chain(["calculus"]));
        let heading = match is_brief {
            true => format!("{:width$}  hold  refuted  unexpected       cases seconds", "calculus"),
            false => format!(
                "{:width$}  {:20} {:>11} {:>10} {:>6} {:>7}",
                "claim", "verdict", "cases", "nontrivial", "size", "seconds"
            ),
        };
        if !claims.is_empty() {
            writeln!(out, "\n{}", styled(FAINT, heading))?;
        }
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
        let remark = match result.exhausted {
            Some(Exhausted::Size(size)) => format!("  no counterexample up to size {size}"),
            Some(Exhausted::Distance(steps)) => {
                format!("  no counterexample up to distance {steps} from the simplest case")
            }
            None => result.shown_flaw().map(|flaw| format!("  {}", flaw.grade)).unwrap_or_default(),
        };
        writeln!(
            out,
            "{:width$}  {:20} {:>11} {:>9.0}% {:>6.1} {:>7.2}{remark}",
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
        if all.claims.is_empty() && all.examples.is_some() {
            return Ok(());
        }
        let (mut expected, unexpected): (Vec<_>, Vec<_>) =
            all.claims.iter().partition(|claim| claim.as_expected);
        expected.sort_by_key(|claim| claim.rank());
        terminal::causes(out, &Causes::of(&all.claims))?;
        let mut refuted = expected.into_iter().filter(|claim| claim.counterexample.is_some());
        for claim in refuted.clone().filter(|_| !self.is_brief).chain(unexpected) {
            terminal::details(out, claim)?;
        }
        writeln!(out)?;
        for rules in RuleCount::by_machine(&all.unfired_rules) {
            let names: Vec<_> = rules.iter().map(|rule| rule.rule.as_str()).collect();
            let never = styled(NOTABLE, "never fired");
            let RuleCount { calculus, machine, .. } = &rules[0];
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
        if let Some(examples) = all.examples.as_ref().filter(|examples| examples.failed > 0) {
            terminal::example_counts(out, examples)?;
        }
        if let (true, Some(example)) = (self.is_brief, refuted.next()) {
            let id = &example.claim.id;
            writeln!(
                out,
                "To see a counterexample, run `{command} check {id}`; for all, add --verbose."
            )?;
        }
        Ok(())
    }
}
