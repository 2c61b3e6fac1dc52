//! `query`: one judgment of a rule file, solved.

use std::ffi::OsString;
use std::io::{self, Write};

use clap::Args;
use semoracle_engine::execution::DEFAULT_FUEL;
use semoracle_kernel::Outcome;
use semoracle_records::input::Source;
use semoracle_reports::terminal::{self, BAD, GOOD, HEADING, NOTABLE, counted, styled};
use semoracle_sem::{Solution, Solutions};
use serde_json::{Map, Value, json};

use super::Status;
use super::output::Output;
use super::scope::Scope;

/// Solve a judgment of a rule file, and show its derivation; exits 1 if there is no solution
#[derive(Args)]
#[command(after_help = "Example:
  semoracle query lambda.sem '∅ ⊢ λa:int. a + 1 : T'")]
pub struct Query {
    /// The rule file
    pub file: String,

    /// The judgment, in which metavariables are the unknowns
    #[arg(allow_hyphen_values = true)]
    judgment: OsString,

    /// How many steps the search may take
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,

    /// How many solutions to show with their derivations; the others get a line each
    #[arg(long, value_name = "N", default_value_t = 3)]
    derivations: usize,
}

impl Query {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let judgment = Source::from_bytes("<judgment>", self.judgment.as_encoded_bytes())?;
        let Solutions { solutions, cut_short, why } =
            scope.rule_file(&self.file)?.query(&judgment, self.fuel)?;
        for (index, solution) in solutions.iter().enumerate() {
            show(out, solution, index < self.derivations)?;
        }
        let cut_short = cut_short.map(|limit| Outcome::Unknown(limit).to_string());
        let found = counted(solutions.len(), "solution");
        match (&cut_short, solutions.is_empty()) {
            (None, false) => writeln!(out, "{}", styled(GOOD, found))?,
            (None, true) => writeln!(out, "{}", styled(BAD, "no solution"))?,
            (Some(unknown), false) => writeln!(
                out,
                "{found}; {}",
                styled(NOTABLE, format_args!("whether there are more is {unknown}"))
            )?,
            (Some(unknown), true) => writeln!(
                out,
                "{}",
                styled(NOTABLE, format_args!("whether there is a solution is {unknown}"))
            )?,
        }
        terminal::whole_derivations(out, &why)?;
        let all: Vec<_> = solutions.iter().map(solution_json).collect();
        out.json(&json!({"solutions": all, "cut_short": cut_short, "why": why}))?;
        Ok(!solutions.is_empty())
    }
}

fn show(out: &mut Output, solution: &Solution, in_full: bool) -> io::Result<()> {
    let values: Vec<_> =
        solution.unknowns.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let values = if values.is_empty() { "it holds".to_owned() } else { values.join("   ") };
    writeln!(out, "{}", styled(HEADING, values))?;
    if in_full {
        terminal::whole_derivations(out, &solution.derivations)?;
        writeln!(out)?;
    }
    Ok(())
}

fn solution_json(solution: &Solution) -> Value {
    let unknowns = solution.unknowns.iter().map(|(name, value)| (name.clone(), json!(value)));
    json!({"unknowns": unknowns.collect::<Map<_, _>>(), "derivations": solution.derivations})
}
