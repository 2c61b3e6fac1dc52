//! The command line.

mod campaign;
mod check;
mod completions;
mod diff;
mod equiv;
mod exchanges;
mod flags;
mod generate;
mod list;
mod matrix;
mod mutants;
mod new;
mod options;
mod output;
mod promote;
mod query;
mod replay;
mod report;
mod reports;
mod run;
mod scope;
mod serve;
mod step;
mod stored;
mod test;
mod typeset;
mod watch;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use semoracle_engine::UnknownName;
use semoracle_engine::catalog::Catalog;
use semoracle_records::input::BadInput;

use crate::Suite;
use flags::Flags;
use output::Output;
use scope::Scope;

const EXAMPLES: &str = "Examples:
  semoracle new lambda && semoracle check lambda.sem
  semoracle check
  semoracle run objects -e '[l = sigma(s) s].l' --trace

Exit status: 0, all as expected; 1, something was not; 2, bad usage or bad input;
3, `equiv` was inconclusive.";

/// A test oracle and differential checker for mechanized semantics
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print one JSON document
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    New(new::New),
    Check(check::Check),
    Test(test::Test),
    Query(query::Query),
    Typeset(typeset::Typeset),
    Run(run::Run),
    Equiv(equiv::Equiv),
    Step(step::Step),
    List(list::List),
    Generate(generate::Generate),
    Replay(replay::Replay),
    Mutants(mutants::Mutants),
    Diff(diff::Diff),
    Serve(serve::Serve),
    Campaign(campaign::Campaign),
    Merge(campaign::Merge),
    Promote(promote::Promote),
    Report(report::Render),
    Completions(completions::Completions),
}

/// Why a command stopped early.
enum Stop {
    BadInput(BadInput),
    Output(io::Error),
    /// Too little was compared, in a command whose status 1 means something else.
    Inconclusive,
}

/// Whether all was as expected.
type Status = Result<bool, Stop>;

impl From<BadInput> for Stop {
    fn from(error: BadInput) -> Stop {
        Stop::BadInput(error)
    }
}

impl From<UnknownName> for Stop {
    fn from(error: UnknownName) -> Stop {
        Stop::BadInput(error.into())
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Output(error)
    }
}

const INCONCLUSIVE: u8 = 3;

/// What a shell reports for a process that a closed pipe ended.
const CLOSED_PIPE: u8 = 141;

impl Command {
    /// The arguments that name a calculus, which may be paths of rule files.
    fn calculi(&mut self) -> Vec<&mut String> {
        match self {
            Command::Check(command) => command.claims.iter_mut().collect(),
            Command::Test(command) => command.files.iter_mut().collect(),
            Command::Query(command) => vec![&mut command.file],
            Command::Typeset(command) => vec![&mut command.file],
            Command::Run(command) => vec![&mut command.calculus],
            Command::Equiv(command) => vec![&mut command.calculus],
            Command::Step(command) => command.calculus.iter_mut().collect(),
            Command::List(command) => command.calculi(),
            Command::Generate(command) => vec![&mut command.calculus],
            Command::Replay(command) => command.calculus.iter_mut().collect(),
            Command::Mutants(command) => command.mutants.iter_mut().collect(),
            Command::Diff(command) => vec![&mut command.calculus],
            Command::Serve(command) => vec![&mut command.calculus],
            Command::Campaign(command) => command.claims.iter_mut().collect(),
            Command::New(_)
            | Command::Merge(_)
            | Command::Promote(_)
            | Command::Report(_)
            | Command::Completions(_) => Vec::new(),
        }
    }

    /// Takes the rule files out of a list of other paths.
    fn take_rule_files(&mut self) -> Vec<PathBuf> {
        let paths = match self {
            Command::Replay(command) => &mut command.paths,
            Command::Merge(command) => &mut command.inputs,
            Command::Promote(command) => &mut command.paths,
            _ => return Vec::new(),
        };
        paths.extract_if(.., |path| scope::is_rule_file(&path) && !path.is_dir()).collect()
    }

