//! `list`: what there is.

use std::io::Write;

use clap::{Args, ValueEnum};
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::Standing;
use semoracle_reports::terminal::{self, HEADING, styled};
use serde_json::{Map, Value, json};

use super::Status;
use super::output::Output;

/// List the calculi, machines, claims or mutants
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle list
  semoracle list claims --json")]
pub struct List {
    /// What to list [default: everything]
    what: Option<Topic>,
}

#[derive(Clone, Copy, ValueEnum)]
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
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let topics = self.what.as_ref().map_or(Topic::value_variants(), std::slice::from_ref);
        let mut document = Map::new();
        for &topic in topics {
            let (title, entries) = entries(catalog, topic);
            let indent = if self.what.is_some() { "" } else { "  " };
            if self.what.is_none() {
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
