//! Results as documents.

mod alignment;
pub mod dot;
pub mod html;
pub mod junit;
pub mod latex;
pub mod markdown;
mod notation;
mod redex;

use semoracle_machines::{Lab, Lexicon, Limits, Trace};

use crate::campaign::Contents;
use crate::engine::claim::Standing;
use crate::engine::counterexample::Counterexample;
use crate::engine::family::{Family, RunRequest};
use crate::engine::peer::PEER_FUEL;
use crate::engine::suite::Suite;
use crate::results::{ClaimResult, Results};
use alignment::Alignment;

/// The endings of the ids of claims that are false, and whose plain id is the repair.
const FLAWS: [&str; 2] = ["-as-printed", "-naive"];

pub struct Report<'r> {
    pub suite: &'r Suite,
    pub results: &'r Results,
    pub campaign: Option<&'r Contents>,
}

/// The results of the calculi of one paper.
struct Paper<'r> {
    authors: &'r str,
    title: &'r str,
    claims: Vec<&'r ClaimResult>,
}

/// A counterexample with all that a reader needs.
struct Exhibit<'r> {
    result: &'r ClaimResult,
    found: &'r Counterexample,
    /// Unique in the report.
    anchor: String,
    lexicon: Lexicon,
    repair: Option<Repair<'r>>,
    traces: Option<Alignment>,
}

struct Repair<'r> {
    id: &'r str,
    statement: &'r str,
    /// Absent if this run left it out.
    result: Option<&'r ClaimResult>,
}

impl<'r> Report<'r> {
    /// A campaign may not have got far with a claim yet, and that is no fault.
    fn is_pending(&self, result: &ClaimResult) -> bool {
        self.campaign.is_some() && !result.as_expected && result.verdict != Standing::Refuted
    }

    fn is_surprise(&self, result: &ClaimResult) -> bool {
        !result.as_expected && !self.is_pending(result)
    }

    fn verdict(&self, result: &ClaimResult) -> &'static str {
        if self.is_pending(result) { "too few cases so far" } else { result.verdict_in_words() }
    }

    /// How the results came about, in one line.
    fn provenance(&self) -> String {
        let Results { seed, strategy, mutant, .. } = self.results;
        let kind = if self.campaign.is_some() { "campaign" } else { "check" };
        let planted = mutant.iter().map(|id| format!(", with the bug {id} planted"));
        let (command, planted) = (self.suite.command, planted.collect::<String>());
        format!("{command} {kind}, seed {seed}, {strategy} search{planted}")
    }

    fn family(&self, result: &ClaimResult) -> Option<&'r Family> {
        self.suite.family(&result.calculus).ok()
    }

    fn papers(&self) -> Vec<Paper<'r>> {
        let mut papers: Vec<Paper<'r>> = Vec::new();
        for result in &self.results.claims {
            let paper = self.family(result).map(|family| family.paper).filter(|p| !p.1.is_empty());
            let (authors, title) = paper.unwrap_or(("", &result.calculus));
            match papers.iter_mut().find(|paper| paper.title == title) {
                Some(paper) => paper.claims.push(result),
                None => papers.push(Paper { authors, title, claims: vec![result] }),
            }
        }
        papers
    }

    /// Surprises come first. A campaign may have several counterexamples to one claim.
    fn exhibits(&self) -> Vec<Exhibit<'r>> {
        let mut exhibits = Vec::new();
        for result in &self.results.claims {
            let Some(first) = &result.counterexample else { continue };
            let stored = self.campaign.into_iter().flat_map(|contents| contents.findings.values());
            let others = stored.filter(|f| f.claim == result.claim.id).map(|f| &f.counterexample);
            let others = others.filter(|other| other.explanation.kind != first.explanation.kind);
            exhibits.extend((1..).zip(std::iter::once(first).chain(others)).map(
                |(number, found)| Exhibit {
                    result,
                    found,
                    anchor: format!("{}-case-{number}", result.claim.id),
                    lexicon: self.family(result).map_or(Lexicon::new(&[]), |family| family.lexicon),
                    repair: self.repair(result),
                    traces: Alignment::of(self.traces(result, found), &found.explanation),
                },
            ));
        }
        exhibits.sort_by_key(|exhibit| exhibit.result.as_expected);
        exhibits
    }

    fn repair(&self, result: &ClaimResult) -> Option<Repair<'r>> {
        let id = FLAWS.iter().find_map(|flaw| result.claim.id.strip_suffix(flaw))?;
        let info = self.suite.claims().map(|claim| claim.info()).find(|info| info.id == id)?;
        let change = self.family(result)?.repairs.iter().find(|repair| repair.0 == id);
        let result = self.results.claims.iter().find(|result| result.claim.id == id);
        Some(Repair {
            id: &info.id,
            statement: change.map_or(&info.statement, |repair| repair.1),
            result,
        })
    }

    /// The runs that the claim makes of its case; or, if it makes none, those of `run`.
    fn traces(&self, result: &ClaimResult, found: &Counterexample) -> Vec<Trace> {
        let lab = Lab::tracing(Limits::SEARCH);
        let mutant = self.results.mutant.as_ref().and_then(|id| self.suite.mutant(id).ok());
        let claim = self.suite.claims().find(|claim| claim.info().id == result.claim.id);
        claim.into_iter().for_each(|claim| _ = claim.subject(mutant).try_text(&lab, &found.text));
        let mut traces = lab.take_traces();
        if traces.iter().all(|trace| trace.steps.is_empty())
            && let Some(family) = self.family(result)
        {
            let mutant = mutant.and_then(|mutant| mutant.index_in(family));
            let request = RunRequest { machine: Some(0), mutant, fuel: PEER_FUEL };
            traces =
                family.code.execute(&lab, &found.text, request).map_or(traces, |run| run.traces);
        }
        traces
    }
}

impl Paper<'_> {
    /// A citation less this paper's name.
    fn place<'c>(&self, citation: &'c str) -> &'c str {
        citation.split_once(self.title).map_or(citation, |(_, rest)| rest.trim_start_matches(", "))
    }
}

impl Repair<'_> {
    fn standing(&self) -> String {
        match self.result {
            None => "not part of this run".to_owned(),
            Some(result) if result.verdict == Standing::Holds => {
                format!("no counterexample in {} cases", indicatif::HumanCount(result.cases))
            }
            Some(result) => result.verdict_in_words().to_owned(),
        }
    }
}

fn fails_as_printed(result: &ClaimResult) -> bool {
    result.as_expected && result.claim.id.ends_with(FLAWS[0])
}
