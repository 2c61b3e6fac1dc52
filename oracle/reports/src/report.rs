//! What all formats show, and in which order.

use semoracle_engine::claim::Standing;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::explanation::Explanation;
use semoracle_engine::flaw::Flaw;
use semoracle_engine::notation::Syntax;
use semoracle_engine::source::RuleSource;
use semoracle_records::campaign::Contents;
use semoracle_records::campaign::gaps::Gap;
use semoracle_records::results::background::{Background, CalculusBackground, ClaimBackground};
use semoracle_records::results::{ClaimResult, Results};

use crate::alignment::Alignment;

pub struct Report<'r> {
    pub results: &'r Results,
    pub campaign: Option<&'r Contents>,
    /// What the campaign has not done.
    pub gaps: &'r [Gap],
    pub background: Background<'r>,
}

/// The results of the calculi of one paper, or of one calculus that has none.
pub(crate) struct Paper<'r> {
    /// The authors, or what the calculus is about.
    pub byline: &'r str,
    pub title: &'r str,
    pub claims: Vec<&'r ClaimResult>,
}

/// The part of a report that shows one counterexample.
pub(crate) struct Section<'r> {
    pub result: &'r ClaimResult,
    pub counterexample: &'r Counterexample,
    /// Unique in the report.
    pub anchor: String,
    /// Absent if the calculus is not known.
    pub syntax: Option<&'r dyn Syntax>,
    pub repair: Option<Repair<'r>>,
    pub traces: Option<Alignment>,
}

pub(crate) struct Repair<'r> {
    pub id: &'r str,
    pub statement: &'r str,
    /// Absent if this run left it out.
    pub result: Option<&'r ClaimResult>,
}

impl<'r> Report<'r> {
    /// A campaign may not have got far with a claim yet, and that is no fault.
    pub(crate) fn is_pending(&self, result: &ClaimResult) -> bool {
        self.campaign.is_some() && !result.as_expected && result.verdict != Standing::Refuted
    }

    pub(crate) fn is_surprise(&self, result: &ClaimResult) -> bool {
        !result.as_expected && !self.is_pending(result)
    }

    pub(crate) fn fails_as_printed(&self, result: &ClaimResult) -> bool {
        result.as_expected && self.claim(result).is_some_and(|claim| claim.is_as_printed)
    }

