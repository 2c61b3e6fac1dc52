//! The calculi that one command knows: those of the suite, and the rule files that it is given.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use semoracle_engine::catalog::Catalog;
use semoracle_engine::source::RuleSource;
use semoracle_records::input::BadInput;

use super::output::{note, warn};
use crate::{RuleFile, Suite};

const FLAG: &str = "rule-files";

/// Adds `--rules` before and after each command. A global flag would keep only one of the two.
pub fn declare(cli: Command) -> Command {
    let flag = Arg::new(FLAG)
        .long("rules")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .action(ArgAction::Append)
        .display_order(99)
        .help_heading(None)
        .help("Load this rule file, so that its ids can be named; may repeat");
    // A calculus may have declared a flag of this name.
    let is_taken =
        |command: &Command| command.get_arguments().any(|arg| arg.get_long() == Some("rules"));
    let add =
        |command: Command| if is_taken(&command) { command } else { command.arg(flag.clone()) };
    add(cli.mut_subcommands(add))
}

/// The values of `--rules`.
pub fn flagged(matches: &ArgMatches) -> Vec<PathBuf> {
    let levels = std::iter::once(matches).chain(matches.subcommand().map(|(_, inner)| inner));
    let values = levels.filter_map(|level| level.try_get_many::<PathBuf>(FLAG).ok().flatten());
    values.flatten().cloned().collect()
}

pub fn is_rule_file(path: impl AsRef<Path>) -> bool {
    path.as_ref().extension().is_some_and(|end| end.eq_ignore_ascii_case("sem"))
}

pub struct Scope<'s> {
    pub suite: &'s Suite,
    /// The rule files on the command line.
    pub given: Vec<RuleFile>,
    /// Absent if there are none.
    extended: Option<Catalog>,
}

impl<'s> Scope<'s> {
    /// Loads `paths`, and each of `names` that is a path, which it replaces by the name of that calculus.
    pub fn load(
        suite: &'s Suite,
        paths: &[PathBuf],
        mut names: Vec<&mut String>,
        on_read: &mut dyn FnMut(&Path),
    ) -> Result<Scope<'s>, BadInput> {
        let mut loader =
            Loader { tried: Vec::new(), files: Vec::new(), errors: Vec::new(), on_read };
        for path in paths {
            loader.load(path);
        }
        for name in &mut names {
            if is_rule_file(&**name)
                && !is_known(&suite.catalog, name)
                && let Some(calculus) = loader.load(Path::new(name))
            {
                **name = calculus;
            }
        }
        if !loader.errors.is_empty() {
            return Err(BadInput(loader.errors.join("\n\n")));
        }
        let given = loader.files;
        let extended = (!given.is_empty()).then(|| suite.catalog_with(&given));
        let scope = Scope { suite, given, extended };
        let lacks_ending = |name: &&&mut String| {
            Path::new(&format!("{name}.sem")).is_file() && !is_known(scope.catalog(), name)
        };
        match names.iter().find(lacks_ending) {
            Some(name) => Err(BadInput::new(format!(
                "unknown calculus `{name}`; did you mean the file `{name}.sem`?"
            ))),
            None => Ok(scope),
        }
    }

    pub fn catalog(&self) -> &Catalog {
        self.extended.as_ref().unwrap_or(&self.suite.catalog)
    }

    /// Those that are given, and those of the suite that these do not shadow.
    pub fn rule_files(&self) -> impl Iterator<Item = &RuleFile> {
        let is_free = |own: &&RuleFile| self.given.iter().all(|file| file.name() != own.name());
        self.given.iter().chain(self.suite.rule_files.iter().filter(is_free))
    }

    pub fn rule_file(&self, name: &str) -> Result<&RuleFile, BadInput> {
        self.rule_files().find(|file| file.name() == name).ok_or_else(|| {
            let built_in =
                if self.catalog().calculus(name).is_ok() { "is built in, and " } else { "" };
            BadInput::new(format!(
                "`{name}` {built_in}is no rule file; give a path that ends in .sem"
            ))
        })
    }

    /// No pattern stands for the rule files that are given, if there are any.
    pub fn patterns(&self, typed: &[String]) -> Vec<String> {
        match typed {
            [] => self.given.iter().map(|file| file.name().to_owned()).collect(),
            _ => typed.to_vec(),
        }
    }

    /// The calculi that stored results are of, whatever has become of their files.
    pub fn as_stored<'r>(&self, sources: impl IntoIterator<Item = &'r RuleSource>) -> Catalog {
        let mut files = Vec::new();
        let mut unloadable = Vec::new();
        for source in sources {
            let loaded = self.rule_files().find(|file| file.source() == source).cloned();
            match loaded.map_or_else(|| RuleFile::from_stored(source), Ok) {
                Ok(file) => files.push(file),
                Err(error) => {
                    warn(format_args!(
                        "the stored copy of {} does not load, so there are no traces or rule counts",
                        source.name()
                    ));
                    note(error.0);
                    unloadable.push(&source.calculus);
                }
            }
        }
        let mut catalog = self.suite.catalog_with(&files);
        catalog.calculi.retain(|calculus| !unloadable.contains(&&calculus.name));
        catalog
    }
}

fn is_known(catalog: &Catalog, pattern: &String) -> bool {
    let patterns = std::slice::from_ref(pattern);
    catalog.select_claims(patterns).is_ok() || catalog.select_mutants(patterns).is_ok()
}

/// Reads a rule file, and shows its warnings.
pub fn read(path: &Path, on_read: &mut dyn FnMut(&Path)) -> Result<RuleFile, BadInput> {
    let file = RuleFile::from_disk(path, on_read)?;
    for warning in file.styled_warnings() {
        note(format_args!("{warning}\n"));
    }
    Ok(file)
}

/// Goes on after an error, so that the problems of all files are shown at once.
struct Loader<'l> {
    /// Each file by its canonical path, with its calculus if it loaded.
    tried: Vec<(PathBuf, Option<String>)>,
    files: Vec<RuleFile>,
    errors: Vec<String>,
    on_read: &'l mut dyn FnMut(&Path),
}

impl Loader<'_> {
    /// Gives the name of the calculus.
    fn load(&mut self, path: &Path) -> Option<String> {
        let canonical = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some((_, name)) = self.tried.iter().find(|(tried, _)| *tried == canonical) {
            return name.clone();
        }
        let name = self.add(path).map_err(|error| self.errors.push(error.0)).ok();
        self.tried.push((canonical, name.clone()));
        name
    }

    fn add(&mut self, path: &Path) -> Result<String, BadInput> {
        let file = read(path, self.on_read)?;
        let name = file.name().to_owned();
        if let Some(other) = self.files.iter().find(|other| other.name() == name) {
            return Err(BadInput::new(format!(
                "{} and {} both define the calculus {name}; give one of them another name",
                other.source().name(),
                file.source().name(),
            )));
        }
        self.files.push(file);
        Ok(name)
    }
}
