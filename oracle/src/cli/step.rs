//! `step`: a program's steps, as the stepper reconstructs them.

use std::io::Write;

use clap::Args;
use semoracle_engine::catalog::Catalog;
use semoracle_kernel::{Lab, Limits};
use semoracle_records::input::BadInput;
use semoracle_reports::terminal::{FAINT, counted, styled};
use serde_json::json;

use super::Status;
use super::options::{Planted, ProgramSource};
use super::output::Output;

/// Show a program's steps as whole programs, by running its annotation and reconstructing
#[derive(Args)]
#[command(after_help = "Example:
  semoracle step -e '(define f (lambda (n) (* n 2))) (define main (+ 1 (f 3)))'")]
pub struct Step {
    #[command(flatten)]
    program: ProgramSource,

    /// The calculus [default: the first that has a stepper]
    #[arg(long, value_name = "NAME")]
    pub calculus: Option<String>,

    /// How many steps the annotated program may take
    #[arg(long, value_name = "N", default_value_t = 2_000_000)]
    fuel: u64,

    #[command(flatten)]
    planted: Planted,
}

impl Step {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let calculus = match &self.calculus {
            Some(name) => Some(catalog.calculus(name)?),
            None => catalog.calculi.iter().find(|calculus| calculus.has_stepper),
        };
        let calculus = calculus.filter(|calculus| calculus.has_stepper);
        let calculus =
            calculus.ok_or_else(|| BadInput::new("there is no stepper for this calculus"))?;
        let semantics = calculus.semantics_with(self.planted.find_in(catalog, calculus)?);
        let source = self.program.read()?;
        let steps = semantics.steps(&Lab::new(Limits::RUN), &source.text, self.fuel);
        let steps = steps.map_err(|error| source.error(error.span, &error.message))?;
        for (number, program) in steps.programs.iter().enumerate() {
            let program = program.replace('\n', "\n      ");
            writeln!(out, "{:>4}  {program}", styled(FAINT, number))?;
        }
        writeln!(
            out,
            "{}, then {}",
            counted(steps.programs.len().saturating_sub(1), "step"),
            steps.outcome
        )?;
        out.json(&json!({"outcome": steps.outcome.keyword(), "steps": steps.programs}))?;
        Ok(true)
    }
}