    fn run(&self, scope: &Scope<'_>, flags: &Flags, out: &mut Output) -> Status {
        let catalog = scope.catalog();
        let as_expected = match self {
            Command::New(command) => command.run(catalog, out),
            Command::Check(command) => command.run(scope, out),
            Command::Test(command) => command.run(scope, out),
            Command::Query(command) => command.run(scope, out),
            Command::Typeset(command) => command.run(scope, out),
            Command::Run(command) => command.run(catalog, flags, out),
            Command::Equiv(command) => command.run(catalog, flags, out),
            Command::Step(command) => command.run(catalog, out),
            Command::List(command) => command.run(scope, out),
            Command::Generate(command) => command.run(catalog, out),
            Command::Replay(command) => command.run(scope, out),
            Command::Mutants(command) => command.run(scope, out),
            Command::Diff(command) => command.run(catalog, out),
            Command::Serve(command) => command.run(catalog, out),
            Command::Campaign(command) => command.run(scope, out),
            Command::Merge(command) => command.run(scope, out),
            Command::Promote(command) => command.run(scope, out),
            Command::Report(command) => command.run(scope, out),
            Command::Completions(command) => command.run(catalog, out),
        }?;
        out.flush()?;
        Ok(as_expected)
    }
}

fn grammar(catalog: &Catalog) -> clap::Command {
    scope::declare(flags::declare(catalog, Cli::command().name(catalog.command.clone())))
}

fn execute(suite: &Suite, cli: &Cli, matches: &ArgMatches, out: &mut Output) -> Status {
    let is_watching = matches!(&cli.command, Command::Check(check) if check.watch);
    let once = |out: &mut Output, on_read: &mut dyn FnMut(&Path)| {
        // Loading puts names in place of paths, so each round starts from what was typed.
        let typed = Command::from_arg_matches(matches);
        let mut command = typed.map_err(|error| BadInput(error.to_string()))?;
        let paths = [scope::flagged(matches), command.take_rule_files()].concat();
        let scope = Scope::load(suite, &paths, command.calculi(), on_read)?;
        if is_watching && scope.given.is_empty() {
            Err(BadInput::new("--watch needs a rule file to watch"))?;
        }
        command.run(&scope, &Flags::given(&suite.catalog, matches), out)
    };
    if is_watching { watch::watch(out, once) } else { once(out, &mut |_| ()) }
}

/// Runs a command. Unless all was as expected, gives its report or its error as plain text.
pub fn capture(suite: &Suite, arguments: &[&str]) -> Result<(), String> {
    let matches = grammar(&suite.catalog).no_binary_name(true).try_get_matches_from(arguments);
    let matches = matches.map_err(|error| error.to_string())?;
    let cli = Cli::from_arg_matches(&matches).map_err(|error| error.to_string())?;
    let mut text = Vec::new();
    let status = execute(suite, &cli, &matches, &mut Output::new(&mut text, false));
    let text = match status {
        Ok(true) => return Ok(()),
        Ok(false) | Err(Stop::Inconclusive) => String::from_utf8_lossy(&text).into_owned(),
        Err(Stop::BadInput(error)) => error.0,
        Err(Stop::Output(error)) => error.to_string(),
    };
    Err(anstream::adapter::strip_str(&text).to_string())
}

pub fn main(suite: &Suite) -> ExitCode {
    let matches = grammar(&suite.catalog).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut stdout = anstream::stdout();
    let mut out = Output::new(&mut stdout, cli.json);
    let status = execute(suite, &cli, &matches, &mut out);
    let error = match status {
        Ok(as_expected) => return ExitCode::from(u8::from(!as_expected)),
        Err(Stop::Inconclusive) => return ExitCode::from(INCONCLUSIVE),
        Err(Stop::BadInput(error)) => error,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            // A check that was cut off must not look like one that passed.
            let has_verdict = !matches!(
                cli.command,
                Command::List(_)
                    | Command::New(_)
                    | Command::Serve(_)
                    | Command::Typeset(_)
                    | Command::Generate(_)
                    | Command::Report(_)
                    | Command::Completions(_)
            );
            return ExitCode::from(if has_verdict { CLOSED_PIPE } else { 0 });
        }
        Err(Stop::Output(error)) => BadInput::new(format!("cannot write the output: {error}")),
    };
    _ = out.flush();
    output::note(error.0);
    ExitCode::from(2)
}