    pub(crate) fn verdict(&self, result: &ClaimResult) -> &'static str {
        match result.shown_flaw() {
            Some(flaw) => flaw.grade.name(),
            None if self.is_pending(result) => "too few cases so far",
            None => result.verdict_in_words(),
        }
    }

    /// How the results came about, in one line.
    pub(crate) fn provenance(&self) -> String {
        let Results { seed, strategy, mutant, .. } = self.results;
        let command = self.background.command;
        let kind = if self.campaign.is_some() { "campaign" } else { "check" };
        let planted = mutant.as_ref().map(|id| format!(", with the bug {id} planted"));
        let planted = planted.unwrap_or_default();
        let files: Vec<_> = self.results.sources.iter().map(RuleSource::name).collect();
        let of = if files.is_empty() { String::new() } else { format!(" of {}", files.join(", ")) };
        format!("{command} {kind}{of}, seed {seed}, {strategy} search{planted}")
    }

    pub(crate) fn has_any_paper(&self) -> bool {
        self.background.calculi.iter().any(|calculus| calculus.paper.is_some())
    }

    /// The statement of a rule file's claim is its author's own.
    pub(crate) fn is_paraphrase(&self, result: &ClaimResult) -> bool {
        let is_own = self.results.sources.iter().any(|source| source.calculus == result.calculus);
        !is_own && !result.claim.citation.is_empty()
    }

    pub(crate) fn syntax(&self, calculus: &str) -> Option<&'r dyn Syntax> {
        self.calculus(calculus).map(|calculus| calculus.syntax)
    }

    fn calculus(&self, name: &str) -> Option<&CalculusBackground<'r>> {
        self.background.calculi.iter().find(|calculus| calculus.name == name)
    }

    fn claim(&self, result: &ClaimResult) -> Option<&ClaimBackground<'r>> {
        self.background.claims.get(&result.claim.id)
    }

    pub(crate) fn papers(&self) -> Vec<Paper<'r>> {
        let mut papers: Vec<Paper<'r>> = Vec::new();
        for result in &self.results.claims {
            let calculus = self.calculus(&result.calculus);
            let (byline, title) = match calculus.and_then(|calculus| calculus.paper) {
                Some(paper) => (paper.authors.as_str(), paper.title.as_str()),
                None => (calculus.map_or("", |calculus| calculus.about), result.calculus.as_str()),
            };
            match papers.iter_mut().find(|paper| paper.title == title) {
                Some(paper) => paper.claims.push(result),
                None => papers.push(Paper { byline, title, claims: vec![result] }),
            }
        }
        papers
    }

    /// One for each counterexample. Surprises come first, and then the errors.
    pub(crate) fn sections(&self) -> Vec<Section<'r>> {
        let mut sections = Vec::new();
        for result in &self.results.claims {
            for (number, counterexample) in (1..).zip(result.counterexamples(self.campaign)) {
                let traces = self.claim(result).and_then(|c| c.traces.get(&counterexample.text));
                sections.push(Section {
                    result,
                    counterexample,
                    anchor: format!("{}-case-{number}", result.claim.id),
                    syntax: self.syntax(&result.calculus),
                    repair: self.repair(result),
                    traces: traces.and_then(|traces| {
                        Alignment::of(traces.clone(), &counterexample.explanation)
                    }),
                });
            }
        }
        sections.sort_by_key(|section| section.result.rank());
        sections
    }

    fn repair(&self, result: &ClaimResult) -> Option<Repair<'r>> {
        let repair = self.claim(result)?.repair.as_ref()?;
        let result = self.results.claims.iter().find(|result| result.claim.id == repair.id);
        Some(Repair { id: repair.id, statement: repair.statement, result })
    }
}

/// What a reader must know besides the case: that it needs earlier programs, or may not be small.
pub(crate) fn caveats(counterexample: &Counterexample) -> Vec<String> {
    let mut caveats = earlier_programs(&counterexample.explanation);
    if counterexample.is_cut_short {
        caveats
            .push("shrinking was cut short, so a smaller case may exist; see --shrink-time".into());
    }
    caveats
}

pub(crate) fn earlier_programs(why: &Explanation) -> Vec<String> {
    const MOST_SHOWN: usize = 20;
    if let Some((program, times)) = why.repeated() {
        return vec![format!("after this program, {times} times: {program}")];
    }
    let mut lines: Vec<_> =
        why.after.iter().take(MOST_SHOWN).map(|p| format!("after: {p}")).collect();
    if why.after.len() > MOST_SHOWN {
        lines.push(format!("and after {} more programs", why.after.len() - MOST_SHOWN));
    }
    lines
}

/// What a grade means, and how the flaw came to light.
pub(crate) fn grade_in_words(flaw: &Flaw) -> String {
    format!("{} ({}), {}", flaw.grade, flaw.grade.meaning(), flaw.origin.in_words())
}

impl Paper<'_> {
    /// A citation less this paper's name.
    pub fn place<'c>(&self, citation: &'c str) -> &'c str {
        // The name of a calculus is often part of its file's name.
        let rest = citation.split_once(self.title).map(|(_, rest)| rest);
        let rest = rest.filter(|rest| rest.is_empty() || rest.starts_with([',', ' ']));
        rest.map_or(citation, |rest| rest.trim_start_matches(", "))
    }
}

impl Repair<'_> {
    pub fn standing(&self) -> String {
        match self.result {
            None => "not part of this run".to_owned(),
            Some(result) if result.verdict == Standing::Holds => {
                format!("no counterexample in {} cases", indicatif::HumanCount(result.cases))
            }
            Some(result) => result.verdict_in_words().to_owned(),
        }
    }
}
