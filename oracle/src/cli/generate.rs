//! `generate`: random programs.

use std::io::Write;

use clap::Args;
use semoracle_generators::Choices;
use semoracle_machines::{Lab, Limits};
use serde::{Serialize, Serializer};

use super::Status;
use super::options::Seed;
use super::output::{Output, note};
use crate::engine::family::Family;
use crate::engine::subject::Printed;
use crate::engine::suite::Suite;

/// Print random programs, one a line; with --json, each with its expected result
#[derive(Args)]
#[command(after_help = "Example:
  semoracle generate objects --count 5 --seed 1")]
pub struct Generate {
    /// The calculus; `list calculi` shows them
    calculus: String,

    /// How many programs to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    count: u64,

    #[command(flatten)]
    seed: Seed,
}

#[derive(Serialize)]
struct Document<'s> {
    calculus: &'s str,
    seed: u64,
    programs: Programs<'s>,
}

/// Generated as they are written, so memory does not grow with their number.
struct Programs<'s> {
    family: &'s Family,
    stream: u64,
    count: u64,
}

impl Generate {
    pub fn run(&self, suite: &Suite, out: &mut Output) -> Status {
        let (family, seed) = (suite.family(&self.calculus)?, self.seed.or_new());
        if !self.seed.is_given() {
            note(format_args!("seed {seed}"));
        }
        let programs =
            Programs { family, stream: Choices::stream(seed, family.name), count: self.count };
        if out.is_json() {
            out.json(&Document { calculus: family.name, seed, programs })?;
        } else {
            let mut lab = Lab::new(Limits::SEARCH);
            (0..self.count)
                .try_for_each(|index| writeln!(out, "{}", programs.nth(&mut lab, index).text))?;
        }
        Ok(true)
    }
}

impl Programs<'_> {
    fn nth(&self, lab: &mut Lab, index: u64) -> Printed {
        lab.reset();
        self.family.code.generate(lab, &mut Choices::random(self.stream, index))
    }
}

impl Serialize for Programs<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut lab = Lab::new(Limits::SEARCH);
        out.collect_seq((0..self.count).map(|index| {
            lab.reset();
            self.family.code.specimen(&lab, &mut Choices::random(self.stream, index))
        }))
    }
}
