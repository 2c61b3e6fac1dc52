//! `test`: the examples of rule files.

use std::io::Write;

use clap::Args;
use semoracle_records::input::BadInput;
use semoracle_records::results::Examples;
use semoracle_reports::terminal;

use super::Status;
use super::output::Output;
use super::scope::Scope;
use crate::RuleFile;

/// Check the examples of a rule file, and nothing else
#[derive(Args)]
#[command(after_help = "Example:
  semoracle test lambda.sem")]
pub struct Test {
    /// The rule files [default: those that are loaded]
    #[arg(value_name = "FILE")]
    pub files: Vec<String>,
}

impl Test {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let names = scope.patterns(&self.files);
        for name in &names {
            scope.rule_file(name)?;
        }
        let files = selected(scope, &names);
        if files.is_empty() {
            Err(BadInput::new("`test` needs a rule file; `new NAME` writes one to start from"))?;
        }
        let examples = examples_of(&files)?;
        terminal::examples(out, &examples)?;
        if examples.not_passed().next().is_some() {
            writeln!(out)?;
        }
        terminal::example_counts(out, &examples)?;
        out.json(&examples)?;
        Ok(examples.failed == 0)
    }
}

/// The rule files that `patterns` name as a whole; all, if there is no pattern.
pub fn selected<'s>(scope: &'s Scope<'_>, patterns: &[String]) -> Vec<&'s RuleFile> {
    let is_named =
        |file: &&RuleFile| patterns.is_empty() || patterns.iter().any(|name| name == file.name());
    scope.rule_files().filter(is_named).collect()
}

pub fn examples_of(files: &[&RuleFile]) -> Result<Examples, BadInput> {
    let mut details = Vec::new();
    for file in files {
        details.extend(file.examples()?);
    }
    Ok(Examples::new(details))
}
