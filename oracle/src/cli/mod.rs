//! The command line.

mod check;
mod equiv;
mod flags;
mod generate;
mod list;
mod mutants;
mod options;
mod output;
mod render;
mod replay;
mod run;
mod step;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::engine::suite::{Suite, UnknownName};
use crate::input::BadInput;
use flags::Flags;
use output::Output;

const EXAMPLES: &str = "Examples:
  semoracle check
  semoracle run objects -e '[l = sigma(s) s].l' --trace

Exit status: 0, all as expected; 1, something was not; 2, bad usage or bad input.";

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
    Check(check::Check),
    Run(run::Run),
    Equiv(equiv::Equiv),
    Step(step::Step),
    List(list::List),
    Generate(generate::Generate),
    Replay(replay::Replay),
    Mutants(mutants::Mutants),
}

/// Why a command stopped early.
enum Stop {
    BadInput(BadInput),
    Output(io::Error),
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

/// What a shell reports for a process that a closed pipe ended.
const CLOSED_PIPE: u8 = 141;

pub fn main(suite: &Suite) -> ExitCode {
    let matches = flags::declare(suite, Cli::command().name(suite.command)).get_matches();
    let flags = Flags::given(suite, &matches);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut out = Output::new(cli.json);
    let status = match &cli.command {
        Command::Check(command) => command.run(suite, &mut out),
        Command::Run(command) => command.run(suite, &flags, &mut out),
        Command::Equiv(command) => command.run(suite, &flags, &mut out),
        Command::Step(command) => command.run(suite, &mut out),
        Command::List(command) => command.run(suite, &mut out),
        Command::Generate(command) => command.run(suite, &mut out),
        Command::Replay(command) => command.run(suite, &mut out),
        Command::Mutants(command) => command.run(suite, &mut out),
    };
    let error = match status.and_then(|as_expected| Ok(out.flush().map(|()| as_expected)?)) {
        Ok(as_expected) => return ExitCode::from(u8::from(!as_expected)),
        Err(Stop::BadInput(error)) => error,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            // A check that was cut off must not look like one that passed.
            let has_verdict = !matches!(cli.command, Command::List(_) | Command::Generate(_));
            return ExitCode::from(if has_verdict { CLOSED_PIPE } else { 0 });
        }
        Err(Stop::Output(error)) => BadInput::new(format!("cannot write the output: {error}")),
    };
    _ = out.flush();
    output::note(error.0);
    ExitCode::from(2)
}
