//! After an edit of a rule file: what was set aside, and what has become of the findings.

use std::io::{self, Write};

use semoracle_engine::catalog::Catalog;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_kernel::{clipped, separated};
use semoracle_records::campaign::edits::Edit;
use semoracle_records::campaign::recheck::{Fate, Recheck, Rechecked};
use semoracle_records::campaign::{Contents, Folder};
use semoracle_records::external::External;
use semoracle_reports::terminal::{BAD, GOOD, NOTABLE, counted, styled};
use serde_json::{Value, json};

use crate::cli::Stop;
use crate::cli::output::Output;

/// The bytes of a case that its line shows.
const CASE_BYTES: usize = 200;

/// What a run has found out about earlier rules.
pub struct Edits {
    edits: Vec<Edit>,
    rechecked: Vec<Rechecked>,
}

pub struct Today<'t> {
    /// It has the rule files of the campaign.
    pub catalog: &'t Catalog,
    /// The claims of this run, and the implementation that they may be about.
    pub claims: &'t [ClaimUnderTest<'t>],
    pub external: Option<&'t External>,
}

impl Edits {
    /// Checks the earlier findings in `folder` again, and shows the outcome.
    pub fn settle(
        out: &mut Output,
        folder: &Folder,
        contents: &mut Contents,
        edits: Vec<Edit>,
        today: &Today<'_>,
    ) -> Result<Edits, Stop> {
        let others = claims_of_rule_files(today.catalog, contents);
        let claims: Vec<_> = today.claims.iter().chain(&others).collect();
        let recheck = Recheck { folder, claims: &claims, external: today.external, edits: &edits };
        let rechecked = recheck.run(contents)?;
        let settled = Edits { edits, rechecked };
        settled.show(out)?;
        Ok(settled)
    }

    fn show(&self, out: &mut Output) -> io::Result<()> {
        for Edit { calculi, cases, kept_in } in &self.edits {
            let changed = format!("the rules of {} have changed", separated(calculi, " and "));
            let cases = counted(*cases as usize, "earlier case");
            writeln!(
                out,
                "{}; not counted any more, but kept in {}: {cases}",
                styled(NOTABLE, changed),
                kept_in.display()
            )?;
        }
        for Rechecked { claim, text, fate, .. } in &self.rechecked {
            let style = match fate {
                Fate::Mended => GOOD,
                Fate::StillFailing => BAD,
                Fate::NotChecked | Fate::Unreadable => NOTABLE,
            };
            let text = clipped(text, CASE_BYTES).replace('\n', " ");
            writeln!(
                out,
                "earlier finding of {claim}: {}\n    {text}",
                styled(style, fate.in_words())
            )?;
        }
        out.flush()
    }

    pub fn add_to(&self, document: &mut Value) {
        let edit = |Edit { calculi, cases, kept_in }: &Edit| json!({"calculi": calculi, "cases": cases, "kept_in": kept_in.to_string_lossy()});
        document["set_aside"] = self.edits.iter().map(edit).collect();
        document["rechecked"] = json!(self.rechecked);
    }
}

/// None, if the mutant of the campaign is gone.
fn claims_of_rule_files<'c>(catalog: &'c Catalog, contents: &Contents) -> Vec<ClaimUnderTest<'c>> {
    let planted = contents.settings.as_ref().and_then(|settings| settings.mutant.as_deref());
    let Ok(mutant) = planted.map(|id| catalog.mutant(id)).transpose() else { return Vec::new() };
    let claims = catalog.claims().filter(|claim| claim.calculus.source.is_some());
    claims.map(|claim| ClaimUnderTest::new(catalog, claim, mutant)).collect()
}
