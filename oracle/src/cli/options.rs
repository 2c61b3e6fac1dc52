//! Flags that several commands share.

use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use rayon::{ThreadPool, ThreadPoolBuilder};
use semoracle_engine::UnknownName;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::{Catalog, ClaimRef, MutantRef};
use semoracle_engine::search::Strategy;
use semoracle_records::external::External;
use semoracle_records::input::{BadInput, Source};

#[derive(Args)]
pub struct Seed {
    /// The seed of every random choice [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Seed {
    pub fn is_given(&self) -> bool {
        self.seed.is_some()
    }

    /// A new seed is short enough to retype, and exact in any JSON reader.
    pub fn or_new(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000_000)
    }
}

#[derive(Args)]
pub struct StrategyFlag {
    /// Where the cases come from [default: mixed]
    #[arg(long, value_name = "NAME")]
    strategy: Option<StrategyName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StrategyName {
    /// Mostly random cases, with some of the other two kinds
    Mixed,
    /// Independent random cases
    Random,
    /// Every term, in order of size
    Enumerate,
    /// Mutations of the cases that reached new pairs of consecutive rules
    Guided,
}

impl StrategyFlag {
    pub fn is_given(&self) -> bool {
        self.strategy.is_some()
    }

    pub fn get(&self) -> Strategy {
        match self.strategy {
            None | Some(StrategyName::Mixed) => Strategy::Mixed,
            Some(StrategyName::Random) => Strategy::Random,
            Some(StrategyName::Enumerate) => Strategy::Enumerate,
            Some(StrategyName::Guided) => Strategy::Guided,
        }
    }
}

#[derive(Args)]
pub struct Jobs {
    /// How many threads to use; results do not depend on it [default: one per core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Jobs {
    pub fn pool(&self) -> Result<ThreadPool, BadInput> {
        let pool = ThreadPoolBuilder::new().num_threads(self.jobs.unwrap_or(0).into()).build();
        pool.map_err(|error| BadInput::new(format!("cannot start the threads: {error}")))
    }
}

#[derive(Args)]
pub struct Timeout {
    /// How long an external implementation may take over one case
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "2s")]
    timeout: Duration,
}

impl Timeout {
    pub fn external(&self, command: &str) -> Result<Arc<External>, BadInput> {
        External::new(command, self.timeout).map(Arc::new)
    }
}

#[derive(Args)]
pub struct ShrinkTime {
    /// How long to shrink a counterexample [default: with --time, as long, from 1s to 5s; with --external, ten timeouts]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    shrink_time: Option<Duration>,
}

impl ShrinkTime {
    pub fn given(&self) -> Option<Duration> {
        self.shrink_time
    }

    /// The limit after a search that was given `time`.
    pub fn after(&self, time: Option<Duration>) -> Option<Duration> {
        let in_proportion =
            |time: Duration| time.clamp(Duration::from_secs(1), Duration::from_secs(5));
        self.shrink_time.or(time.map(in_proportion))
    }
}

#[derive(Args)]
pub struct Planted {
    /// Plant this bug first; `list mutants` shows them
    #[arg(long, value_name = "ID")]
    mutant: Option<String>,
}

impl Planted {
    pub fn find<'s>(&self, catalog: &'s Catalog) -> Result<Option<MutantRef<'s>>, UnknownName> {
        self.mutant.as_deref().map(|id| catalog.mutant(id)).transpose()
    }

    /// The claims that `patterns` select, less those that the mutant cannot affect.
    pub fn claims<'s>(
        &self,
        catalog: &'s Catalog,
        patterns: &[String],
    ) -> Result<Vec<ClaimRef<'s>>, BadInput> {
        let mut claims = catalog.select_claims(patterns)?;
        if let Some(mutant) = self.find(catalog)? {
            claims.retain(|claim| mutant.is_of(claim.calculus));
            if claims.is_empty() {
                return Err(BadInput::new(format!("{} affects none of these claims", mutant.id())));
            }
        }
        Ok(claims)
    }

    /// The mutant, which must belong to `calculus`.
    pub fn find_in<'s>(
        &self,
        catalog: &'s Catalog,
        calculus: &AnyCalculus,
    ) -> Result<Option<MutantRef<'s>>, BadInput> {
        match self.find(catalog)? {
            Some(mutant) if !mutant.is_of(calculus) => {
                Err(BadInput::new(format!("{} is no mutant of {}", mutant.id, calculus.name)))
            }
            mutant => Ok(mutant),
        }
    }
}

#[derive(Args)]
pub struct ProgramSource {
    /// The file that holds the program, or - for standard input [default: -]
    file: Option<PathBuf>,

    /// The program itself
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "TERM",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    term: Option<OsString>,
}

impl ProgramSource {
    pub fn read(&self) -> Result<Source, BadInput> {
        match &self.term {
            Some(term) => inline(term),
            None => Source::read(self.file.as_deref().unwrap_or(Path::new("-"))),
        }
    }
}

/// The text given with `-e`.
pub fn inline(text: &OsStr) -> Result<Source, BadInput> {
    Source::from_bytes("<-e>", text.as_encoded_bytes())
}

/// `[DAYS-]HH:MM:SS` or `MM:SS`, as job schedulers write times.
fn clock_time(text: &str) -> Option<Duration> {
    let (days, clock) = text.split_once('-').unwrap_or(("0", text));
    let number = |digits: &str| digits.parse::<u32>().ok().map(u64::from);
    let (hours, minutes, seconds) = match clock.split(':').collect::<Vec<_>>()[..] {
        [hours, minutes, seconds] => (hours, minutes, seconds),
        [hours, minutes] if text.contains('-') => (hours, minutes, "0"),
        [minutes, seconds] => ("0", minutes, seconds),
        [hours] if text.contains('-') => (hours, "0", "0"),
        _ => return None,
    };
    let hours = 24 * number(days)? + number(hours)?;
    Some(Duration::from_secs(60 * (60 * hours + number(minutes)?) + number(seconds)?))
}

/// `10s`, `2m`, `1.5s`, `08:00:00`, or a bare number of seconds.
pub fn duration(text: &str) -> Result<Duration, String> {
    if let Some(time) = clock_time(text) {
        return Ok(time);
    }
    match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).map_err(|error| error.to_string()),
        Err(_) => humantime::parse_duration(text)
            .map_err(|error| format!("{error}; write 10s, 2m or 08:00:00")),
    }
}
