//! `equiv`: search for a context that tells two terms apart.

use std::ffi::OsString;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use clap::Args;
use semoracle_engine::Effort;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::equivalence::{CONTEXT_FUEL, Comparison, Plugged, Question, Refusal};
use semoracle_engine::explanation::Explanation;
use semoracle_engine::search::{Search, SearchState, Strategy};
use semoracle_kernel::{Lab, Limits};
use semoracle_records::input::{BadInput, Source};
use semoracle_records::interrupt;
use semoracle_reports::terminal::{self, BAD, GOOD, HEADING, NOTABLE, counted, grouped, styled};
use serde::Serialize;

use super::flags::Flags;
use super::options::{Jobs, Planted, Seed, ShrinkTime, duration};
use super::output::Output;
use super::{Status, Stop};

const DEFAULT_CONTEXTS: u64 = 100_000;

/// A search with no flag for its length gives up after this long, as large terms run slowly.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// How far past the first context that works the shrinker looks for a better one.
const RIVAL_CONTEXTS: u64 = 4_000;

/// Search for a context that tells two terms apart; exits 1 if there is one, 3 if too few ran to an end
#[derive(Args)]
#[command(after_help = "Examples:
  semoracle equiv objects 'x' 'clone(x)'
  semoracle equiv multi1 'bottom' '\\x:nat. bottom' --type 'nat -> nat'")]
pub struct Equiv {
    /// A rule file, or a calculus of `list calculi`
    pub calculus: String,

    /// The first term, which may be open
    #[arg(allow_hyphen_values = true)]
    left: OsString,

    /// The second term
    #[arg(allow_hyphen_values = true)]
    right: OsString,

    /// The type of both terms, where the calculus has types [default: inferred]
    #[arg(long = "type", value_name = "T")]
    ty: Option<OsString>,

    /// Which contexts to try, such as pure or mixed [default: all that the calculus has]
    #[arg(long, value_name = "KIND")]
    contexts: Option<String>,

    #[command(flatten)]
    seed: Seed,

    /// How many contexts to try [default: 100000, or as many as take 10s]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// How long to search, such as 10s or 2m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,

    /// How many steps each program may take; a context counts only if both end or are seen to loop
    #[arg(long, value_name = "N", default_value_t = CONTEXT_FUEL)]
    fuel: u64,

    #[command(flatten)]
    shrink_time: ShrinkTime,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    planted: Planted,
}

#[derive(Serialize)]
struct Report {
    seed: u64,
    distinguished: bool,
    /// Too few contexts gave two certain outcomes.
    inconclusive: bool,
    shrinking_cut_short: bool,
    context: Option<String>,
    size: Option<usize>,
    results: Vec<Plugged>,
    /// A machine or a generator panicked.
    failure: Option<Explanation>,
    decided: bool,
    tried: u64,
    conclusive: u64,
    largest: usize,
    seconds: f64,
}

