//! `mutants --matrix`: which claims kill which mutants.

use std::io::{self, Write};

use rayon::ThreadPool;
use rayon::prelude::*;
use semoracle_engine::catalog::ClaimRef;
use semoracle_engine::claim::Standing;
use semoracle_engine::hunt::Hunt;
use semoracle_kernel::{Lab, Limits};
use semoracle_reports::terminal::{self, BAD, FAINT, HEADING, counted, styled};
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::Status;
use super::output::{Output, progress};

/// A claim gets this fraction of its default cases on a mutant that it does not name.
const SHARE: u64 = 20;

#[derive(Serialize)]
struct Row<'s> {
    claim: &'s str,
    /// By mutant, the cases that it took.
    kills: Map<String, Value>,
    /// Whether it kills nothing, although the mutant that it names, if any, was tried.
    idle: bool,
}

pub fn run(out: &mut Output, pool: &ThreadPool, hunts: &[Hunt<'_>], cases: Option<u64>) -> Status {
    let mut rows = Vec::new();
    for hunts in hunts.chunk_by(|a, b| a.mutant.calculus.name == b.mutant.calculus.name) {
        let calculus = hunts[0].mutant.calculus;
        let claims = calculus.claim_refs().filter(|claim| claim.info().expected == Standing::Holds);
        let claims: Vec<_> = claims.collect();
        let bar = progress(&calculus.name, claims.len() as u64);
        let of_calculus = claims.par_iter().with_max_len(1).map(|&claim| row(claim, hunts, cases));
        let mut of_calculus: Vec<_> =
            pool.install(|| of_calculus.inspect(|_| bar.inc(1)).collect());
        for &hunt in hunts {
            hunt_survivor(&mut of_calculus, hunt, cases);
        }
        bar.finish_and_clear();
        show(out, hunts, &of_calculus)?;
        rows.extend(of_calculus);
    }
    let mutants = hunts.iter().map(|hunt| hunt.mutant.id());
    let is_killed = |id: &str| rows.iter().any(|row| row.kills.contains_key(id));
    let mutants: Vec<_> = mutants.map(|id| json!({"id": id, "killed": is_killed(id)})).collect();
    let survivors = mutants.iter().filter(|mutant| mutant["killed"] == false).count();
    let idle = rows.iter().filter(|row| row.idle).count();
    writeln!(
        out,
        "\n{}, of which {survivors} survived; {}, of which {idle} killed nothing",
        counted(mutants.len(), "mutant"),
        counted(rows.len(), "claim"),
    )?;
    let seed = hunts.first().map(|hunt| hunt.seed);
    out.json(&json!({"seed": seed, "mutants": mutants, "matrix": rows}))?;
    Ok(survivors == 0 && idle == 0)
}

fn row<'s>(claim: ClaimRef<'s>, hunts: &[Hunt<'s>], cases: Option<u64>) -> Row<'s> {
    let info = claim.info();
    let mut lab = Lab::new(Limits::SEARCH);
    let is_named = |hunt: &Hunt<'_>| info.kills.as_deref() == Some(hunt.mutant.id());
    let kills = hunts.iter().filter_map(|hunt| {
        let share = if is_named(hunt) { 1 } else { SHARE };
        let limit = cases.filter(|_| !info.is_fixed).unwrap_or(info.default_cases.div_ceil(share));
        Some((hunt.mutant.id.clone(), hunt.cases_to_kill(&mut lab, claim, limit)?.into()))
    });
    let kills: Map<_, _> = kills.collect();
    let had_its_chance = hunts.len() == claim.calculus.mutants.len() || hunts.iter().any(is_named);
    Row { claim: &info.id, idle: kills.is_empty() && had_its_chance, kills }
}

/// A mutant that the short searches missed gets the patience of `mutants`.
fn hunt_survivor(rows: &mut [Row<'_>], hunt: Hunt<'_>, cases: Option<u64>) {
    let id = hunt.mutant.id();
    if rows.iter().all(|row| !row.kills.contains_key(id))
        && let (Some(kill), _) = hunt.run(&mut Lab::new(Limits::SEARCH), cases)
        && let Some(row) = rows.iter_mut().find(|row| row.claim == kill.claim.info().id)
    {
        row.kills.insert(id.to_owned(), kill.cases.into());
        row.idle = false;
    }
}

fn show(out: &mut Output, hunts: &[Hunt<'_>], rows: &[Row<'_>]) -> io::Result<()> {
    writeln!(out, "\n{}", styled(HEADING, &hunts[0].mutant.calculus.name))?;
    let ids: Vec<_> = hunts.iter().map(|hunt| hunt.mutant.id()).collect();
    for (number, &id) in (1..).zip(&ids) {
        let killers = rows.iter().filter(|row| row.kills.contains_key(id)).count();
        let note = if killers == 0 { styled(BAD, " SURVIVED") } else { styled(FAINT, "") };
        writeln!(out, "  {number:2} {id}{note}")?;
    }
    let column = terminal::width(rows.iter().map(|row| row.claim));
    for unit in [10, 1] {
        let digits = (1..=ids.len())
            .map(|n| if n < unit { " ".into() } else { (n / unit % 10).to_string() });
        writeln!(out, "  {:column$}  {}", "", styled(FAINT, digits.collect::<String>()))?;
    }
    for row in rows {
        let cells = ids.iter().map(|&id| if row.kills.contains_key(id) { 'x' } else { '·' });
        let note = if row.idle { styled(BAD, " KILLS NOTHING") } else { styled(FAINT, "") };
        writeln!(out, "  {:column$}  {}{note}", row.claim, cells.collect::<String>())?;
    }
    out.flush()
}
