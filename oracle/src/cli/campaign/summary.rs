//! What a campaign's folder holds, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use semoracle_engine::claim::Standing;
use semoracle_kernel::{clipped, separated};
use semoracle_records::campaign::Contents;
use semoracle_records::campaign::gaps::Gap;
use semoracle_records::campaign::records::Finding;
use semoracle_records::results::{Causes, Results};
use semoracle_reports::terminal::{self, BAD, GOOD, NOTABLE, counted, grouped, styled};
use serde_json::{Value, json};

use crate::cli::output::{Output, note, warn};

pub fn warn_of(contents: &Contents) {
    for (path, why) in &contents.damaged {
        warn(format_args!("damaged, and set aside: {}: {why}", path.display()));
    }
    for warning in &contents.warnings {
        warn(warning);
    }
}

/// Prints the text, and gives the JSON.
pub fn show(
    out: &mut Output,
    folder: &Path,
    contents: &Contents,
    results: &Results,
    gaps: &[Gap],
) -> io::Result<Value> {
    let (expected, unexpected): (Vec<_>, Vec<_>) =
        contents.findings.values().partition(|finding| finding.is_expected());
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
    for gap in gaps {
        match out.is_json() {
            true => note(&gap.message),
            false => {
                writeln!(out, "\n{}", styled(if gap.fails { BAD } else { NOTABLE }, &gap.message))?
            }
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
    let damaged = contents.damaged.iter().map(|(path, _)| path.to_string_lossy());
    Ok(json!({
        "cases": contents.cases(),
        "findings": unexpected.into_iter().chain(expected).map(finding).collect::<Value>(),
        "claims": claims.collect::<Value>(),
        "searches": contents.searches().collect::<std::collections::BTreeSet<_>>(),
        "missing_shards": [],
        "incomplete_shards": contents.incomplete_shards(),
        "gaps": gaps.iter().map(|gap| gap.message.as_str()).collect::<Value>(),
        "damaged": damaged.collect::<Value>(),
    }))
}
