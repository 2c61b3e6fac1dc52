//! What a campaign's folder holds, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::Standing;
use semoracle_kernel::{clipped, separated};
use semoracle_records::campaign::Contents;
use semoracle_records::campaign::records::Finding;
use semoracle_records::results::Causes;
use semoracle_reports::terminal::{self, BAD, GOOD, NOTABLE, counted, grouped, styled};
use serde_json::{Value, json};

use crate::cli::output::{Output, note};

pub fn name_damage(contents: &Contents) {
    for (path, why) in &contents.damaged {
        let warning = styled(NOTABLE, "warning");
        note(format_args!("{warning}: damaged, and set aside: {}: {why}", path.display()));
    }
}

pub fn show(
    out: &mut Output,
    catalog: &Catalog,
    folder: &Path,
    contents: &Contents,
    missing: &[u32],
) -> io::Result<()> {
    let (expected, unexpected): (Vec<_>, Vec<_>) =
        contents.findings.values().partition(|finding| finding.is_expected());
    let results = contents.results(catalog);
    terminal::causes(out, &Causes::of(&results.claims))?;
    for finding in &unexpected {
        writeln!(out, "\n{}", styled(BAD, &finding.claim))?;
        terminal::counterexample(out, &finding.counterexample)?;
        writeln!(out, "  stored in {}", folder.join(finding.path()).display())?;
    }
    let open = results.claims.iter().filter(|c| !c.as_expected && c.verdict != Standing::Refuted);
    let open: Vec<_> = open.map(|result| &result.claim.id).collect();
    if !open.is_empty() {
        let ids = clipped(separated(&open, ", "), 400);
        writeln!(out, "\n{}: {ids}", styled(NOTABLE, "too few cases so far for a verdict"))?;
    }
    if !missing.is_empty() {
        let count = contents.settings.as_ref().map_or(0, |settings| settings.shards);
        let shards = separated(missing.iter().map(|index| format!("{index}/{count}")), ", ");
        match out.is_json() {
            true => note(format_args!("missing shards: {shards}")),
            false => writeln!(out, "\n{}: {shards}", styled(BAD, "missing shards"))?,
        }
    }
    writeln!(
        out,
        "\n{} cases of {}; {} as expected, {}",
        grouped(contents.cases()),
        counted(results.claims.len(), "claim"),
        counted(expected.len(), "finding"),
        styled(
            if unexpected.is_empty() { GOOD } else { BAD },
            format!("{} unexpected", unexpected.len())
        ),
    )?;
    let finding = |finding: &Finding| {
        let mut entry = json!(finding);
        entry["as_expected"] = finding.is_expected().into();
        entry["file"] = json!(finding.path());
        entry
    };
    let claims = results.claims.iter().map(|result| {
        let pairs = result.stats.as_ref().map(|stats| stats.pairs);
        json!({
            "id": result.claim.id,
            "verdict": result.verdict,
            "cases": result.cases,
            "nontrivial": result.nontrivial,
            "mean_size": result.mean_size,
            "seconds": result.seconds,
            "pairs": pairs,
        })
    });
    out.json(&json!({
        "cases": contents.cases(),
        "findings": unexpected.into_iter().chain(expected).map(finding).collect::<Value>(),
        "claims": claims.collect::<Value>(),
        "searches": contents.searches().collect::<std::collections::BTreeSet<_>>(),
        "missing_shards": missing,
        "damaged": contents.damaged.iter().map(|(path, _)| path.to_string_lossy()).collect::<Value>(),
    }))
}
