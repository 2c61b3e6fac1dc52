//! Rule files: a calculus as the figures of a paper, in one text.
//!
//! A file is cut into [declarations](document). These give a [signature](signature), which says how
//! terms are written, and from that comes a [parser](parse). With it the rules are [lowered](lower) to a
//! model of `semoracle-rules`, which compiles and tests them. `docs/rule-files.md` has the language.

mod ambiguity;
mod concrete;
mod document;
mod figures;
mod load;
mod lower;
mod parse;
mod print;
mod signature;
mod text;

use std::ops::Range;
use std::sync::Arc;

use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::derivation::Derivation;
use semoracle_kernel::{Limit, SyntaxError};
use semoracle_rules::claims::{self, Mutant, Rules};
pub use semoracle_rules::claims::{Solution, Solutions};
use semoracle_rules::model::{Fault, Goal};
use semoracle_rules::roomy;

use text::lexer::Words;

/// The steps of each premise of an example.
const EXAMPLE_FUEL: u64 = 200_000;

/// No more problems than this are reported at once.
const MOST_PROBLEMS: usize = 20;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Problem {
    /// An index of the files.
    pub file: usize,
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

#[derive(Debug)]
pub struct Refused {
    pub files: Vec<SourceFile>,
    pub problems: Vec<Problem>,
}

/// Given the name of a file and the path after its `extends`, it gives that file or says why not.
pub type Open<'o> = &'o mut dyn FnMut(&str, &str) -> Result<SourceFile, String>;

#[derive(Clone)]
pub struct RuleFile {
    files: Arc<[SourceFile]>,
    warnings: Arc<[Problem]>,
    loaded: Arc<Loaded>,
}

struct Loaded {
    name: String,
    about: String,
    parser: Arc<parse::Parser>,
    rules: Arc<Rules>,
    mutants: Vec<Mutant>,
    examples: Vec<Goal>,
}

/// One premise of an `example`.
pub struct Example {
    pub file: usize,
    pub span: Range<usize>,
    pub text: String,
    pub truth: Truth,
    pub why: Vec<Derivation>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    Holds,
    Fails,
    Unknown(Limit),
}

/// In the order of the text, each once.
fn problems(mut faults: Vec<Fault>) -> Vec<Problem> {
    faults.sort_by_key(|fault| (fault.span.file, fault.span.bytes.start));
    faults.dedup();
    let problem = |Fault { span, message, help }| Problem {
        file: span.file,
        span: span.bytes,
        message,
        help,
    };
    faults.into_iter().take(MOST_PROBLEMS).map(problem).collect()
}

pub fn load(main: SourceFile, open: Open<'_>) -> Result<RuleFile, Refused> {
    let mut files = vec![main];
    let plain = load::gather(&mut files, open).map_err(|fault| vec![fault]);
    match plain.and_then(|plain| roomy(|| load::load(&files, &plain))) {
        Ok((loaded, warnings)) => Ok(RuleFile {
            files: files.into(),
            warnings: problems(warnings).into(),
            loaded: Arc::new(loaded),
        }),
        Err(faults) => Err(Refused { files, problems: problems(faults) }),
    }
}

impl RuleFile {
    pub fn name(&self) -> &str {
        &self.loaded.name
    }

    /// The file itself, and then what it extends.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    pub fn calculus(&self) -> AnyCalculus {
        let Loaded { name, about, rules, mutants, .. } = &*self.loaded;
        claims::calculus(name, about, rules, mutants)
    }

    /// Runs each premise of each example.
    pub fn examples(&self) -> Vec<Example> {
        let goals = &self.loaded.examples;
        let example = |(goal, found): (&Goal, Solutions)| {
            let premise = goal.premises.first()?;
            let truth = match found.cut_short {
                _ if !found.solutions.is_empty() => Truth::Holds,
                Some(limit) => Truth::Unknown(limit),
                None => Truth::Fails,
            };
            Some(Example {
                file: premise.span.file,
                span: premise.span.bytes.clone(),
                text: premise.text.clone(),
                truth,
                why: found.why,
            })
        };
        goals
            .iter()
            .zip(roomy(|| self.loaded.rules.solve(goals, EXAMPLE_FUEL, false)))
            .filter_map(example)
            .collect()
    }

    /// Solves premises whose words are names, but for metavariables of other sorts and those after `?`.
    pub fn query(&self, text: &str, fuel: u64) -> Result<Solutions, SyntaxError> {
        let plain = text::without_comments(text);
        let read = |words| {
            let mut faults = Vec::new();
            let mut scope = lower::Scope::new(&self.loaded.parser, words);
            let premises = scope.premises(text::Text::whole(0, &plain), &mut faults);
            let goals = [Goal { variables: scope.finish([], &premises), premises }];
            faults.extend(if faults.is_empty() {
                self.loaded.rules.faults_of(&goals)
            } else {
                Vec::new()
            });
            faults.into_iter().next().map_or(Ok(goals), Err)
        };
        if plain.trim().is_empty() {
            return Err(SyntaxError::new(0..0, "expected a judgment"));
        }
        roomy(|| {
            let goals = read(Words::Unknowns)
                .or_else(|_| read(Words::NamesOrUnknowns))
                .map_err(concrete::syntax_error)?;
            Ok(self.loaded.rules.solve(&goals, fuel, true).remove(0))
        })
    }
}
