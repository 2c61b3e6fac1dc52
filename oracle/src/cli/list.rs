//! `list`: what there is.

use std::ffi::OsStr;
use std::io::Write;

use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command, ValueEnum};
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::Standing;
use semoracle_reports::terminal::{self, HEADING, styled};
use serde_json::{Map, Value, json};

use super::Status;
use super::output::Output;
use super::scope::{Scope, is_rule_file};
use crate::RuleFile;

/// List the calculi, machines, claims or mutants
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle list
  semoracle list claims --json
  semoracle list mutants lambda.sem")]
pub struct List {
    /// What to list, and of which rule files [default: everything]
    #[arg(value_parser = WordParser)]
    what: Vec<Word>,
}

#[derive(Clone)]
enum Word {
    Topic(Topic),
    RuleFile(String),
}

/// Takes a path too, but offers and suggests only topics.
#[derive(Clone)]
struct WordParser;

impl TypedValueParser for WordParser {
    type Value = Word;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        word: &OsStr,
    ) -> Result<Word, clap::Error> {
        match word.to_str().filter(|word| is_rule_file(word)) {
            Some(path) => Ok(Word::RuleFile(path.to_owned())),
            None => EnumValueParser::new().parse_ref(command, arg, word).map(Word::Topic),
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Topic::value_variants().iter().filter_map(Topic::to_possible_value)))
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Topic {
    Calculi,
    Machines,
    Claims,
    Mutants,
}

struct Entry {
    name: String,
    about: String,
    json: Value,
}

impl List {
    pub fn calculi(&mut self) -> Vec<&mut String> {
        let paths = self.what.iter_mut().filter_map(|word| match word {
            Word::RuleFile(path) => Some(path),
            Word::Topic(_) => None,
        });
        paths.collect()
    }

    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let calculi = scope.given.iter().map(RuleFile::calculus).collect();
        let given = Catalog { command: String::new(), calculi };
        let catalog = if scope.given.is_empty() { scope.catalog() } else { &given };
        let is_asked = |topic: &Topic| {
            self.what.iter().any(|word| matches!(word, Word::Topic(own) if own == topic))
        };
        let mut topics = Topic::value_variants().to_vec();
        if topics.iter().any(is_asked) {
            topics.retain(is_asked);
        }
        let has_headings = topics.len() > 1;
        let mut document = Map::new();
        for topic in topics {
            let (title, entries) = entries(catalog, topic);
            let indent = if has_headings { "  " } else { "" };
            if has_headings {
                writeln!(
                    out,
                    "{}{}",
                    if document.is_empty() { "" } else { "\n" },
                    styled(HEADING, title)
                )?;
            }
            let column = terminal::width(entries.iter().map(|entry| entry.name.as_str()));
            for Entry { name, about, .. } in &entries {
                writeln!(out, "{indent}{name:column$}  {about}")?;
            }
            document
                .insert(title.to_owned(), entries.into_iter().map(|entry| entry.json).collect());
        }
        out.json(&document)?;
        Ok(true)
    }
}

fn entries(catalog: &Catalog, topic: Topic) -> (&'static str, Vec<Entry>) {
    let entry = |calculus: &str, name: &str, id: &str, about: &str| Entry {
        json: json!({"id": id, "calculus": calculus, "name": name, "about": about}),
        name: id.to_owned(),
        about: about.to_owned(),
    };
    match topic {
        Topic::Calculi => {
            let entries =
                catalog.calculi.iter().map(|c| entry(&c.name, &c.name, &c.name, &c.about));
            ("calculi", entries.collect())
        }
        Topic::Machines => {
            let mut entries = Vec::new();
            for calculus in &catalog.calculi {
                for machine in calculus.semantics.machines() {
                    let id = format!("{}/{}", calculus.name, machine.name);
                    entries.push(entry(&calculus.name, &machine.name, &id, &machine.about));
                }
            }
            ("machines", entries)
        }
        Topic::Claims => {
            let entries = catalog.claims().map(|claim| {
                let info = claim.info();
                let mark = match (&info.flaw, info.expected) {
                    (Some(flaw), _) => format!("(expected: refuted; {}) ", flaw.grade),
                    (None, Standing::Refuted) => "(expected: refuted) ".to_owned(),
                    (None, _) => String::new(),
                };
                Entry {
                    name: info.id.clone(),
                    about: format!("{mark}{}", info.statement),
                    json: json!(info),
                }
            });
            ("claims", entries.collect())
        }
        Topic::Mutants => {
            let entries =
                catalog.mutants().map(|m| entry(&m.calculus.name, &m.name, &m.id, &m.about));
            ("mutants", entries.collect())
        }
    }
}
