//! The registry of calculi, and finding things in it by name.

use std::process::ExitCode;

use semoracle_generators::Choices;

use super::calculus::Calculus;
use super::claim::ClaimInfo;
use super::family::Family;
use super::subject::Subject;

/// A set of calculi with their corpus: all that the command line works on.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     // Each calculus is added by `.with::<MyCalculus>()`.
///     semoracle::Suite::new("my-checker").main()
/// }
/// ```
pub struct Suite {
    pub(crate) command: &'static str,
    pub(crate) families: Vec<Family>,
    pub(crate) corpus: Vec<(&'static str, &'static str)>,
}

/// One claim of a suite.
#[derive(Clone, Copy)]
pub(crate) struct ClaimRef<'s> {
    pub family: &'s Family,
    pub index: usize,
}

/// One mutant of a suite.
#[derive(Clone, Copy)]
pub(crate) struct MutantRef<'s> {
    pub family: &'s Family,
    pub index: usize,
}

/// A name that matches nothing, as a message that suggests the nearest one.
#[derive(Debug)]
pub(crate) struct UnknownName(pub String);

impl Suite {
    /// An empty suite. `command` is the name of its binary, for help and for commands in reports.
    pub fn new(command: &'static str) -> Suite {
        Suite { command, families: Vec::new(), corpus: Vec::new() }
    }

    /// Adds a calculus.
    #[must_use]
    pub fn with<C: Calculus>(mut self) -> Suite {
        self.families.push(Family::of::<C>());
        self
    }

    /// Adds corpus files, as `(path, text)`, for `replay` to check by default.
    #[must_use]
    pub fn with_corpus(
        mut self,
        files: impl IntoIterator<Item = (&'static str, &'static str)>,
    ) -> Suite {
        self.corpus.extend(files);
        self
    }

    /// Runs the command line of this process.
    pub fn main(&self) -> ExitCode {
        crate::cli::main(self)
    }

    /// Runs a command, as the body of a `#[test]`. Give it a `--seed`, or each run draws a new one.
    ///
    /// # Panics
    ///
    /// With the report, if the command would not exit with status 0.
    ///
    /// ```
    /// # #[cfg(feature = "objects")]
    /// semoracle::built_in().assert(&["check", "objects/theorem-1", "--cases=500", "--seed=1"]);
    /// ```
    #[track_caller]
    pub fn assert(&self, arguments: &[&str]) {
        if let Err(report) = crate::cli::capture(self, arguments) {
            panic!("{} {}\n{report}", self.command, arguments.join(" "));
        }
    }

    pub(crate) fn claims(&self) -> impl Iterator<Item = ClaimRef<'_>> + Clone {
        self.families.iter().flat_map(Family::claim_refs)
    }

    pub(crate) fn mutants(&self) -> impl Iterator<Item = MutantRef<'_>> + Clone {
        self.families.iter().flat_map(|family| {
            (0..family.mutants.len()).map(move |index| MutantRef { family, index })
        })
    }

    pub(crate) fn family(&self, name: &str) -> Result<&Family, UnknownName> {
        find("calculus", name, self.families.iter().map(|family| (family.name.to_owned(), family)))
    }

    pub(crate) fn claim(&self, id: &str) -> Result<ClaimRef<'_>, UnknownName> {
        find("claim", id, self.claims().map(|claim| (claim.info().id.clone(), claim)))
    }

    pub(crate) fn mutant(&self, id: &str) -> Result<MutantRef<'_>, UnknownName> {
        find("mutant", id, self.mutants().map(|mutant| (mutant.id(), mutant)))
    }

    pub(crate) fn select_claims(
        &self,
        patterns: &[String],
    ) -> Result<Vec<ClaimRef<'_>>, UnknownName> {
        let entries =
            self.claims().map(|claim| (claim.family.name, claim.info().id.clone(), claim));
        select("claim", patterns, entries.collect())
    }

    pub(crate) fn select_mutants(
        &self,
        patterns: &[String],
    ) -> Result<Vec<MutantRef<'_>>, UnknownName> {
        let entries = self.mutants().map(|mutant| (mutant.family.name, mutant.id(), mutant));
        select("mutant", patterns, entries.collect())
    }
}

impl Family {
    pub fn claim_refs(&self) -> impl Iterator<Item = ClaimRef<'_>> + Clone {
        (0..self.claims.len()).map(move |index| ClaimRef { family: self, index })
    }

    pub fn draw_claim(&self, choices: &mut Choices<'_>) -> ClaimRef<'_> {
        ClaimRef { family: self, index: choices.below(self.claims.len()) }
    }

    /// The kind of context called `name`, or the default.
    pub fn context_kind(&self, name: Option<&str>) -> Result<&'static str, UnknownName> {
        let kinds = self.context_kinds;
        match kinds.iter().find(|&&kind| name.is_none_or(|name| name == kind)) {
            Some(kind) => Ok(kind),
            None if kinds.is_empty() => {
                Err(UnknownName(format!("`equiv` has no contexts for {}", self.name)))
            }
            None => {
                Err(UnknownName(format!("the contexts of {} are: {}", self.name, kinds.join(", "))))
            }
        }
    }

    pub fn machine(&self, name: &str) -> Result<usize, UnknownName> {
        find("machine", name, self.machines.iter().map(|machine| machine.name.to_owned()).zip(0..))
    }
}

