//! What reports show beside stored results. It is gathered from the calculi of today, so that a
//! report only has to lay out data.

use std::collections::HashMap;

use semoracle_engine::calculus::{AnyCalculus, Paper};
use semoracle_engine::catalog::{Catalog, MutantRef};
use semoracle_engine::execution::RunRequest;
use semoracle_engine::notation::Syntax;
use semoracle_engine::semantics::SpaceSeries;
use semoracle_engine::typed::conventions;
use semoracle_kernel::{Lab, Limits, Trace};

use super::{ClaimResult, Results};
use crate::campaign::Contents;

const PLOTTED_STEPS: u64 = 200;
const TRACED_STEPS: u64 = 1_000;

pub struct Background<'c> {
    /// The name of the binary.
    pub command: &'c str,
    /// Each calculus of the results that is known today.
    pub calculi: Vec<CalculusBackground<'c>>,
    /// By id, each claim of the results.
    pub claims: HashMap<String, ClaimBackground<'c>>,
}

pub struct CalculusBackground<'c> {
    pub name: &'c str,
    pub about: &'c str,
    pub paper: Option<&'c Paper>,
    pub syntax: &'c dyn Syntax,
    /// A program, and the space that each machine takes on it.
    pub space: Option<(&'c str, Vec<SpaceSeries>)>,
}

pub struct ClaimBackground<'c> {
    pub is_as_printed: bool,
    pub repair: Option<RepairBackground<'c>>,
    /// By the text of each counterexample, the runs that show it.
    pub traces: HashMap<String, Vec<Trace>>,
}

pub struct RepairBackground<'c> {
    /// The id of the repaired claim.
    pub id: &'c str,
    pub statement: &'c str,
}

impl<'c> Background<'c> {
    pub fn gather(catalog: &'c Catalog, results: &Results, campaign: Option<&Contents>) -> Self {
        let mutant = results.mutant.as_ref().and_then(|id| catalog.mutant(id).ok());
        let calculi = catalog.calculi.iter().filter(|calculus| results.is_about(&calculus.name));
        let mut claims = HashMap::new();
        for result in &results.claims {
            let mut claim = ClaimBackground::of(catalog, &result.claim.id);
            for counterexample in result.counterexamples(campaign) {
                let text = &counterexample.text;
                claim.traces.insert(text.clone(), traces(catalog, mutant, result, text));
            }
            claims.insert(result.claim.id.clone(), claim);
        }
        Background {
            command: &catalog.command,
            calculi: calculi.map(|calculus| CalculusBackground::of(calculus, mutant)).collect(),
            claims,
        }
    }
}

impl<'c> CalculusBackground<'c> {
    fn of(calculus: &'c AnyCalculus, mutant: Option<MutantRef<'_>>) -> Self {
        let space = calculus.space_example.as_deref().and_then(|program| {
            let lab = Lab::new(Limits::RUN);
            let series = calculus.semantics_with(mutant).space(&lab, program, PLOTTED_STEPS);
            Some((program, series.ok()?))
        });
        CalculusBackground {
            name: &calculus.name,
            about: &calculus.about,
            paper: calculus.paper.as_ref(),
            syntax: calculus.semantics.notation(),
            space,
        }
    }
}

impl<'c> ClaimBackground<'c> {
    fn of(catalog: &'c Catalog, id: &str) -> Self {
        let info = catalog.claim(id).ok().map(|claim| claim.info());
        let repair = info.and_then(|info| info.repair.as_ref()).and_then(|repair| {
            let repaired = catalog.claim(&repair.claim).ok()?.info();
            let statement = repair.change.as_ref().unwrap_or(&repaired.statement);
            Some(RepairBackground { id: &repaired.id, statement })
        });
        ClaimBackground {
            // Stored results do not say, and may be of a claim that this program does not have.
            is_as_printed: info.map_or(conventions::is_as_printed(id), |info| info.is_as_printed),
            repair,
            traces: HashMap::new(),
        }
    }
}

/// The runs that the claim makes of its case; or, if it makes none, that of the defining machine.
fn traces(
    catalog: &Catalog,
    mutant: Option<MutantRef<'_>>,
    result: &ClaimResult,
    text: &str,
) -> Vec<Trace> {
    let lab = Lab::tracing(Limits::SEARCH);
    if let Ok(claim) = catalog.claim(&result.claim.id) {
        _ = claim.property(mutant).try_text(&lab, text);
    }
    let traces = lab.take_traces();
    let request = RunRequest { machine: Some(0), fuel: TRACED_STEPS };
    if traces.iter().all(|trace| trace.steps.is_empty())
        && let Ok(calculus) = catalog.runnable(&result.calculus)
        && let Ok(execution) = calculus.semantics_with(mutant).execute(&lab, text, request)
    {
        return execution.traces;
    }
    traces
}
