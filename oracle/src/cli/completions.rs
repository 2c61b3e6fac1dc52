//! `completions`: a script for a shell, which knows the ids of this suite.

use std::io::Write;

use clap::builder::{PossibleValuesParser, ValueParser};
use clap::{Arg, Args};
use clap_complete::Shell;
use serde_json::json;

use super::Status;
use super::output::Output;
use crate::engine::suite::Suite;

/// Print a script that completes commands, flags, calculi, claims and mutants in a shell
#[derive(Args)]
#[command(after_help = "Example:
  semoracle completions bash > ~/.local/share/bash-completion/completions/semoracle")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let calculi = || suite.families.iter().map(|family| family.name.to_owned());
        let claims = || suite.claims().map(|claim| claim.info().id.clone());
        let mutants = || suite.mutants().map(|mutant| mutant.id());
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
            super::grammar(suite).mut_subcommands(|command| command.mut_args(with_ids));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, suite.command, &mut script);
        out.write_all(&script)?;
        out.json(&json!({"script": String::from_utf8_lossy(&script)}))?;
        Ok(true)
    }
}
