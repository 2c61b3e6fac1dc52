//! `campaign`: a long search that is kept in a folder, and `merge`, which joins such folders.

mod edits;
mod merge;
mod status;
mod summary;

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::json;

pub use merge::Merge;
pub use summary::warn_of;

use super::options::{Jobs, Planted, Seed, ShrinkTime, StrategyFlag, Timeout, duration};
use super::output::Output;
use super::reports::{Records, ReportFlags};
use super::scope::Scope;
use super::{Status, exchanges};
use edits::{Edits, Today};
use semoracle_engine::catalog::Catalog;
use semoracle_engine::search::Shard;
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_records::campaign::gaps::Demands;
use semoracle_records::campaign::records::{SearchId, Settings};
use semoracle_records::campaign::runner::{MOST_SHARDS, Runner};
use semoracle_records::campaign::{Contents, Folder};
use semoracle_records::external::External;
use semoracle_records::input::BadInput;
use semoracle_records::interrupt;
use status::StatusLine;

/// Search for hours, keeping findings and progress in a folder; the same command resumes
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle campaign --dir night --time 8h
  semoracle campaign --dir part-0 objects --time 1h --seed 7 --shard 0/4
  semoracle campaign --dir jvm sec --external ci/adapters/jvm/run --time 10m")]
pub struct Campaign {
    /// A claim's id, a calculus, a rule file, or a prefix; with --external, calculi [default: all]
    #[arg(value_name = "CLAIM")]
    pub claims: Vec<String>,

    /// The campaign's folder, which is made if need be
    #[arg(long, value_name = "DIR")]
    dir: PathBuf,

    /// How long this run takes in all, such as 30m or 8h [default: until it is stopped]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,

    /// Stop each claim at this many cases, over all runs of this shard
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// Take only share I of N of the cases, with I from 0 [default: 0/1]
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,

    /// Test the implementation that this shell command starts, as `diff` does
    #[arg(long, value_name = "COMMAND")]
    external: Option<String>,

    /// Only check the arguments, and print how long the run would take
    #[arg(long)]
    dry_run: bool,

    #[command(flatten)]
    timeout: Timeout,

    #[command(flatten)]
    seed: Seed,

    #[command(flatten)]
    shrink_time: ShrinkTime,

    #[command(flatten)]
    strategy: StrategyFlag,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,

    #[command(flatten)]
    reports: ReportFlags,
}

fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    match numbers {
        Some((index, count)) if index < count && count <= MOST_SHARDS => Ok(Shard { index, count }),
        _ => Err(format!("write I/N, with I from 0 to N-1, and N at most {MOST_SHARDS}")),
    }
}

impl Campaign {
    pub fn run(&self, scope: &Scope<'_>, out: &mut Output) -> Status {
        let catalog = scope.catalog();
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        let external =
            self.external.as_ref().map(|command| self.timeout.external(command)).transpose()?;
        let claims = self.under_test(catalog, &scope.patterns(&self.claims), external.as_ref())?;
        let pool = self.jobs.pool()?;
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let settings = Settings {
            strategy: self.strategy.get(),
            mutant: self.planted.find(catalog)?.map(|mutant| mutant.id.clone()),
            shards: shard.count,
        };
        if self.dry_run {
            let seconds = self.time.map(|time| time.as_secs_f64().ceil() as u64);
            writeln!(
                out,
                "{}",
                seconds.map_or("until stopped".to_owned(), |n| format!("{n} seconds"))
            )?;
            out.json(&json!({"seconds": seconds}))?;
            return Ok(true);
        }
        self.reports.prepare(out)?;
        interrupt::catch();
        let (folder, mut contents) = Folder::open(&self.dir, &settings)?;
        warn_of(&contents);
        let search = self.search(&contents, shard);
        out.seed(search.seed)?;
        let versions = claims
            .iter()
            .map(|tested| (tested.calculus.name.clone(), tested.calculus.source.clone()));
        let edit = folder.adopt(&settings, &mut contents, &versions.collect())?;
        // The folder may also hold records of rule files that this run was not given.
        let catalog = &scope.as_stored(contents.sources.values());
        let today = Today { catalog, claims: &claims, external: external.as_deref() };
        let edits = Edits::settle(out, &folder, &mut contents, Vec::from_iter(edit), &today)?;

        let status = StatusLine::new(&self.dir, &contents, search);
        let runner = Runner {
            folder: &folder,
            settings: &settings,
            search,
            pool: &pool,
            external: external.as_ref(),
            cases: self.cases.unwrap_or(u64::MAX),
            deadline,
            shrink_time: self.shrink_time.given(),
            tell: &|event| status.tell(event),
        };
        let ran = runner.run(&claims, &mut contents);
        drop(status);
        ran?;
        let results = contents.results(catalog);
        // One shard has only its share of the cases, and the verdicts come with the merge.
        let cases = self.cases.filter(|_| shard == Shard::WHOLE && !interrupt::is_requested());
        let gaps = contents.gaps(&results, Demands { all_shards: false, cases });
        let records = Records { results: &results, campaign: Some(&contents), gaps: &gaps };
        let written = self.reports.write(catalog, records);
        let mut document = summary::show(out, &self.dir, &contents, &results, &gaps)?;
        edits.add_to(&mut document);
        let exchanges = external.map(|external| external.exchanges());
        if let Some(exchanges) = &exchanges {
            exchanges::show(out, exchanges)?;
            document = exchanges::added_to(document, exchanges);
        }
        out.json(&document)?;
        written?;
        let saw_wrong_answer = exchanges.is_some_and(|exchanges| exchanges.unconfirmed_answers > 0);
        Ok(contents.is_as_expected() && !gaps.iter().any(|gap| gap.fails) && !saw_wrong_answer)
    }

    fn under_test<'s>(
        &self,
        catalog: &'s Catalog,
        patterns: &[String],
        external: Option<&Arc<External>>,
    ) -> Result<Vec<ClaimUnderTest<'s>>, BadInput> {
        let mutant = self.planted.find(catalog)?;
        let Some((command, external)) = self.external.as_ref().zip(external) else {
            let claims = self.planted.claims(catalog, patterns)?.into_iter();
            if claims.len() == 0 && !patterns.is_empty() {
                return Err(BadInput::new(format!(
                    "there is no claim of {}",
                    patterns.join(" or ")
                )));
            }
            return Ok(claims.map(|claim| ClaimUnderTest::new(catalog, claim, mutant)).collect());
        };
        if patterns.is_empty() {
            return Err(BadInput::new(
                "--external needs the calculi that it implements, as <CLAIM>...",
            ));
        }
        let mut claims: Vec<ClaimUnderTest<'s>> = Vec::new();
        for name in patterns {
            let calculus = catalog.runnable(name)?;
            self.planted.find_in(catalog, calculus)?;
            if claims.iter().all(|tested| tested.calculus.name != calculus.name) {
                claims.push(ClaimUnderTest::external(
                    catalog,
                    calculus,
                    mutant,
                    command,
                    external.clone(),
                ));
            }
        }
        Ok(claims)
    }

    /// With no seed given, the folder's own goes on.
    fn search(&self, contents: &Contents, shard: Shard) -> SearchId {
        let stored =
            contents.searches().min_by_key(|search| (search.shard != shard.index, search.seed));
        let stored = stored.filter(|_| !self.seed.is_given());
        SearchId { shard: shard.index, seed: stored.map_or_else(|| self.seed.or_new(), |s| s.seed) }
    }
}
