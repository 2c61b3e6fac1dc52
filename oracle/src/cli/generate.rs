//! `generate`: random programs.

use std::io::Write;

use clap::Args;
use semoracle_choices::Choices;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::notation::Printed;
use semoracle_kernel::{Lab, Limits};
use serde::{Serialize, Serializer};

use super::Status;
use super::options::Seed;
use super::output::{Output, note};

/// Print random programs, one a line; with --json, each with its expected result
#[derive(Args)]
#[command(after_help = "Example:
  semoracle generate objects --count 5 --seed 1")]
pub struct Generate {
    /// A rule file, or a calculus of `list calculi`
    pub calculus: String,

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
    calculus: &'s AnyCalculus,
    stream: u64,
    count: u64,
}

impl Generate {
    pub fn run(&self, catalog: &Catalog, out: &mut Output) -> Status {
        let calculus = catalog.runnable(&self.calculus)?;
        let seed = self.seed.or_new();
        if !self.seed.is_given() {
            note(format_args!("seed {seed}"));
        }
        let programs =
            Programs { calculus, stream: Choices::stream(seed, &calculus.name), count: self.count };
        if out.is_json() {
            out.json(&Document { calculus: &calculus.name, seed, programs })?;
        } else {
            let mut lab = Lab::new(Limits::SEARCH);
            for index in 0..self.count {
                writeln!(out, "{}", programs.nth(&mut lab, index).text)?;
            }
        }
        Ok(true)
    }
}

impl Programs<'_> {
    fn nth(&self, lab: &mut Lab, index: u64) -> Printed {
        lab.reset();
        self.calculus.semantics.generate(lab, &mut Choices::random(self.stream, index))
    }
}

impl Serialize for Programs<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut lab = Lab::new(Limits::SEARCH);
        out.collect_seq((0..self.count).map(|index| {
            lab.reset();
            self.calculus.semantics.specimen(&lab, &mut Choices::random(self.stream, index))
        }))
    }
}