impl<'s> ClaimRef<'s> {
    pub fn info(self) -> &'s ClaimInfo {
        &self.family.claims[self.index]
    }

    /// The claim over the correct machines, or over `mutant` if that is of the same calculus.
    pub fn subject(self, mutant: Option<MutantRef<'_>>) -> Box<dyn Subject> {
        self.family.code.subject(self.index, mutant.and_then(|mutant| mutant.index_in(self.family)))
    }
}

impl MutantRef<'_> {
    pub fn id(self) -> String {
        format!("{}/{}", self.family.prefix, self.name())
    }

    pub fn name(self) -> &'static str {
        self.family.mutants[self.index].name
    }

    pub fn about(self) -> &'static str {
        self.family.mutants[self.index].about
    }

    pub fn index_in(self, family: &Family) -> Option<usize> {
        (self.family.name == family.name).then_some(self.index)
    }
}

fn find<T>(
    what: &str,
    name: &str,
    mut entries: impl Iterator<Item = (String, T)> + Clone,
) -> Result<T, UnknownName> {
    let known = entries.clone().map(|(known, _)| known);
    let found = entries.find(|(known, _)| known == name);
    found.map(|(_, entry)| entry).ok_or_else(|| unknown(what, name, known))
}

/// The entries, given as `(calculus, id, entry)`, that any pattern selects; all if there is none.
///
/// An id selects itself and a calculus its own; any other pattern is a prefix of ids.
fn select<T>(
    what: &str,
    patterns: &[String],
    entries: Vec<(&str, String, T)>,
) -> Result<Vec<T>, UnknownName> {
    let mut selected = vec![patterns.is_empty(); entries.len()];
    for pattern in patterns {
        let is_exact = |(calculus, id, _): &(&str, String, T)| id == pattern || calculus == pattern;
        let any_exact = entries.iter().any(is_exact);
        let matches =
            |entry| if any_exact { is_exact(entry) } else { has_prefix(&entry.1, pattern) };
        if !entries.iter().any(matches) {
            let known =
                entries.iter().flat_map(|(calculus, id, _)| [calculus.to_string(), id.clone()]);
            return Err(unknown(what, pattern, known));
        }
        entries.iter().zip(&mut selected).for_each(|(entry, selected)| *selected |= matches(entry));
    }
    let entries = entries.into_iter().zip(selected);
    Ok(entries.filter_map(|((_, _, entry), selected)| selected.then_some(entry)).collect())
}

fn has_prefix(id: &str, prefix: &str) -> bool {
    const BOUNDARIES: [char; 3] = ['/', '-', '.'];
    let rest = id.strip_prefix(prefix);
    rest.is_some_and(|rest| prefix.ends_with(BOUNDARIES) || rest.starts_with(BOUNDARIES))
}

fn unknown(what: &str, name: &str, known: impl Iterator<Item = String>) -> UnknownName {
    let name = semoracle_machines::clipped(name, 100);
    let typed = name.to_lowercase();
    // People leave out the calculus, so the part after it competes too.
    let distance = |known: &String| {
        let short = known.split_once('/').map_or(known.as_str(), |(_, short)| short);
        strsim::damerau_levenshtein(&typed, known).min(strsim::damerau_levenshtein(&typed, short))
    };
    let hint = known.min_by_key(distance).map(|nearest| format!("; did you mean `{nearest}`?"));
    UnknownName(format!("unknown {what} `{name}`{}", hint.unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(pattern: &str) -> Result<Vec<&'static str>, String> {
        let ids = [
            ("a", "a/lemma-1"),
            ("a", "a/lemma-1.2"),
            ("a", "a/lemma-10"),
            ("a-b", "a-b/lemma-2.1"),
        ];
        let entries = ids.iter().map(|&(calculus, id)| (calculus, id.to_owned(), id)).collect();
        select("claim", &[pattern.to_owned()], entries).map_err(|error| error.0)
    }

    #[test]
    fn an_id_or_a_calculus_selects_only_its_own() {
        assert_eq!(selected("a/lemma-1").unwrap(), ["a/lemma-1"]);
        assert_eq!(selected("a").unwrap().len(), 3);
    }

    #[test]
    fn a_prefix_must_end_at_a_boundary() {
        assert_eq!(selected("a-b/lemma-2").unwrap(), ["a-b/lemma-2.1"]);
        assert_eq!(selected("a/lemma-1.").unwrap(), ["a/lemma-1.2"]);
        assert_eq!(selected("a/lemma").unwrap().len(), 3);
        assert!(selected("a/lem").is_err());
    }

    #[test]
    fn the_nearest_name_is_suggested() {
        assert_eq!(
            selected("lema-10").unwrap_err(),
            "unknown claim `lema-10`; did you mean `a/lemma-10`?"
        );
    }
}
