//! Finding the rules for stored cases, which are checked against the rules of today.
//!
//! A rule file on the command line comes first. Next is the file that the cases came from, and if
//! that is gone, the copy that was stored with them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use semoracle_engine::catalog::Catalog;
use semoracle_engine::source::RuleSource;
use semoracle_records::campaign::{Contents, campaign_of};
use semoracle_records::corpus::format::CorpusFile;
use semoracle_records::input::{BadInput, Source};
use semoracle_records::results::{RESULTS_FILE, Results};
use semoracle_records::store;

use super::output::note;
use super::scope::{self, Scope};
use crate::RuleFile;

pub struct StoredRules<'s> {
    scope: &'s Scope<'s>,
    /// Many corpus files name one rule file, so each is loaded once. The key is its canonical path.
    loaded: HashMap<PathBuf, Rules<'s>>,
}

/// The catalog for one corpus file or campaign.
#[derive(Clone)]
pub struct Rules<'s> {
    of_command: &'s Catalog,
    own: Option<Rc<Catalog>>,
}

impl Rules<'_> {
    pub fn catalog(&self) -> &Catalog {
        self.own.as_deref().unwrap_or(self.of_command)
    }
}

impl<'s> StoredRules<'s> {
    pub fn new(scope: &'s Scope<'s>) -> StoredRules<'s> {
        StoredRules { scope, loaded: HashMap::new() }
    }

    pub fn of_campaign(&self, contents: &Contents) -> Result<Rules<'s>, BadInput> {
        let wanted = contents.sources.values().filter(|source| !self.is_given(&source.calculus));
        Ok(self.with(wanted.map(of_today).collect::<Result<_, _>>()?))
    }

    /// For the file of a finding, whose rules are those of the campaign around it.
    pub fn of_finding(&self, path: &Path) -> Result<Rules<'s>, BadInput> {
        match campaign_of(path) {
            Some(root) => self.of_campaign(&Contents::read(&root)?),
            None => Ok(self.with(Vec::new())),
        }
    }

    /// For the corpus file at `path`, which holds `source`.
    pub fn of_corpus(&mut self, path: &Path, source: &Source) -> Result<Rules<'s>, BadInput> {
        let file = CorpusFile::parse(source)?;
        let is_covered = file.calculi().all(|calculus| self.is_given(calculus));
        let Some(named) = file.rules.as_ref().filter(|_| !is_covered) else {
            return Ok(self.with(Vec::new()));
        };
        let rules = path.with_file_name(named.get_ref());
        if let Some(canonical) = rules.canonicalize().ok().filter(|path| path.is_file()) {
            if !self.loaded.contains_key(&canonical) {
                let loaded = self.with(vec![scope::read(&rules, &mut |_| ())?]);
                self.loaded.insert(canonical.clone(), loaded);
            }
            return Ok(self.loaded[&canonical].clone());
        }
        let saved = store::read::<Results>(&path.with_file_name(RESULTS_FILE));
        let copies = saved.map(|results| results.sources).unwrap_or_default();
        match copies.iter().find(|copy| file.calculi().any(|calculus| calculus == copy.calculus)) {
            Some(copy) => Ok(self.with(vec![stored_copy(copy)?])),
            None => Err(source.error_with_help(
                named.span(),
                &format!("there is no rule file at {}", rules.display()),
                Some("correct this path, or give the file with --rules FILE"),
            )),
        }
    }

    fn is_given(&self, calculus: &str) -> bool {
        self.scope.rule_files().any(|file| file.name() == calculus)
    }

    fn with(&self, mut files: Vec<RuleFile>) -> Rules<'s> {
        let own = (!files.is_empty()).then(|| {
            files.extend(self.scope.given.iter().cloned());
            Rc::new(self.scope.suite.catalog_with(&files))
        });
        Rules { of_command: self.scope.catalog(), own }
    }
}

fn of_today(stored: &RuleSource) -> Result<RuleFile, BadInput> {
    let Some(path) = stored.path.as_deref().map(Path::new).filter(|path| path.is_file()) else {
        return stored_copy(stored);
    };
    let file = scope::read(path, &mut |_| ())?;
    if file.name() != stored.calculus {
        return stored_copy(stored);
    }
    if !file.source().has_same_rules(stored) {
        note(format_args!("{} has changed since; using it as it is now", path.display()));
    }
    Ok(file)
}

fn stored_copy(stored: &RuleSource) -> Result<RuleFile, BadInput> {
    note(format_args!(
        "{} is not where it was, so its stored copy is used; for another, add --rules FILE",
        stored.name()
    ));
    RuleFile::from_stored(&RuleSource { path: None, ..stored.clone() })
}
