//! `list`: what there is.

use std::io::Write;

use clap::{Args, ValueEnum};
use serde_json::{Map, Value, json};

use super::output::{HEADING, Output, styled};
use super::{Status, render};
use crate::engine::claim::Standing;
use crate::engine::suite::Suite;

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
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let topics = self.what.as_ref().map_or(Topic::value_variants(), std::slice::from_ref);
        let mut document = Map::new();
        for &topic in topics {
            let (title, entries) = entries(suite, topic);
            let indent = if self.what.is_some() { "" } else { "  " };
            if self.what.is_none() {
                writeln!(
                    out,
                    "{}{}",
                    if document.is_empty() { "" } else { "\n" },
                    styled(HEADING, title)
                )?;
            }
            let column = render::width(entries.iter().map(|entry| entry.name.as_str()));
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

fn entries(suite: &Suite, topic: Topic) -> (&'static str, Vec<Entry>) {
    let entry = |calculus: &str, name: &str, id: String, about: &str| Entry {
        json: json!({"id": id, "calculus": calculus, "name": name, "about": about}),
        name: id,
        about: about.to_owned(),
    };
    let families = suite.families.iter();
    match topic {
        Topic::Calculi => (
            "calculi",
            families.map(|f| entry(f.name, f.name, f.name.to_owned(), f.about)).collect(),
        ),
        Topic::Machines => {
            let machines =
                families.flat_map(|f| f.machines.iter().map(|machine| (f.name, machine)));
            let entries = machines.map(|(calculus, m)| {
                entry(calculus, m.name, format!("{calculus}/{}", m.name), m.about)
            });
            ("machines", entries.collect())
        }
        Topic::Claims => {
            let entries = suite.claims().map(|claim| {
                let info = claim.info();
                let mark =
                    if info.expected == Standing::Refuted { "(expected: refuted) " } else { "" };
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
                suite.mutants().map(|m| entry(m.family.name, m.name(), m.id(), m.about()));
            ("mutants", entries.collect())
        }
    }
}
