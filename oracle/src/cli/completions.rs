//! `completions`: a script for a shell, which knows the ids of this catalog.

use std::io::Write;

use clap::builder::{PossibleValuesParser, ValueParser};
use clap::{Arg, Args};
use clap_complete::Shell;
use semoracle_engine::catalog::Catalog;
use serde_json::json;

use super::Status;
use super::output::Output;

/// Print a script that completes commands, flags, calculi, claims and mutants in a shell
#[derive(Args)]
#[command(after_help = "Example:
  semoracle completions bash > ~/.local/share/bash-completion/completions/semoracle")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let calculi = || catalog.calculi.iter().map(|calculus| calculus.name.clone());
        let claims = || catalog.claims().map(|claim| claim.info().id.clone());
        let mutants = || catalog.mutants().map(|mutant| mutant.id.clone());
        let with_ids = |arg: Arg| {
            let ids: Vec<_> = match arg.get_id().as_str() {
                "calculus" => calculi().collect(),
                "claim" => claims().collect(),
                "claims" => calculi().chain(claims()).collect(),
                "mutant" => mutants().collect(),
                "mutants" => calculi().chain(mutants()).collect(),
                _ => return arg,
            };
            arg.value_parser(ValueParser::new(PossibleValuesParser::new(ids)))
        };
        let mut grammar =
            super::grammar(catalog).mut_subcommands(|command| command.mut_args(with_ids));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, &catalog.command, &mut script);
        out.write_all(&script)?;
        out.json(&json!({"script": String::from_utf8_lossy(&script)}))?;
        Ok(true)
    }
}