impl Equiv {
    pub fn run(&self, catalog: &Catalog, flags: &Flags, out: &mut Output) -> Status {
        let comparison = self.comparison(catalog, flags)?;
        let seed = self.seed.or_new();
        let pool = self.jobs.pool()?;
        let started = Instant::now();
        out.seed(seed)?;
        let time = self.time.or(self.cases.is_none().then_some(DEFAULT_TIME));
        let cases = self.cases.or(self.time.map(|_| u64::MAX)).unwrap_or(DEFAULT_CONTEXTS);
        let after = |time: Option<Duration>| Instant::now().checked_add(time?);
        let claim =
            ClaimInfo { default_cases: RIVAL_CONTEXTS, ..ClaimInfo::new("equiv".to_owned()) };
        let search = Search::new(&*comparison, seed, &claim, Strategy::Random);
        let timed = Search { deadline: after(time), ..search };
        let tally = timed.run(&pool, &mut SearchState::default(), cases, |_| true);
        let deadline = after(self.shrink_time.after(time));
        let search = Search { has_time: &|| interrupt::has_time(deadline), deadline, ..search };
        let context = tally.counterexample.map(|first| search.shrink(first, Effort::Thorough));
        let lab = Lab::new(Limits::SEARCH);
        let panic = context.as_ref().map(|c| c.explanation.clone()).filter(Explanation::is_panic);
        let plugged = context.as_ref().map(|context| comparison.plug_both(&lab, &context.text));
        let decided = context.is_none() && comparison.is_decided(&lab);
        let standing = claim.standing(&tally.counts, Strategy::Random);
        let report = Report {
            seed,
            inconclusive: standing == Standing::Inconclusive && !decided,
            shrinking_cut_short: context.as_ref().is_some_and(|context| context.is_cut_short),
            distinguished: context.is_some() && panic.is_none(),
            results: plugged.unwrap_or_default(),
            failure: panic,
            decided,
            size: context.as_ref().map(|context| context.size),
            context: context.map(|context| context.text),
            tried: tally.counts.cases,
            conclusive: tally.counts.nontrivial,
            largest: tally.counts.largest,
            seconds: started.elapsed().as_secs_f64(),
        };
        show(out, &report)?;
        out.json(&report)?;
        if report.inconclusive {
            out.flush()?;
            return Err(Stop::Inconclusive);
        }
        Ok(report.context.is_none())
    }

    fn comparison(
        &self,
        catalog: &Catalog,
        flags: &Flags,
    ) -> Result<Box<dyn Comparison>, BadInput> {
        let calculus = catalog.calculus(&self.calculus)?;
        let source = |name, text: &OsString| Source::from_bytes(name, text.as_encoded_bytes());
        let term = |name, text| flags.extend(calculus, source(name, text)?);
        let terms = [term("<first term>", &self.left)?, term("<second term>", &self.right)?];
        let ty = self.ty.as_ref().map(|ty| source("<--type>", ty)).transpose()?;
        let question = Question {
            terms: terms.each_ref().map(|term| term.text.clone()),
            ty: ty.as_ref().map(|ty| ty.text.clone()),
            kind: calculus.context_kind(self.contexts.as_deref())?.to_owned(),
            fuel: self.fuel,
        };
        let semantics = calculus.semantics_with(self.planted.find_in(catalog, calculus)?);
        semantics.compare(question).map_err(|refusal| match (refusal, ty) {
            (Refusal::Term(side, error), _) => terms[side].error(&error),
            (Refusal::Type(error), Some(ty)) => ty.error(error.span, &error.message),
            (Refusal::Type(error), None) => BadInput::new(error.message),
            (Refusal::Pair(message), _) => BadInput::new(message),
        })
    }
}

fn show(out: &mut Output, report: &Report) -> io::Result<()> {
    let tried = counted(report.tried as usize, "context");
    let (Some(context), Some(size)) = (&report.context, report.size) else {
        let verdict = if report.decided {
            styled(GOOD, "equivalent, by an exact decision")
        } else if report.inconclusive {
            styled(
                NOTABLE,
                "inconclusive: too few contexts gave two certain outcomes; try more --fuel",
            )
        } else {
            styled(GOOD, "no context tells the terms apart")
        };
        let largest = counted(report.largest, "node");
        let certain = grouped(report.conclusive);
        return writeln!(
            out,
            "{verdict}\ntried {tried} of up to {largest}; {certain} gave two certain outcomes"
        );
    };
    let verdict = if report.distinguished { "the terms differ" } else { "a machine failed" };
    writeln!(out, "{}, after {tried}", styled(BAD, verdict))?;
    writeln!(out, "  context ({}):\n    {}", counted(size, "node"), styled(HEADING, context))?;
    for (side, Plugged { program, observation, .. }) in
        ["first", "second"].iter().zip(&report.results)
    {
        writeln!(out, "  with the {side} term: {}\n    {program}", styled(HEADING, observation))?;
    }
    if report.shrinking_cut_short {
        writeln!(out, "  {}", styled(NOTABLE, "shrinking was cut short; see --shrink-time"))?;
    }
    if let Some(failure) = &report.failure {
        terminal::explanation(out, failure)?;
    }
    Ok(())
}
