//! A calculus as a value, whether it was made from a Rust type or at run time.

use std::sync::Arc;

use semoracle_kernel::RuleSet;

use crate::claim::ClaimInfo;
use crate::lookup::{UnknownName, find};
use crate::property::AnyProperty;
use crate::semantics::AnySemantics;
use crate::source::RuleSource;

/// Everything about one calculus.
pub struct AnyCalculus {
    pub name: String,
    pub about: String,
    pub paper: Option<Paper>,
    /// The correct machines.
    pub semantics: Arc<dyn AnySemantics>,
    pub claims: Vec<AnyClaim>,
    pub mutants: Vec<AnyMutant>,
    /// The rules whose coverage is reported.
    pub rule_sets: Vec<&'static RuleSet>,
    pub flags: Vec<Flag>,
    /// The first is the default. Empty if `equiv` does not apply.
    pub context_kinds: Vec<String>,
    pub has_stepper: bool,
    pub has_space: bool,
    /// A program whose space reports plot.
    pub space_example: Option<String>,
    /// The rule file that it was loaded from.
    pub source: Option<RuleSource>,
}

#[derive(Clone)]
pub struct Paper {
    pub authors: String,
    pub title: String,
}

pub struct AnyClaim {
    pub info: ClaimInfo,
    /// What it tests of the correct machines, or of the mutant with this index.
    pub property: Box<dyn Fn(Option<usize>) -> Box<dyn AnyProperty> + Send + Sync>,
}

/// The machines with one planted bug.
pub struct AnyMutant {
    pub id: String,
    /// The id, less its calculus.
    pub name: String,
    pub about: String,
    /// The machine or translation that has the bug.
    pub part: String,
    pub semantics: Arc<dyn AnySemantics>,
}

/// A flag that stands for a clause at the end of a program, so that the text alone says it all.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Flag {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub about: &'static str,
    #[doc(hidden)]
    pub clause: &'static str,
}

impl Flag {
    /// `--name` adds `clause`. If that has a `•`, the flag takes a value to put there, and may repeat.
    pub const fn new(name: &'static str, about: &'static str, clause: &'static str) -> Flag {
        Flag { name, about, clause }
    }
}

impl AnyCalculus {
    /// A calculus with these machines, and nothing else so far.
    pub fn new(name: &str, about: &str, semantics: Arc<dyn AnySemantics>) -> AnyCalculus {
        AnyCalculus {
            name: name.to_owned(),
            about: about.to_owned(),
            paper: None,
            semantics,
            claims: Vec::new(),
            mutants: Vec::new(),
            rule_sets: Vec::new(),
            flags: Vec::new(),
            context_kinds: Vec::new(),
            has_stepper: false,
            has_space: false,
            space_example: None,
            source: None,
        }
    }

    /// The kind of context called `name`, or the default.
    pub fn context_kind(&self, name: Option<&str>) -> Result<&str, UnknownName> {
        let kinds = &self.context_kinds;
        match kinds.iter().find(|&kind| name.is_none_or(|name| name == kind)) {
            Some(kind) => Ok(kind),
            None if kinds.is_empty() => Err(UnknownName(format!(
                "`equiv` has no contexts for {}; a rule file gets them by an `observer`",
                self.name
            ))),
            None => {
                Err(UnknownName(format!("the contexts of {} are: {}", self.name, kinds.join(", "))))
            }
        }
    }

    /// The index of the machine called `name`.
    pub fn machine(&self, name: &str) -> Result<usize, UnknownName> {
        let names = self.semantics.machines().iter().map(|machine| machine.name.as_str());
        find("machine", name, names.zip(0..))
    }
}
