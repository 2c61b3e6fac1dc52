//! `new`: a rule file to start from.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::under_test::quoted_path;
use semoracle_records::files;
use semoracle_records::input::BadInput;
use serde_json::json;

use super::Status;
use super::output::Output;
use super::scope::is_rule_file;

const TEMPLATE: &str = include_str!("template.sem");

/// The start of the line of the template that names its calculus.
const DECLARATION: &str = "calculus template ";

const LONGEST_NAME: usize = 64;

/// Write a small working rule file to start from
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle new lambda
  semoracle new models/effects.sem")]
pub struct New {
    /// The name of the calculus, for the file NAME.sem; it may be a path
    name: String,
}

impl New {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let path =
            if is_rule_file(&self.name) { self.name.clone() } else { format!("{}.sem", self.name) };
        let file_name = path.rsplit('/').next().unwrap_or_default();
        let calculus = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem);
        if !is_name(calculus) {
            Err(BadInput::new(format!(
                "`{}` cannot name a calculus; start with a letter, and go on with letters, digits, `_` and \
                 single `-` between them, up to {LONGEST_NAME} in all",
                calculus.escape_debug()
            )))?;
        }
        let text = TEMPLATE.replacen(DECLARATION, &format!("calculus {calculus} "), 1);
        files::create(&PathBuf::from(&path), text.as_bytes())?;

        let command = &catalog.command;
        let file = quoted_path(&path);
        writeln!(out, "wrote {path}. To try it:")?;
        writeln!(out, "  {command} check {file}")?;
        writeln!(out, "  {command} run {file} -e '(λa:int. a + a) 21' --trace")?;
        writeln!(out, "  {command} query {file} '∅ ⊢ λa:int. iszero a : T'")?;
        writeln!(out, "  {command} mutants {file}")?;
        out.json(&json!({"file": path, "calculus": calculus}))?;
        Ok(true)
    }
}

fn is_name(name: &str) -> bool {
    let is_part = |part: &str| {
        !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.split('-').all(is_part)
        && name.len() <= LONGEST_NAME
}
